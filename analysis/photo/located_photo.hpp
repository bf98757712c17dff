#pragma once

// One photo of a moving-box pattern, desaturated and with its screen found: what both photographic tests start from.

#include <optional>
#include <span>
#include <string>

#include "analysis/io/photo/photo.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {

// The same setting as `corners_setting`, for a sentence about corners that were given.
constexpr Setting given_corners_setting{corners_setting.id, "the given outline"};

// What the user says that the photo shows. The screen is found even where the grid is another.
struct ScreenHints {
  BoxGrid grid;
  ScreenPattern pattern = ScreenPattern::mostly_lit;
  std::optional<Corners> corners;  // In the pixels of the upright file.
  std::optional<double> aspect;    // The screen's true width over its height.
};

struct LocatedPhoto {
  Photo photo;  // Without its channels.
  Plane codes;
  ScreenSearch screen;
  bool corners_given = false;
  ScreenHints hints;

  // The file's name alone, for messages.
  std::string name() const;
};

// The view that `corners` give, which are in the pixels of the upright file. Throws a UsageError for corners that make
// no screen in it.
ScreenView stated_view(const Photo& photo, Corners corners);

// Accepts a screen only where the box pattern explains the photo. Throws as stated_view does.
LocatedPhoto locate_screen_in(Photo photo, const ScreenHints& hints);

// Whether a view known from other photos of the same tripod position holds in this one. The small shift of a bumped
// tripod is fitted out. It needs no view from this photo's own search.
ScreenSearch confirm_screen(const LocatedPhoto& photo, const ScreenView& known);

// The screen's corners in the pixels of the upright file. Nothing where it was not found.
std::optional<Corners> corners_in_file(const LocatedPhoto& located);

// For each pixel of the rectified screen, the part of it that is saturated.
Plane clipped_parts(const LocatedPhoto& located, PixelSize size);

// A RAW file has no code values of its own. This is the factor that brings them to those of the camera's preview,
// over these parts of the screen. Nothing where there is no usable preview.
std::optional<double> preview_scale(const LocatedPhoto& located, std::span<const ScreenRect> areas);

// The middle of a rectangle, leaving out these parts of its width and height at each side.
ScreenRect inset(const ScreenRect& area, Point margin);

}  // namespace screenproof
