#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<SensorData>
    : MemberList<&SensorData::counts, &SensorData::row_stride, &SensorData::size, &SensorData::samples_per_pixel,
                 &SensorData::cell, &SensorData::tile, &SensorData::white> {};

}  // namespace screenproof
