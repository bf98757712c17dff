#pragma once

// The screen's true shape, from --aspect or --edid.

#include <optional>
#include <string_view>

#include "analysis/io/edid/edid.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

struct GivenShape {
  std::optional<double> aspect;  // Width over height, or its inverse for a screen that is turned.
  std::optional<Edid> edid;
  std::vector<Invocation::Argument> arguments;  // The options that gave it.

  // Makes the EDID an input of the result, and warns of damage in it.
  void record_in(Result& result) const;
};

Option aspect_option();
Option edid_shape_option();
// Throws if the two options disagree: what the display reports is never outvoted.
GivenShape given_shape_from(const Arguments& arguments);

// Such as "16:9", "16/9", "16x9", "1.78", "1,78" or "3440x1440".
std::optional<double> parse_aspect(std::string_view text);
// By the native resolution, or else the physical size.
std::optional<double> reported_aspect(const Edid& edid);

}  // namespace screenproof
