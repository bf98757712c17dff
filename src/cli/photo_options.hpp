#pragma once

// Options that the photographic commands share.

#include <optional>
#include <string_view>

#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

Option corners_option();
Option difference_only_option();
std::optional<Corners> corners_from(const Arguments& arguments, std::string_view option = "corners");
// Eight numbers with any usual separators, brackets and decimal mark.
std::optional<Corners> parse_corners(std::string_view text);
// Parses to the same numbers.
std::string corners_text(const Corners& corners);

// Such as "24", "23,976", "23p976", "59.94fps" or "24000/1001".
std::optional<VideoRate> parse_video_rate(std::string_view text);
// The same, or a UsageError that lists the ten rates.
VideoRate required_video_rate(std::string_view text, std::string_view option);

}  // namespace screenproof
