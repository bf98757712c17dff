#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Declarations>
    : MemberList<&Declarations::file, &Declarations::declared_by, &Declarations::simulated,
                 &Declarations::room_temperature_c, &Declarations::warm_up_minutes,
                 &Declarations::high_luminance_warm_up_minutes, &Declarations::gray_127_luminance,
                 &Declarations::bit_depth_seen, &Declarations::integrated_panel, &Declarations::factory_defaults,
                 &Declarations::displayport_certified, &Declarations::osd_labels_adaptive_sync,
                 &Declarations::osd_labels_displayhdr, &Declarations::bit_depth_pipeline,
                 &Declarations::no_pattern_recognition> {};

}  // namespace screenproof
