#include "analysis/photo/jitter/stray_light.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "analysis/photo/desaturate.hpp"

namespace screenproof {
namespace {

// White over black, of the poorest panels that are sold for video.
constexpr double lowest_contrast = 650;
// A surround that is brighter than this says only that it is lit or pale itself.
constexpr double brightest_telling_surround = 0.45;
// Local dimming and the glass spread a few percent of a box's light around it, which no black part shows.
constexpr double halo_doubt = 0.05;
// With more, the correction would be a guess.
constexpr double most_stray_part = 0.7;

// The darkest stretch of the bezel, or of whatever lies within a few percent of the screen.
double surround_light(const LocatedPhoto& photo) {
  constexpr int stations_a_side = 12;
  constexpr int depths = 10;
  constexpr double deepest = 0.06;  // In screen widths or heights.
  std::vector<double> darkest;
  for (int station = 0; station < stations_a_side; ++station) {
    const double along = (station + 0.5) / stations_a_side;
    std::array<double, 4> codes{255, 255, 255, 255};
    for (int step = 1; step <= depths; ++step) {
      const double depth = deepest * step / depths;
      const std::array<Point, 4> places{{{along, -depth}, {1 + depth, along}, {along, 1 + depth}, {-depth, along}}};
      for (std::size_t side = 0; side < 4; ++side) {
        codes[side] =
            std::min<double>(codes[side], sample(photo.codes, photo.screen.view->image_from_screen(places[side])));
      }
    }
    darkest.insert(darkest.end(), codes.begin(), codes.end());
  }
  return light_of_code(quantile(darkest, 0.15));
}

// The lines' light over the boxes', less what blur spills into them. Nothing where blur fills them.
std::optional<double> black_line_part(const Canvas& canvas, const ZoneLayout& layout) {
  constexpr double most_fill = 0.1;
  const int row_px = canvas_size.height / layout.grid.rows;
  const double fill = std::erfc(black_line_reach * row_px / (std::sqrt(2.0) * std::max(0.3, layout.blur_px.y)));
  if (!layout.has_black_lines || fill > most_fill) return std::nullopt;
  std::vector<double> parts;
  for (int y = row_px; y < canvas_size.height; y += row_px) {
    for (int x = 10; x < canvas_size.width; x += 20) {
      const double line = light_of_code((canvas.codes(x, y - 1) + canvas.codes(x, y)) / 2);
      const double boxes =
          light_of_code(canvas.codes(x, y - row_px / 3)) + light_of_code(canvas.codes(x, y + row_px / 3));
      if (boxes > 0) parts.push_back(2 * line / boxes);
    }
  }
  if (parts.empty()) return std::nullopt;
  return std::max(0.0, (median(parts) - fill) / (1 - fill));
}

// For each zone, the part of its light that is more than its duration and a smooth surface explain.
std::vector<double> mirrored_parts(const FrameDurations& durations, const ZoneLevels& levels, BoxGrid grid,
                                   Milliseconds nominal) {
  constexpr double usual_mura = 0.04;
  constexpr int passes = 3;
  const auto terms = [&](std::size_t zone) {
    const Point at = grid.zone(static_cast<int>(zone)).centre() - Point{0.5, 0.5};
    return std::array{1.0, at.x, at.y, at.x * at.x, at.x * at.y, at.y * at.y};
  };
  std::vector<double> excess(levels.size());
  for (int pass = 0; pass < passes; ++pass) {
    LeastSquares surface(6);
    std::vector<std::optional<double>> logs(levels.size());
    for (std::size_t zone = 0; zone < levels.size(); ++zone) {
      if (!durations[zone] || durations[zone]->value < nominal / 2 || levels[zone].value_or(0) <= 0) continue;
      logs[zone] = std::log(light_of_code(*levels[zone]) / durations[zone]->value.count());
      surface.add(terms(zone), *logs[zone], 1 / (1 + std::pow(std::max(0.0, excess[zone]) / usual_mura, 2)));
    }
    const std::vector<double> factors = surface.solve();
    for (std::size_t zone = 0; zone < levels.size(); ++zone) {
      const std::array at = terms(zone);
      if (logs[zone]) excess[zone] = *logs[zone] - std::inner_product(at.begin(), at.end(), factors.begin(), 0.0);
    }
  }
  for (double& part : excess) part = 1 - std::exp(-std::max(0.0, part - usual_mura));
  return excess;
}

}  // namespace

StrayLight estimate_stray_light(const LocatedPhoto& located, const Canvas& canvas, const ZoneLayout& layout,
                                const ZoneLevels& levels, const VideoRate& rate) {
  std::vector<double> lights = known_values(levels);
  for (double& light : lights) light = light_of_code(light);
  // The mean, since uneven frames only move light from one zone to another.
  const double zone_light = mean(lights);
  if (!(zone_light > 0)) return {};
  StrayLight stray;
  if (const std::optional<double> on_lines = black_line_part(canvas, layout)) {
    // The lines are dark enough to lie in the toe of a tone curve, and stray light differs across the screen.
    stray = {*on_lines, 0.01 + 0.4 * *on_lines, true};
  } else {
    const double surround = std::min(brightest_telling_surround, surround_light(located) / zone_light);
    const double most = surround + rate.hz() / lowest_contrast;
    stray = {most / 2, most / 2};
    const double darkest_zone = quantile(lights, 0) / zone_light;
    if (darkest_zone < most) stray = {darkest_zone, darkest_zone / 2 + 0.01, true};
  }
  stray.doubt = std::hypot(stray.doubt, halo_doubt, pedestal_doubt(located.photo) / zone_light);
  stray.part = std::min(stray.part, most_stray_part);
  return stray;
}

StrayLight raised_to(StrayLight stray, double set_part) {
  // ISO steps that are 4% off look like this much.
  constexpr double set_doubt = 0.08;
  if (stray.is_measured || set_part - set_doubt <= stray.part + stray.doubt) return stray;
  return {std::min(set_part, most_stray_part), set_doubt, true};
}

FrameDurations undiluted(FrameDurations durations, StrayLight stray, const ZoneLevels& levels, BoxGrid grid,
                         Milliseconds nominal) {
  const std::vector<double> mirrored = mirrored_parts(durations, levels, grid, nominal);
  for (std::size_t zone = 0; zone < durations.size(); ++zone) {
    if (!durations[zone]) continue;
    FrameDuration& duration = *durations[zone];
    // The excess may as well be the panel's own, which dilutes nothing.
    const double box_part = 1 - std::min(most_stray_part, stray.part + mirrored[zone] / 2);
    const double doubt = (stray.doubt + mirrored[zone] / 2) / box_part;
    const Milliseconds error = (duration.value - nominal) / box_part;
    if (duration.uncertainty_to_next) {
      const Milliseconds to_next = durations[zone + 1]->value - duration.value;
      duration.uncertainty_to_next =
          Milliseconds(std::hypot(duration.uncertainty_to_next->count(), to_next.count() * doubt)) / box_part;
    }
    duration.value = std::max(Milliseconds(0), nominal + error);
    duration.uncertainty = Milliseconds(std::hypot(duration.uncertainty.count() / box_part, error.count() * doubt));
  }
  return durations;
}

}  // namespace screenproof
