#include "analysis/photometry/photometric_figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

constexpr int scale_height_px = 36;
constexpr int scale_bar_height_px = 10;
constexpr Rgb8 paper{40, 40, 40};
constexpr Rgb8 not_a_number{0, 255, 255};
// Rises steadily in lightness, so that it also reads in gray.
constexpr std::array<Vector3, 5> ramp{{{5, 5, 30}, {80, 20, 120}, {190, 55, 85}, {245, 140, 20}, {250, 245, 170}}};

Rgb8 ramp_colour(double position) {
  const double along = std::clamp(position, 0.0, 1.0) * (ramp.size() - 1);
  const std::size_t lower = std::min(static_cast<std::size_t>(along), ramp.size() - 2);
  const auto channel = [&](std::size_t i) {
    return static_cast<std::uint8_t>(std::lerp(ramp[lower][i], ramp[lower + 1][i], along - static_cast<double>(lower)));
  };
  return {channel(0), channel(1), channel(2)};
}

struct LogScale {
  double lowest = 1;
  double highest = 2;

  double position(double luminance) const {
    return std::log(std::max(luminance, lowest) / lowest) / std::log(highest / lowest);
  }
};

LogScale scale_for(const Plane& screen) {
  constexpr int step = 5;
  constexpr double narrowest = 1.25;  // Or noise would look like unevenness.
  constexpr double widest = 1e7;
  std::vector<double> levels;
  for (int y = step; y < screen.height() - step; y += step) {
    for (int x = step; x < screen.width() - step; x += step) {
      if (std::isfinite(screen(x, y)) && screen(x, y) > 0) levels.push_back(screen(x, y));
    }
  }
  if (levels.empty()) return {};
  const double highest = quantile(levels, 0.998);
  return {std::clamp(quantile(levels, 0.02), highest / widest, highest / narrowest), highest};
}

std::string luminance_label(const Sample& sample) {
  if (!sample.problem.empty()) return "invalid";
  if (sample.below) return fmt::format("<{:.4g}", sample.luminance);
  return fmt::format("{:.4g}", sample.luminance);
}

Rgb8 false_colour(double luminance, const LogScale& scale) {
  if (std::isnan(luminance)) return not_a_number;
  return ramp_colour(scale.position(luminance));
}

}  // namespace

Figure luminance_map_figure(const std::string& name, const MeasuredMap& map) {
  const Plane& screen = map.rectified;
  const LogScale scale = scale_for(screen);
  Picture picture{.pixels = Image<Rgb8>({screen.width(), screen.height() + scale_height_px}, paper)};
  for (int x = 0; x < screen.width(); ++x) {
    for (int y = 0; y < screen.height(); ++y) {
      picture.pixels(x, y) = false_colour(screen(x, y), scale);
    }
    for (int y = picture.pixels.height() - scale_bar_height_px; y < picture.pixels.height(); ++y) {
      picture.pixels(x, y) = ramp_colour(x / (screen.width() - 1.0));
    }
  }
  for (const double position : {0.05, 0.33, 0.61, 0.89}) {
    const Point foot{position * screen.width(), picture.pixels.height() - 1.0};
    picture.marks.push_back(
        {.path = {foot - Point{0, scale_bar_height_px + 2}, foot},
         .closed = false,
         .label = fmt::format("{:.{}g}", scale.lowest * std::pow(scale.highest / scale.lowest, position),
                              scale.highest < 1000 ? 3 : 4)});
  }
  const auto pixel_at = [&](double across, double down) {
    return Point{across * screen.width(), down * screen.height()};
  };
  for (std::size_t i = 0; i < map.spots.size(); ++i) {
    const ScreenRect& spot = map.spots[i];
    picture.marks.push_back({.path = {pixel_at(spot.left, spot.top), pixel_at(spot.right, spot.top),
                                      pixel_at(spot.right, spot.bottom), pixel_at(spot.left, spot.bottom)},
                             .label = luminance_label(map.samples[i]),
                             .flagged = !map.samples[i].problem.empty()});
  }
  return {.id = "map-" + name,
          .title = "Luminance of " + name,
          .caption = fmt::format("The screen seen straight on, coloured on a logarithmic scale from {:.3g} to {:.4g} "
                                 "cd/m2. Each square is a measuring spot, with its mean.",
                                 scale.lowest, scale.highest),
          .content = std::move(picture)};
}

Figure samples_figure(const Samples& samples) {
  Table table{.columns = {"pattern", "point", "cd/m2", "x", "y", "time (s)", "from", "note"}};
  for (const Sample& sample : samples) {
    Value x;
    Value y;
    if (sample.colour) {
      x = sample.colour->x;
      y = sample.colour->y;
    }
    Value time_s;
    if (sample.time) time_s = sample.time->count();
    std::string note = sample.problem;
    if (sample.below) note = "below this luminance";
    if (sample.above && note.empty()) note = "above this luminance";
    table.rows.push_back({sample.pattern, sample.point, sample.luminance, x, y, time_s, sample.source, note});
  }
  return {.id = "samples",
          .title = "Every measurement",
          .caption = "One row for each spot of an image and each reading of a meter.",
          .content = std::move(table)};
}

Series gamut_outline(std::string name, const Gamut& gamut, Series::Style style) {
  Series outline{.name = std::move(name), .style = style};
  for (const Uv corner : {gamut[0], gamut[1], gamut[2], gamut[0]}) outline.points.push_back({corner.u, corner.v});
  return outline;
}

Figure gamut_figure(std::vector<Series> outlines, std::string caption) {
  constexpr double visible_extent = 0.65;
  return {.id = "gamut",
          .title = "Colour gamut",
          .caption = std::move(caption),
          .content = Plot{.x = {.label = "CIE 1976 u'", .lowest = 0, .highest = visible_extent},
                          .y = {.label = "CIE 1976 v'", .lowest = 0, .highest = visible_extent},
                          .series = std::move(outlines),
                          .shape = Plot::Shape::square}};
}

}  // namespace screenproof
