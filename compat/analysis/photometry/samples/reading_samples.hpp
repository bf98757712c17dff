#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<ReadingSamples> : MemberList<&ReadingSamples::samples, &ReadingSamples::image_times,
                                                    &ReadingSamples::unused, &ReadingSamples::running_clock> {};

}  // namespace screenproof
