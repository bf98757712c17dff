#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Run> : MemberList<&Run::kind, &Run::slices, &Run::darkest, &Run::level_before> {};

}  // namespace screenproof
