#pragma once

// Corners and video rates as people write them, in a list's cell or on a command line.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// Eight numbers with any usual separators, brackets and decimal mark.
std::optional<Corners> parse_corners(std::string_view text);
// Parses to the same numbers.
std::string corners_text(const Corners& corners);

// Such as "24", "23,976", "23p976", "59.94fps" or "24000/1001".
std::optional<VideoRate> parse_video_rate(std::string_view text);

}  // namespace screenproof
