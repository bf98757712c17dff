#pragma once

#include "analysis/released_members.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<FlickerMeasurement>
    : MemberList<&FlickerMeasurement::file, &FlickerMeasurement::name, &FlickerMeasurement::simulated,
                 &FlickerMeasurement::problem, &FlickerMeasurement::level_db, &FlickerMeasurement::frequency_hz,
                 &FlickerMeasurement::worst_stretch_db, &FlickerMeasurement::iec_amplitude_percent,
                 &FlickerMeasurement::iec_frequency_hz, &FlickerMeasurement::spectrum, &FlickerMeasurement::frames> {};

}  // namespace screenproof
