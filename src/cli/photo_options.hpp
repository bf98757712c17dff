#pragma once

// Options that the photographic commands share.

#include <optional>
#include <string_view>

#include "analysis/batch/notation.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

Option corners_option();
Option difference_only_option();
std::optional<Corners> corners_from(const Arguments& arguments, std::string_view option = "corners");

// As parse_video_rate() reads it, or a UsageError that lists the ten rates.
VideoRate required_video_rate(std::string_view text, std::string_view option);

}  // namespace screenproof
