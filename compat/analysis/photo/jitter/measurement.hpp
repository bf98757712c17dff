#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<ZonedPhoto>
    : MemberList<&ZonedPhoto::layout, &ZonedPhoto::canvas, &ZonedPhoto::rows_between_lines> {};

template <>
struct ReleasedMembers<JitterMeasurement>
    : MemberList<&JitterMeasurement::layout, &JitterMeasurement::rectified, &JitterMeasurement::gray_level,
                 &JitterMeasurement::median_level, &JitterMeasurement::clipped_zones, &JitterMeasurement::differences,
                 &JitterMeasurement::durations, &JitterMeasurement::other_grid> {};

}  // namespace screenproof
