#pragma once

#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr int checker_50_code = 450;
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr int checker_5_code = 253;
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr double warm_up_white_luminance = 180;
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::method") constexpr Seconds flash_white_time{2};
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::method") constexpr Seconds flash_black_time{60};
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr Seconds patch_shift_interval{0.5};
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr Seconds rise_time_half_cycle{5};

SCREENPROOF_DEPRECATED("use DisplayHdrRevision::pattern")
inline std::optional<Pattern> displayhdr_pattern(std::string_view name, PixelSize size, const DeclaredDisplay& display,
                                                 std::optional<int> white_code = std::nullopt) {
  return displayhdr_revision().pattern(name, size, display, white_code);
}

}  // namespace screenproof
