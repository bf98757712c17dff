#include "analysis/photo/located_photo.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/photo/box_screen/box_screen.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/screen/edges.hpp"

namespace screenproof {
namespace {

// As when corners are read off a smaller preview.
bool lies_within_a_larger_screen(const Photo& photo, const ScreenView& given) {
  constexpr double clearly_larger = 1.4;
  const std::optional<ScreenView> found = find_screen(photo.channels[1]).view;
  if (!found) return false;
  const Corners outline = found->corners();
  const Point middle = given.image_from_screen({0.5, 0.5});
  for (std::size_t i = 0; i < 4; ++i) {
    if (cross(outline[(i + 1) % 4] - outline[i], middle - outline[i]) < 0) return false;
  }
  return found->extent_px().x * found->extent_px().y > clearly_larger * given.extent_px().x * given.extent_px().y;
}

ScreenView stated_view(const Photo& photo, Corners corners) {
  for (std::size_t i = 0; i < 4; ++i) {
    const Point corner = corners[i];
    if (corner.x < -1 || corner.y < -1 || corner.x > photo.full_size.width || corner.y > photo.full_size.height) {
      throw UsageError(fmt::format("--corners has {},{}, which is outside the {}x{} pixels of {}", corner.x, corner.y,
                                   photo.full_size.width, photo.full_size.height, photo.file.path));
    }
    if (cross(corners[(i + 1) % 4] - corner, corners[(i + 3) % 4] - corner) <= 0) {
      throw UsageError("--corners must go round the screen: top left, top right, bottom right, bottom left");
    }
  }
  for (Point& corner : corners) corner = (corner + Point{0.5, 0.5}) * (1.0 / photo.binning) - Point{0.5, 0.5};
  return ScreenView::from_corners(corners, photo.size());
}

ScreenSearch given_screen(const Photo& photo, const Corners& corners) {
  const ScreenView view = stated_view(photo, corners);
  if (lies_within_a_larger_screen(photo, view)) {
    return {.problem = "--corners covers only part of the lit screen. Give them in the pixels of the full-size photo"};
  }
  const double reach_px = 3 + 0.03 * view.extent_px().x;
  return {.view = view, .blur_px = measure_edges(photo.channels[1], view, reach_px, 0).blur_px};
}

// No lens draws a single pixel so much brighter than all four of its neighbours.
void remove_hot_pixels(Plane& codes, Mask& clipped) {
  for (int y = 1; y + 1 < codes.height(); ++y) {
    const float* above = codes.row(y - 1);
    const float* below = codes.row(y + 1);
    float* row = codes.row(y);
    for (int x = 1; x + 1 < codes.width(); ++x) {
      const float around = std::max(std::max(row[x - 1], row[x + 1]), std::max(above[x], below[x]));
      if (row[x] < 1.08F * around + 6) continue;
      row[x] = (row[x - 1] + row[x + 1] + above[x] + below[x]) / 4;
      clipped(x, y) = 0;
    }
  }
}

}  // namespace

std::string LocatedPhoto::name() const { return text_of(path_from(photo.file.path).filename()); }

LocatedPhoto locate_screen_in(Photo photo, const std::optional<Corners>& corners, ScreenPattern pattern) {
  LocatedPhoto located{.codes = desaturate(photo),
                       .screen = corners ? given_screen(photo, *corners) : find_screen(photo.channels[1], pattern),
                       .corners_given = corners.has_value()};
  remove_hot_pixels(located.codes, photo.clipped);
  photo.channels = {};
  located.photo = std::move(photo);
  return located;
}

template <typename>
LocatedPhoto locate_screen_in(Photo photo, const ScreenHints& hints) {
  LocatedPhoto located{.codes = desaturate(photo), .corners_given = hints.corners.has_value(), .hints = hints};
  remove_hot_pixels(located.codes, photo.clipped);
  located.screen = hints.corners ? check_stated_screen(photo, located.codes, hints, stated_view(photo, *hints.corners))
                                 : find_box_screen(photo, located.codes, hints);
  photo.channels = {};
  located.photo = std::move(photo);
  return located;
}
template LocatedPhoto locate_screen_in<>(Photo photo, const ScreenHints& hints);

ScreenSearch confirm_screen(const LocatedPhoto& located, const ScreenView& known) {
  return check_known_screen(located.codes, located.hints, known);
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
  return scale > least_scale && scale < most_scale ? std::optional(scale) : std::nullopt;
}

ScreenRect inset(const ScreenRect& area, Point margin) {
  const Point cut{margin.x * area.width(), margin.y * area.height()};
  return {area.left + cut.x, area.top + cut.y, area.right - cut.x, area.bottom - cut.y};
}

}  // namespace screenproof
