#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<WaveformOptions>
    : MemberList<&WaveformOptions::channel, &WaveformOptions::sample_rate_hz, &WaveformOptions::rate_may_be_unknown> {};

template <>
struct ReleasedMembers<Waveform>
    : MemberList<&Waveform::file, &Waveform::layout, &Waveform::channels, &Waveform::channel, &Waveform::unit,
                 &Waveform::sample_rate_hz, &Waveform::samples, &Waveform::full_scale, &Waveform::over_range,
                 &Waveform::takes, &Waveform::timing_fault, &Waveform::simulated> {};

}  // namespace screenproof
