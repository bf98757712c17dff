#include "analysis/photo/located_photo.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/photo/box_screen/box_screen.hpp"
#include "analysis/photo/desaturate.hpp"

namespace screenproof {

ScreenView stated_view(const Photo& photo, Corners corners) {
  for (std::size_t i = 0; i < 4; ++i) {
    const Point corner = corners[i];
    if (corner.x < -1 || corner.y < -1 || corner.x > photo.full_size.width || corner.y > photo.full_size.height) {
      throw UsageError(fmt::format("{} has {},{}, which is outside the {}x{} pixels of {}",
                                   name_of(given_corners_setting), corner.x, corner.y, photo.full_size.width,
                                   photo.full_size.height, photo.file.path));
    }
    if (cross(corners[(i + 1) % 4] - corner, corners[(i + 3) % 4] - corner) <= 0) {
      throw UsageError(name_of(given_corners_setting) +
                       " must go round the screen: top left, top right, bottom right, bottom left");
    }
  }
  for (Point& corner : corners) corner = (corner + Point{0.5, 0.5}) * (1.0 / photo.binning) - Point{0.5, 0.5};
  return ScreenView::from_corners(corners, photo.size());
}

std::string LocatedPhoto::name() const { return text_of(path_from(photo.file.path).filename()); }

LocatedPhoto locate_screen_in(Photo photo, const ScreenHints& hints) {
  LocatedPhoto located{.codes = desaturate(photo), .corners_given = hints.corners.has_value(), .hints = hints};
  remove_hot_pixels(located.codes, photo.clipped);
  if (hints.corners) {
    located.screen = check_stated_screen(photo, located.codes, hints, stated_view(photo, *hints.corners));
  } else {
    located.screen = find_box_screen(photo, located.codes, hints);
  }
  photo.channels = {};
  located.photo = std::move(photo);
  return located;
}

ScreenSearch confirm_screen(const LocatedPhoto& photo, const ScreenView& known) {
  return check_known_screen(photo.codes, photo.hints, known);
}

std::optional<Corners> corners_in_file(const LocatedPhoto& located) {
  if (!located.screen.view) return std::nullopt;
  Corners corners = located.screen.view->corners();
  for (Point& corner : corners) corner = (corner + Point{0.5, 0.5}) * located.photo.binning - Point{0.5, 0.5};
  return corners;
}

Plane clipped_parts(const LocatedPhoto& located, PixelSize size) {
  const std::span<const std::uint8_t> flags = located.photo.clipped.pixels();
  Plane clipped(located.photo.clipped.size());
  std::copy(flags.begin(), flags.end(), clipped.pixels().begin());
  return rectify(clipped, *located.screen.view, size);
}

std::optional<double> preview_scale(const LocatedPhoto& located, std::span<const ScreenRect> areas) {
  constexpr int steps = 12;
  // Beyond these the preview is of something else, or blank.
  constexpr double least_scale = 0.4;
  constexpr double most_scale = 3.5;
  const Plane& preview = located.photo.preview;
  if (preview.empty()) return std::nullopt;
  // Previews are cropped or padded about the centre, along their short side.
  const auto centre = [](const Plane& plane) { return Point{plane.width() - 1.0, plane.height() - 1.0} * 0.5; };
  const double reduction =
      1.0 * std::max(preview.width(), preview.height()) / std::max(located.codes.width(), located.codes.height());
  double in_preview = 0;
  double in_raw = 0;
  for (const ScreenRect& area : areas) {
    for (int row = 0; row < steps; ++row) {
      for (int column = 0; column < steps; ++column) {
        const Point at = located.screen.view->image_from_screen(
            {area.left + area.width() * (column + 0.5) / steps, area.top + area.height() * (row + 0.5) / steps});
        in_raw += sample(located.codes, at);
        in_preview += sample(preview, centre(preview) + (at - centre(located.codes)) * reduction);
      }
    }
  }
  const double scale = in_preview / in_raw;
  if (scale > least_scale && scale < most_scale) return scale;
  return std::nullopt;
}

ScreenRect inset(const ScreenRect& area, Point margin) {
  const Point cut{margin.x * area.width(), margin.y * area.height()};
  return {area.left + cut.x, area.top + cut.y, area.right - cut.x, area.bottom - cut.y};
}

}  // namespace screenproof
