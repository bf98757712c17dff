#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Edid>
    : MemberList<&Edid::file, &Edid::manufacturer, &Edid::name, &Edid::refresh_ranges, &Edid::max_luminance,
                 &Edid::max_frame_average_luminance, &Edid::min_luminance, &Edid::primaries, &Edid::size,
                 &Edid::native_resolution, &Edid::bits_per_channel, &Edid::supports_pq, &Edid::supports_hlg,
                 &Edid::supports_bt2020, &Edid::has_cta_hdr_block, &Edid::static_metadata_type_1,
                 &Edid::lists_cta_formats, &Edid::selectable_rgb_range, &Edid::damage> {};

}  // namespace screenproof
