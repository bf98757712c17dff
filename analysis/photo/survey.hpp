#pragma once

// One photo of a moving-box pattern, desaturated and with its screen found: what both photographic tests start from.

#include <optional>
#include <span>
#include <string>

#include "analysis/io/photo.hpp"
#include "analysis/photo/screen.hpp"

namespace screenproof {

struct Survey {
  Photo photo;  // Without its channels.
  Plane codes;
  ScreenSearch screen;
  bool corners_given = false;

  // The file's name alone, for messages.
  std::string name() const;
};

// `corners` are in the pixels of the upright file. Throws a UsageError for corners that make no screen in it.
Survey survey_photo(Photo photo, const std::optional<Corners>& corners,
                    ScreenPattern pattern = ScreenPattern::mostly_lit);

// For each pixel of the rectified screen, the part of it that is saturated.
Plane clipped_parts(const Survey& survey, PixelSize size);

// A RAW file has no code values of its own. This is the factor that brings them to those of the camera's preview,
// over these parts of the screen. Nothing where there is no usable preview.
std::optional<double> preview_scale(const Survey& survey, std::span<const ScreenRect> areas);

// The middle of a rectangle, leaving out these parts of its width and height at each side.
ScreenRect inset(const ScreenRect& area, Point margin);

}  // namespace screenproof
