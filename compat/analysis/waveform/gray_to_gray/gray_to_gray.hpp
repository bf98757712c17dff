#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<GrayTransition>
    : MemberList<&GrayTransition::from, &GrayTransition::to, &GrayTransition::time, &GrayTransition::below_resolution,
                 &GrayTransition::overshoot_percent, &GrayTransition::delta_pq, &GrayTransition::delta_pq_noise,
                 &GrayTransition::brief_delta_pq_noise, &GrayTransition::ripple_left_percent, &GrayTransition::repeats,
                 &GrayTransition::spoiled, &GrayTransition::trace> {};

template <>
struct ReleasedMembers<GrayToGray>
    : MemberList<&GrayToGray::inputs, &GrayToGray::simulated, &GrayToGray::calibrated, &GrayToGray::problem,
                 &GrayToGray::lacks_levels, &GrayToGray::levels, &GrayToGray::gamma, &GrayToGray::usual_hold,
                 &GrayToGray::ripple_hz, &GrayToGray::transitions> {};

}  // namespace screenproof
