#pragma once

// The screen's true shape, from --aspect or --edid.

#include <optional>
#include <string_view>

#include "analysis/batch/batch.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

Option aspect_option();
Option edid_shape_option();
// Throws if the two options disagree: what the display reports is never outvoted.
GivenShape given_shape_from(const Arguments& arguments);

// Such as "16:9", "16/9", "16x9", "1.78", "1,78" or "3440x1440".
std::optional<double> parse_aspect(std::string_view text);

}  // namespace screenproof
