#include <analysis/photo/desaturate.hpp>
#include <analysis/photo/survey.hpp>
#include <analysis/screen/edges.hpp>
#include <utility>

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

ScreenSearch given_screen(const Photo& photo, const Corners& corners) {
  const ScreenView view = stated_view(photo, corners);
  if (lies_within_a_larger_screen(photo, view)) {
    return {.problem = name_of(given_corners_setting) +
                       " covers only part of the lit screen. Give them in the pixels of the full-size photo"};
  }
  const double reach_px = 3 + 0.03 * view.extent_px().x;
  return {.view = view, .blur_px = measure_edges(photo.channels[1], view, reach_px, 0).blur_px};
}

}  // namespace

// Takes any lit quadrilateral for the screen, since it is not told the pattern's grid.
LocatedPhoto survey_photo(Photo photo, const std::optional<Corners>& corners, ScreenPattern pattern) {
  LocatedPhoto located{.codes = desaturate(photo), .corners_given = corners.has_value()};
  if (corners) {
    located.screen = given_screen(photo, *corners);
  } else {
    located.screen = find_screen(photo.channels[1], pattern);
  }
  remove_hot_pixels(located.codes, photo.clipped);
  photo.channels = {};
  located.photo = std::move(photo);
  return located;
}

}  // namespace screenproof
