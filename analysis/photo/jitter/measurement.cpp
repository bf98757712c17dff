#include "analysis/photo/jitter/measurement.hpp"

#include <algorithm>

#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/black_lines.hpp"
#include "analysis/photo/jitter/difference_grid.hpp"

namespace screenproof {
namespace {

// Both photos get the same factor, or it would count as a difference between them.
double shared_preview_scale(const std::array<Survey, 2>& surveys, const ZoneLayout& layout) {
  std::vector<ScreenRect> areas;
  for (const int zone : layout.central_zones()) areas.push_back(layout.interior(zone));
  const std::vector<double> scales =
      known_values(std::array{preview_scale(surveys[0], areas), preview_scale(surveys[1], areas)});
  return scales.empty() ? 1 : mean(scales);
}

// A zone that is saturated all over in one photo alone is a long frame, not status text.
void uncover_long_frames(const std::array<ZonedPhoto, 2>& photos, std::array<ZoneLevels, 2>& levels) {
  for (std::size_t photo = 0; photo < 2; ++photo) {
    const Canvas& own = photos[photo].canvas;
    const Canvas& other = photos[1 - photo].canvas;
    const ZoneLevels other_levels = zone_levels(other, photos[0].layout);
    for (std::size_t zone = 0; zone < other_levels.size(); ++zone) {
      if (levels[photo][zone] || !own.clipped_zones[zone] || other.clipped_zones[zone] || !other_levels[zone]) continue;
      const Point centre = photos[0].layout.grid.zone(static_cast<int>(zone)).centre();
      levels[photo][zone] = sample(own.codes, {centre.x * canvas_size.width, centre.y * canvas_size.height});
      levels[1 - photo][zone] = other_levels[zone];
    }
  }
}

void measure_levels(const std::array<ZonedPhoto, 2>& photos, const std::array<ZoneLevels, 2>& levels, double scale,
                    JitterMeasurement& measurement) {
  std::vector<double> central;
  std::vector<double> all;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    const std::vector<double> known = known_values(levels[photo]);
    all.insert(all.end(), known.begin(), known.end());
    const std::vector<bool>& clipped = photos[photo].canvas.clipped_zones;
    measurement.clipped_zones =
        std::max<std::size_t>(measurement.clipped_zones, std::count(clipped.begin(), clipped.end(), true));
    for (const int zone : measurement.layout.central_zones()) {
      const Point centre = measurement.layout.grid.zone(zone).centre();
      const Point on_canvas{centre.x * canvas_size.width, centre.y * canvas_size.height};
      central.push_back(levels[photo][zone].value_or(scale * sample(photos[photo].canvas.codes, on_canvas)));
    }
  }
  measurement.gray_level = mean(central);
  measurement.median_level = all.empty() ? measurement.gray_level : median(all);
}

}  // namespace

ZonedPhoto zone_photo(Survey& survey, BoxGrid grid) {
  // One line alone is a dark row, or a gap between two screens.
  std::optional<LinedRows> lined = find_lined_rows(survey.codes, *survey.screen.view);
  if (lined && lined->rows < 3) lined.reset();
  if (lined) survey.screen.view = lined->view;
  const ZoneLayout layout = ZoneLayout::of(survey, grid, lined.has_value());
  return {layout, Canvas::of(survey, layout), lined ? std::optional(lined->rows) : std::nullopt};
}

JitterMeasurement measure_jitter(const std::array<Survey, 2>& surveys, std::array<ZonedPhoto, 2> photos,
                                 const Survey* flat, const VideoRate& rate) {
  JitterMeasurement measurement{photos[0].layout};
  const ZoneLayout& layout = measurement.layout;
  std::optional<Canvas> flat_canvas;
  if (flat != nullptr) flat_canvas = Canvas::of(*flat, layout);
  std::array<Canvas, 2> shared{photos[0].canvas, photos[1].canvas};
  std::array<ZoneLevels, 2> levels;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    shared[photo].also_cover(photos[1 - photo].canvas);
    levels[photo] = zone_levels(shared[photo], layout);
  }
  if (known_values(levels[0]).size() < levels[0].size()) uncover_long_frames(photos, levels);

  const std::optional<BoxGrid> in_difference = grid_of_difference(shared[0], shared[1], layout.grid);
  const double scale = shared_preview_scale(surveys, layout);
  std::array<std::optional<BoxGrid>, 2> other_grids;
  for_each_in_parallel(2, [&](std::size_t photo) {
    if (flat_canvas) shared[photo].also_cover(*flat_canvas);
    const LogLight light = log_light(shared[photo], flat_canvas ? &*flat_canvas : nullptr);
    measurement.durations[photo] =
        frame_durations(border_steps(light, shared[photo], layout), levels[photo], layout.grid, rate.frame_duration());
    other_grids[photo] = contradicting_grid(light, layout);
    const std::optional<int> rows = photos[photo].rows_between_lines;
    if (rows && rows != layout.grid.rows) other_grids[photo] = BoxGrid{0, *rows};
    for (std::optional<double>& level : levels[photo]) {
      if (level) *level *= scale;
    }
    for (float& code : shared[photo].codes.pixels()) code *= static_cast<float>(scale);
    measurement.rectified[photo] = std::move(shared[photo].codes);
  });
  measurement.other_grid = other_grids[0] ? other_grids[0] : other_grids[1] ? other_grids[1] : in_difference;
  measurement.differences = zone_differences(levels[0], levels[1]);
  measure_levels(photos, levels, scale, measurement);
  return measurement;
}

}  // namespace screenproof
