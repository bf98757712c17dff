#include "analysis/photo/jitter/measurement.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/black_lines.hpp"
#include "analysis/photo/jitter/fixed_steps.hpp"
#include "analysis/photo/jitter/lost_frames.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Both photos get the same factor, or it would count as a difference between them.
double shared_preview_scale(PhotoPair photos, const ZoneLayout& layout) {
  std::vector<ScreenRect> areas;
  for (const int zone : layout.central_zones()) areas.push_back(layout.interior(zone));
  const std::vector<double> scales =
      known_values(std::array{preview_scale(photos[0]->located, areas), preview_scale(photos[1]->located, areas)});
  if (scales.empty()) return 1;
  return mean(scales);
}

// Black lines or blur in either photo keep the measurements of both away from the borders.
ZoneLayout wider_of(const ZoneLayout& a, const ZoneLayout& b) {
  const auto larger = [](Point one, Point other) { return Point{std::max(one.x, other.x), std::max(one.y, other.y)}; };
  return {a.grid, a.has_black_lines || b.has_black_lines, larger(a.blur_px, b.blur_px),
          larger(a.border_px, b.border_px)};
}

double code_in_the_middle(const ZonedPhoto& photo, int zone) {
  const Point centre = photo.layout.grid.zone(zone).centre();
  return sample(photo.canvas.codes, {centre.x * canvas_size.width, centre.y * canvas_size.height});
}

// A zone that is saturated all over in one photo alone is a long frame, not status text.
void uncover_long_frames(PhotoPair photos, std::array<ZoneLevels, 2>& levels) {
  for (std::size_t photo = 0; photo < 2; ++photo) {
    const ZonedPhoto& own = *photos[photo]->zoned;
    const ZonedPhoto& other = *photos[1 - photo]->zoned;
    for (int zone = 0; zone < own.layout.grid.count(); ++zone) {
      const bool clips_alone = own.canvas.clipped_zones[zone] && !other.canvas.clipped_zones[zone];
      if (levels[photo][zone] || !clips_alone || !other.levels[zone]) continue;
      levels[photo][zone] = code_in_the_middle(own, zone);
      levels[1 - photo][zone] = other.levels[zone];
    }
  }
}

void measure_gray_level(PhotoPair photos, const std::array<ZoneLevels, 2>& levels, double scale,
                        JitterMeasurement& measurement) {
  std::vector<double> central;
  std::vector<double> all;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    const ZonedPhoto& zoned = *photos[photo]->zoned;
    const std::vector<double> known = known_values(levels[photo]);
    all.insert(all.end(), known.begin(), known.end());
    const std::vector<bool>& clipped = zoned.canvas.clipped_zones;
    measurement.clipped_zones =
        std::max<std::size_t>(measurement.clipped_zones, std::count(clipped.begin(), clipped.end(), true));
    for (const int zone : measurement.layout.central_zones()) {
      central.push_back(levels[photo][zone].value_or(scale * code_in_the_middle(zoned, zone)));
    }
  }
  measurement.gray_level = mean(central);
  measurement.median_level = measurement.gray_level;
  if (!all.empty()) measurement.median_level = median(all);
}

bool is_shaded(const ZonedPhoto& photo) {
  return std::ssize(photo.shading.torn_zones) > adaptive_sync_cts.jitter.zones_allowed_over_limit ||
         backlight_error({&photo.shading, 1}, photo.layout.grid, Seconds(1)) > Seconds(0);
}

void measure_grid(PhotoPair photos, JitterMeasurement& measurement) {
  const ZonedPhoto& a = *photos[0]->zoned;
  const ZonedPhoto& b = *photos[1]->zoned;
  for (const VisibleGrid& visible : {grid_in_difference(a.profiles, b.profiles, a.layout, is_shaded(a) || is_shaded(b)),
                                     b.visible_grid, a.visible_grid}) {
    if (visible.other) measurement.other_grid = visible.other;
    measurement.shows_boxes = measurement.shows_boxes || visible.shows_boxes;
    measurement.shows_only_this_grid = measurement.shows_only_this_grid || visible.is_unique;
  }
  for (const std::optional<int> rows : {b.rows_between_lines, a.rows_between_lines}) {
    if (rows && rows != a.layout.grid.rows) measurement.other_grid = BoxGrid{0, *rows};
  }
}

std::size_t count_partly_changed_zones(PhotoPair photos, const ZoneLayout& layout) {
  // In log light: more than a shaken camera makes of the vignetting.
  constexpr double least_change = 0.005;
  constexpr double times_the_usual = 6;
  const BandProfiles change = BandProfiles::difference(photos[1]->zoned->profiles, photos[0]->zoned->profiles);
  const LineGrid lines = LineGrid::of(layout, LineDirection::upright);
  const int reach_px =
      std::max(lines.zone_px / 4 + 1, lines.zone_px / 2 - static_cast<int>(std::ceil(lines.border_px)));
  const StepWindow halves{reach_px / 2, reach_px - reach_px / 2, false};
  std::vector<double> sizes;
  for (int column = 0; column < lines.zones_across; ++column) {
    const int middle_px = column * lines.zone_px + lines.zone_px / 2;
    const std::vector<float> steps = change.steps_across(LineDirection::upright, middle_px, halves);
    for (const BandRange bands : lines.bands) sizes.push_back(std::abs(typical_of(steps, bands).value_or(0)));
  }
  const double threshold = std::max(least_change, times_the_usual * median(sizes));
  return std::count_if(sizes.begin(), sizes.end(), [&](double size) { return size > threshold; });
}

// The top and bottom of a shaded zone do not stand for the whole of it.
void doubt_shaded_zones(const ZonedPhoto& photo, std::vector<BorderStep>& steps) {
  // Where there are tears, more may lie too near a border to be seen.
  constexpr double unseen_tear_sigma = 0.3;
  const BoxGrid grid = photo.layout.grid;
  for (BorderStep& step : steps) {
    if (step.to_zone - step.from_zone != grid.columns) continue;
    if (photo.shading.torn_zones.size() > adaptive_sync_cts.jitter.zones_allowed_over_limit)
      step.sigma = unseen_tear_sigma;
    step.sigma = std::hypot(step.sigma, photo.shading.error_of(step.from_zone, grid),
                            photo.shading.error_of(step.to_zone, grid));
  }
}

// Pulses that are nearly in step with the frames shade a whole row alike, which no neighbour shows. That shading passes
// for mura, and the steps between the rows then add up to errors that no frame has.
void doubt_pulsed_rows(double shading, BoxGrid grid, std::vector<BorderStep>& steps) {
  for (BorderStep& step : steps) {
    if (step.to_zone - step.from_zone == grid.columns) step.line_sigma = std::hypot(step.line_sigma, shading);
  }
}

FrameDurations with_all_doubts(FrameDurations durations, const CadenceEvidence& evidence, std::span<const double> fixed,
                               Milliseconds nominal) {
  // Around mid gray, cameras' tone curves are up to this much steeper or flatter than gamma 2.2.
  constexpr double tone_curve_doubt = 0.25;
  // Two standard deviations of what a pulsing backlight does, as a part of the most that it can.
  constexpr double usual_backlight_part = 0.6;
  for (std::size_t zone = 0; zone < durations.size(); ++zone) {
    if (!durations[zone]) continue;
    FrameDuration& duration = *durations[zone];
    Milliseconds by_tone_curve{0};
    if (evidence.tone_curve_unknown) by_tone_curve = (duration.value - nominal) * tone_curve_doubt;
    const Milliseconds by_backlight = usual_backlight_part * evidence.backlight_error;
    duration.uncertainty =
        nominal * std::abs(fixed[zone]) +
        Milliseconds(std::hypot(duration.uncertainty.count(), by_tone_curve.count(), by_backlight.count()));
  }
  return durations;
}

void measure_cadence(PhotoPair photos, const std::array<ZoneLevels, 2>& levels,
                     std::span<const StepReference> references, const VideoRate& rate, double set_stray_part,
                     JitterMeasurement& measurement) {
  const BoxGrid grid = measurement.layout.grid;
  const Milliseconds nominal = rate.frame_duration();
  CadenceEvidence& evidence = measurement.cadence;
  std::array<std::vector<BorderStep>, 2> steps =
      pair_border_steps(photos[0]->zoned->profiles, photos[1]->zoned->profiles, measurement.layout, references);
  const std::array shading{photos[0]->zoned->shading, photos[1]->zoned->shading};
  evidence.backlight_error = backlight_error(shading, grid, nominal);
  std::array<StrayLight, 2> stray;
  for_each_in_parallel(2, [&](std::size_t photo) {
    const ZonedPhoto& zoned = *photos[photo]->zoned;
    doubt_shaded_zones(zoned, steps[photo]);
    doubt_pulsed_rows(unexplained_shading(shading, grid), grid, steps[photo]);
    stray[photo] = estimate_stray_light(photos[photo]->located, zoned.canvas, zoned.layout, levels[photo], rate);
    stray[photo] = raised_to(stray[photo], set_stray_part);
    evidence.durations[photo] = undiluted(frame_durations(steps[photo], levels[photo], grid, nominal), stray[photo],
                                          levels[photo], grid, nominal);
    evidence.lost_zones[photo] = zoned.lost_zones;
    evidence.torn_zones[photo] = zoned.shading.torn_zones;
  });
  std::ranges::set_intersection(clipped_boxes(photos[0]->zoned->canvas, measurement.layout),
                                clipped_boxes(photos[1]->zoned->canvas, measurement.layout),
                                std::back_inserter(evidence.clipped_boxes));
  measurement.stray_light = std::ranges::max(stray[1], stray[0], {}, &StrayLight::part);
  evidence.tone_curve_unknown = !photos[0]->located.photo.tone_curve_known;
  evidence.is_flattened =
      std::any_of(steps[0].begin(), steps[0].end(), [](const BorderStep& step) { return step.is_flattened; });
  const std::vector<double> fixed = fixed_step_offsets(evidence.durations, steps[0], grid);
  for (std::size_t photo = 0; photo < 2; ++photo) {
    evidence.without_fixed_steps[photo] = without_offsets(evidence.durations[photo], fixed, nominal);
    measurement.durations[photo] = with_all_doubts(evidence.durations[photo], evidence, fixed, nominal);
  }
}

ZonedPhoto zoned_on(Canvas canvas, const ZoneLayout& layout, std::optional<int> rows_between_lines) {
  constexpr double least_seam_clearance_blurs = 3;
  ZonedPhoto photo{layout, std::move(canvas), rows_between_lines};
  photo.profiles = BandProfiles(log_light(photo.canvas, nullptr).values, &photo.canvas, layout);
  Point& border_px = photo.layout.border_px;
  if (const std::optional<double> reach_px = photo.profiles.align_to_seams(LineDirection::upright, layout)) {
    border_px.x = std::max(*reach_px, least_seam_clearance_blurs * layout.blur_px.x + 1);
  }
  if (!layout.has_black_lines) {
    border_px.y = std::max(border_px.y, photo.profiles.align_to_seams(LineDirection::level, layout).value_or(0));
  }
  photo.levels = zone_levels(photo.canvas, layout);
  photo.shading = measure_shading(photo.profiles, photo.layout, Seconds(1) / layout.grid.count());
  photo.visible_grid = grid_in_photo(photo.profiles, photo.layout, is_shaded(photo));
  photo.lost_zones = lost_zones(photo.canvas, layout);
  return photo;
}

}  // namespace

ZonedPhoto zone_photo(LocatedPhoto& located, BoxGrid grid) {
  // One line alone is a dark row, or a gap between two screens.
  std::optional<LinedRows> lined = find_lined_rows(located.codes, *located.screen.view);
  if (lined && lined->rows < 3) lined.reset();
  std::optional<int> rows;
  if (lined) {
    located.screen.view = lined->view;
    rows = lined->rows;
  }
  const ZoneLayout layout = ZoneLayout::of(located, grid, lined.has_value());
  return zoned_on(Canvas::of(located, layout), layout, rows);
}

JitterMeasurement measure_pair(PhotoPair photos, std::span<const StepReference> references, const VideoRate& rate,
                               double set_stray_part) {
  JitterMeasurement measurement{wider_of(photos[0]->zoned->layout, photos[1]->zoned->layout)};
  const ZoneLayout& layout = measurement.layout;
  std::array<Canvas, 2> shared{photos[0]->zoned->canvas, photos[1]->zoned->canvas};
  std::array<ZoneLevels, 2> levels;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    shared[photo].also_cover(photos[1 - photo]->zoned->canvas);
    levels[photo] = zone_levels(shared[photo], layout);
  }
  uncover_long_frames(photos, levels);
  measure_grid(photos, measurement);
  measurement.partly_changed_zones = count_partly_changed_zones(photos, layout);
  measure_cadence(photos, levels, references, rate, set_stray_part, measurement);

  const double scale = shared_preview_scale(photos, layout);
  for (std::size_t photo = 0; photo < 2; ++photo) {
    for (std::optional<double>& level : levels[photo]) {
      if (level) *level *= scale;
    }
    for (float& code : shared[photo].codes.pixels()) code *= static_cast<float>(scale);
    measurement.rectified[photo] = std::move(shared[photo].codes);
  }
  measurement.differences = zone_differences(levels[0], levels[1]);
  measure_gray_level(photos, levels, scale, measurement);
  return measurement;
}

JitterMeasurement measure_jitter(const std::array<LocatedPhoto, 2>& located_photos, std::array<ZonedPhoto, 2> photos,
                                 const LocatedPhoto* flat, const VideoRate& rate) {
  std::array<MeasuredPhoto, 2> measured;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    ZonedPhoto& given = photos[photo];
    measured[photo] = {located_photos[photo],
                       zoned_on(std::move(given.canvas), given.layout, given.rows_between_lines)};
  }
  if (flat == nullptr) return measure_pair({&measured[0], &measured[1]}, {}, rate);
  const ZoneLayout layout = ZoneLayout::of(*flat, rate.grid(), false);
  const ZonedPhoto gray = zoned_on(Canvas::of(*flat, layout), layout, {});
  return measure_pair({&measured[0], &measured[1]}, std::array{StepReference{&gray.profiles}}, rate);
}

}  // namespace screenproof
