#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Sample> : MemberList<&Sample::pattern, &Sample::point, &Sample::luminance, &Sample::below,
                                            &Sample::colour, &Sample::time, &Sample::source, &Sample::problem> {};

template <>
struct ReleasedMembers<SampleMean>
    : MemberList<&SampleMean::luminance, &SampleMean::least_luminance, &SampleMean::below, &SampleMean::colour> {};

}  // namespace screenproof
