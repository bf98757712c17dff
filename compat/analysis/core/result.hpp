#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Result>
    : MemberList<&Result::test, &Result::title, &Result::message, &Result::is_error, &Result::simulated,
                 &Result::checks, &Result::inputs, &Result::fields, &Result::figures, &Result::parts,
                 &Result::parts_decide, &Result::invocation, &Result::details_folder> {};

}  // namespace screenproof
