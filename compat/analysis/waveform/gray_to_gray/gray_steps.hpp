#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<GrayRecording>
    : MemberList<&GrayRecording::file, &GrayRecording::simulated, &GrayRecording::is_luminance, &GrayRecording::unit,
                 &GrayRecording::problem, &GrayRecording::trace, &GrayRecording::holds, &GrayRecording::takes> {};

template <>
struct ReleasedMembers<GrayStep> : MemberList<&GrayStep::recording, &GrayStep::from, &GrayStep::to, &GrayStep::step> {};

template <>
struct ReleasedMembers<GraySteps> : MemberList<&GraySteps::levels, &GraySteps::steps, &GraySteps::usual_hold,
                                               &GraySteps::problem, &GraySteps::lacks_levels> {};

}  // namespace screenproof
