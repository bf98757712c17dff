#pragma once

// Whether one photo can be trusted. Each refusal says how to retake it. `clause` is the test's own, such as
// "clause 9.2".

#include <optional>
#include <span>
#include <string_view>

#include "analysis/core/checks.hpp"
#include "analysis/core/result.hpp"
#include "analysis/photo/located_photo.hpp"

namespace screenproof {

Check framing_check(const LocatedPhoto& photo, std::string_view clause);

// That the quadrilateral which was measured is the screen.
Premise screen_premise(const LocatedPhoto& photo);

// Warns of a shape that few screens have. Invalid where the shape contradicts `true_aspect`, the width over the height.
Check shape_check(const LocatedPhoto& photo, std::optional<double> true_aspect, std::string_view clause);

struct FocusLimits {
  double most_blur_px = 0;  // At the working size.
  double most_moire_codes = 0;
};

Check focus_check(const LocatedPhoto& located, std::span<const ScreenRect> flat_areas, FocusLimits limits,
                  std::string_view clause);

// `apparent` is the exposure that a dark or doubled stretch of the pattern shows, if that is too far off.
Check exposure_check(const LocatedPhoto& located, std::optional<Seconds> apparent, std::string_view clause);

struct GrayLevel {
  double code = 0;
  bool clipped = false;
  std::optional<double> iso;  // Of the photo.

  bool is_usable() const;
  // The usual third-of-a-stop value that would bring it near 160.
  std::optional<int> better_iso() const;
};

Check gray_level_check(const GrayLevel& gray, std::string_view clause);

// Warns of stabilisation, autofocus and automatic white balance.
Check camera_settings_check(const LocatedPhoto& located, std::string_view clause);

Check skipped_check(std::string id, std::string_view clause);

}  // namespace screenproof
