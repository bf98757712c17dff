#include "analysis/photometry/samples/map_spots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "analysis/core/statistics.hpp"
#include "analysis/io/maps/map_builder.hpp"
#include "analysis/photometry/samples/pattern_match.hpp"
#include "analysis/photometry/samples/stray_pixels.hpp"

namespace screenproof {
namespace {

constexpr int rectified_width = 480;
constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

// A spot is a square, about as large as a probe's. In a coarse image it grows, to gather enough pixels.
constexpr double spot_side_in_heights = 0.1;
constexpr double widest_spot_in_heights = 0.2;
constexpr double wanted_spot_side_px = 10;
// The rest of the field keeps the spot clear of blur and of the white patch's motion.
constexpr double spot_part_of_field = 0.5;

// An image is cropped to the screen if each border is this bright, which allows for a panel's dim edges,
constexpr double lit_border_part_of_centre = 0.4;
// along all but this part of its length, which allows for rounded corners.
constexpr double most_dark_part_of_border = 0.1;

// Programs often crop a map to the display's active area.
bool is_lit_to_every_border(const Plane& light) {
  constexpr int probes = 32;
  const double right = light.width() - 1;
  const double bottom = light.height() - 1;
  std::array<std::vector<double>, 5> lines;
  for (int i = 0; i < probes; ++i) {
    const double along = (i + 0.5) / probes;
    const std::array<Point, 5> points{{{along * right, bottom / 2},
                                       {along * right, 0},
                                       {along * right, bottom},
                                       {0, along * bottom},
                                       {right, along * bottom}}};
    for (std::size_t line = 0; line < lines.size(); ++line) lines[line].push_back(sample(light, points[line]));
  }
  const double lit = lit_border_part_of_centre * median(lines[0]);
  return lit > 0 && std::all_of(lines.begin(), lines.end(),
                                [&](const auto& line) { return quantile(line, most_dark_part_of_border) > lit; });
}

ScreenRect spot_in(const ScreenRect& field, Point extent_px, int binning) {
  const double side_px = std::clamp(wanted_spot_side_px / binning, spot_side_in_heights * extent_px.y,
                                    widest_spot_in_heights * extent_px.y);
  const double half_width = std::min(side_px / extent_px.x, spot_part_of_field * field.width()) / 2;
  const double half_height = std::min(side_px / extent_px.y, spot_part_of_field * field.height()) / 2;
  const Point centre = field.centre();
  return {centre.x - half_width, centre.y - half_height, centre.x + half_width, centre.y + half_height};
}

struct SpotSums {
  Xyz sum;
  int pixels = 0;
  bool saturated = false;
  bool outside = false;
  std::vector<Xyz> values;
};

void set_light(const std::vector<Xyz>& pixels, bool has_colour, Sample& sample) {
  Xyz sum;
  for (const Xyz& pixel : pixels) sum = {sum.x + pixel.x, sum.y + pixel.y, sum.z + pixel.z};
  sample.luminance = sum.y / static_cast<double>(pixels.size());
  sample.colour.reset();
  if (has_colour && sum.y > 0 && sum.x + sum.y + sum.z > 0) sample.colour = to_chromaticity(sum);
}

SpotSums sum_spot(const LightMap& map, const ScreenView& view, const ScreenRect& spot) {
  const Corners quad{view.image_from_screen({spot.left, spot.top}), view.image_from_screen({spot.right, spot.top}),
                     view.image_from_screen({spot.right, spot.bottom}),
                     view.image_from_screen({spot.left, spot.bottom})};
  const auto [left, right] = std::minmax({quad[0].x, quad[1].x, quad[2].x, quad[3].x});
  const auto [top, bottom] = std::minmax({quad[0].y, quad[1].y, quad[2].y, quad[3].y});
  if (!(left > -1 && top > -1 && right < map.size().width && bottom < map.size().height)) return {.outside = true};
  const auto covers = [&](Point pixel) {
    for (std::size_t i = 0; i < quad.size(); ++i) {
      if (cross(quad[(i + 1) % quad.size()] - quad[i], pixel - quad[i]) < 0) return false;
    }
    return true;
  };
  SpotSums sums;
  for (auto y = static_cast<int>(std::ceil(top)); y <= bottom; ++y) {
    for (auto x = static_cast<int>(std::ceil(left)); x <= right; ++x) {
      if (!covers({static_cast<double>(x), static_cast<double>(y)})) continue;
      ++sums.pixels;
      Xyz pixel{.y = map.luminance(x, y)};
      if (map.has_colour()) pixel = {map.x(x, y), pixel.y, map.z(x, y)};
      sums.sum = {sums.sum.x + pixel.x, sums.sum.y + pixel.y, sums.sum.z + pixel.z};
      sums.values.push_back(pixel);
      sums.saturated = sums.saturated || (!map.saturated.empty() && map.saturated(x, y) != 0);
    }
  }
  return sums;
}

// A full screen that is clipped all over has no noise of its own to give it away.
bool is_all_at_peak(const LightMap& map, const SpotSums& sums) {
  constexpr double rounding = 2e-6;
  return sums.pixels > 1 && map.max_luminance > 0 && sums.sum.y / sums.pixels >= *map.max_luminance * (1 - rounding);
}

// Returns the spot's pixels.
std::vector<Xyz> measure_spot(const LightMap& map, const LocatedScreen& screen, const ScreenRect& spot,
                              Sample& sample) {
  SpotSums sums = sum_spot(map, *screen.view, spot);
  const Xyz& sum = sums.sum;
  const int pixels = sums.pixels * map.binning * map.binning;
  if (sums.outside) {
    sample.problem =
        fmt::format("the spot \"{}\" is outside the image. Retake it with the whole screen in view", sample.point);
  } else if (sums.saturated || (screen.noisy && is_all_at_peak(map, sums))) {
    sample.problem = fmt::format(
        "the spot \"{}\" has saturated pixels. Retake it with a shorter exposure, a filter "
        "or bracketing",
        sample.point);
  } else if (!std::isfinite(sum.x + sum.y + sum.z)) {
    sample.problem = fmt::format(
        "the spot \"{}\" has pixels that are not numbers, as an instrument marks those out "
        "of its range. Retake it with another exposure",
        sample.point);
  } else if (pixels < fewest_spot_pixels) {
    sample.problem = fmt::format("the spot \"{}\" has {} pixels, and needs {}. Move closer, or export at full size",
                                 sample.point, pixels, fewest_spot_pixels);
  } else {
    set_light(sums.values, map.has_colour(), sample);
  }
  return std::move(sums.values);
}

// A mean that the pixels' noise alone could have given shows only that the light is under this. Otherwise nothing.
std::optional<double> noise_bound_of(const std::vector<Xyz>& pixels, double mean_luminance) {
  constexpr double standard_errors = 3;
  if (pixels.size() < 2 || !(mean_luminance > 0)) return std::nullopt;
  double squares = 0;
  for (const Xyz& pixel : pixels) squares += (pixel.y - mean_luminance) * (pixel.y - mean_luminance);
  const auto count = static_cast<double>(pixels.size());
  const double margin = standard_errors * std::sqrt(squares / (count - 1) / count);
  if (mean_luminance >= margin) return std::nullopt;
  return mean_luminance + margin;
}

void leave_out_stray_pixels(std::vector<Xyz>& pixels, bool has_colour, Sample& sample, MeasuredMap& measured) {
  // More than this may be the display's own light, such as a pointer or tiny emitters that the lens resolves.
  constexpr double most_defective_part = 0.03;
  constexpr double spread_defect_pixels = 9;
  constexpr double instrument_tolerance = 0.02;
  const double most_defects = std::max(spread_defect_pixels, most_defective_part * static_cast<double>(pixels.size()));
  const int strays = remove_stray_pixels(pixels);
  if (strays == 0) return;
  const Sample whole = sample;
  set_light(pixels, has_colour, sample);
  if (strays <= most_defects) {
    measured.stray_pixels += strays;
    measured.with_stray_pixels.push_back(whole);
    return;
  }
  const bool they_matter = std::abs(whole.luminance - sample.luminance) > instrument_tolerance * sample.luminance;
  sample = whole;
  if (!they_matter) return;
  sample.problem = fmt::format(
      "the spot \"{}\" has {} pixels far from the level of the others. Hide the pointer, take a dark frame or defocus "
      "a little, and retake it",
      sample.point, strays);
}

std::string view_problem(const LightMap& map, const LocatedScreen& screen) {
  if (!map.problem.empty()) return map.problem;
  if (!screen.view) return screen.problem;
  if (map.size() == screen.map_size) return "";
  return "is not the size of the image in which the screen was found. Take all images from one position, and export "
         "them alike";
}

}  // namespace

LocatedScreen locate_screen(const LightMap& map) {
  Plane light = map.luminance;
  for (float& value : light.pixels()) {
    if (!std::isfinite(value) || value < 0) value = 0;
  }
  const bool noisy = is_noisy_below(light, std::numeric_limits<float>::max());
  if (is_lit_to_every_border(light)) {
    const double right = light.width() - 0.5;
    const double bottom = light.height() - 0.5;
    const Corners corners{{{-0.5, -0.5}, {right, -0.5}, {right, bottom}, {-0.5, bottom}}};
    return {.view = ScreenView::from_corners(corners, map.size()),
            .map_size = map.size(),
            .noisy = noisy,
            .fills_image = true};
  }
  ScreenSearch search = find_screen(light);
  return {search.view, std::move(search.problem), map.size(), search.blur_px, noisy};
}

MeasuredMap measure_map_spots(const LightMap& map, const LocatedScreen& screen, FolderPatterns set,
                              const std::string& pattern, std::optional<double> black_floor) {
  MeasuredMap measured;
  std::string problem = view_problem(map, screen);
  if (!problem.empty()) {
    const PatternLayout layout = layouts_accepted_for(set, pattern).at(0);
    for (const LayoutSpot& spot : layout.spots) {
      measured.samples.push_back(
          {.pattern = pattern, .point = spot.point, .luminance = not_measured, .problem = problem});
    }
    return measured;
  }

  const Point extent_px = screen.view->extent_px();
  constexpr double most_oblong = 8;
  const double aspect = std::clamp(extent_px.x / extent_px.y, 1 / most_oblong, most_oblong);
  measured.rectified =
      rectify(map.luminance, *screen.view, {rectified_width, static_cast<int>(rectified_width / aspect)});
  const double edge_px = 1 + 2 * screen.blur_px;
  const Point edge_width{edge_px / extent_px.x, edge_px / extent_px.y};
  const std::vector<PatternLayout> layouts = layouts_accepted_for(set, pattern, aspect);
  auto shown = std::find_if(layouts.begin(), layouts.end(), [&](const PatternLayout& layout) {
    return pattern_mismatch(measured.rectified, layout, edge_width).empty();
  });
  if (shown == layouts.end()) {
    problem = fmt::format("does not show {}: {}. Check its name, and that the instrument has not moved", pattern,
                          pattern_mismatch(measured.rectified, layouts[0], edge_width));
    shown = layouts.begin();
  }
  for (const LayoutSpot& spot : shown->spots) {
    measured.spots.push_back(spot_in(spot.field, extent_px, map.binning));
    Sample sample{
        .pattern = pattern, .point = spot.point, .luminance = not_measured, .place = place_of_spot(*shown, spot)};
    std::vector<Xyz> pixels = measure_spot(map, screen, measured.spots.back(), sample);
    if (sample.problem.empty() && !problem.empty()) {
      sample = {.pattern = pattern, .point = spot.point, .luminance = not_measured, .problem = problem};
    }
    if (sample.problem.empty()) leave_out_stray_pixels(pixels, map.has_colour(), sample, measured);
    apply_black_floor(
        sample, std::max({black_floor, map.floor_for(sample.luminance), noise_bound_of(pixels, sample.luminance)}));
    if (spot.lit) check_lit_sample(sample);
    measured.samples.push_back(std::move(sample));
  }
  return measured;
}

}  // namespace screenproof
