#include "analysis/photo/framedrop/measurement.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/black_lines.hpp"
#include "analysis/photo/box_screen/shape.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

std::optional<int> rows_in(const LocatedPhoto& photo, BoxGrid grid) {
  if (photo.screen.lined_rows > 1) return photo.screen.lined_rows;
  // The search takes no lone line for the pattern's unless it expects one.
  if (const std::optional<LinedRows> lined = find_lined_rows(photo.codes, *photo.screen.view);
      lined && lined->rows != grid.rows)
    return lined->rows;
  if (grid.rows > 1) return std::nullopt;
  // One row has lines only against the bezel, where they may not show. Allowing for them must make a screen's shape.
  const ScreenShape shape = ScreenShape::of(*photo.screen.view);
  const std::optional<double> aspect = photo.hints.aspect;
  if (aspect && shape.fits(*aspect)) return 1;
  if (!aspect && shape.usual_name()) return 1;
  return std::nullopt;
}

GrayLevel box_gray_level(const LocatedPhoto& located, const DropMeasurement& measurement) {
  constexpr double lit_from = 0.5;    // Of one frame's light.
  constexpr double many_lost = 0.15;  // Of the frames. Fewer hardly brighten the rest.
  std::vector<double> lit_codes;
  std::size_t clipped = 0;
  for (const Slice& slice : measurement.slices.visible) {
    if (slice.level < lit_from) continue;
    lit_codes.push_back(slice.code);
    if (slice.clipped) ++clipped;
  }
  if (lit_codes.empty()) lit_codes.push_back(sample(located.codes, located.screen.view->image_from_screen({0.5, 0.5})));
  const bool is_mostly_clipped = 3 * clipped > 2 * lit_codes.size();
  const GrayLevel gray{median(lit_codes) * measurement.code_scale, is_mostly_clipped, located.photo.settings.iso};

  // The frames that are shown share the time of those that are lost. Their light is the display's fault, not the ISO's.
  std::size_t lost = 0;
  for (const Run& run : measurement.runs) {
    if (run.kind == Run::Kind::drop) lost += run.slices.size();
  }
  const double lost_part = static_cast<double>(lost) / static_cast<double>(lost + lit_codes.size());
  if (gray.is_usable() || lost_part < many_lost || gray.code < adaptive_sync_cts.photos.lowest_gray_level) return gray;
  return {std::max(adaptive_sync_cts.photos.lowest_gray_level,
                   gray.code * std::pow(1 - lost_part, 1 / adaptive_sync_cts.photos.gamma)),
          false, gray.iso};
}

}  // namespace

DropPattern DropPattern::of(double rate_hz, std::optional<double> random_min_hz) {
  if (!random_min_hz) return {box_grid(rate_hz), 1.0 / box_grid(rate_hz).columns};
  const BoxGrid grid = random_box_grid(*random_min_hz, rate_hz);
  const double ratio = *random_min_hz / rate_hz;
  return {grid, 2 * ratio / (1 + ratio) / grid.columns, ratio, true};
}

std::size_t DropMeasurement::count(Run::Kind kind) const {
  return std::count_if(runs.begin(), runs.end(), [&](const Run& run) { return run.kind == kind; });
}

DropMeasurement measure_drops(const LocatedPhoto& photo, const DropPattern& pattern) {
  DropMeasurement measurement{rows_in(photo, pattern.grid)};
  measurement.slices = measure_slices(photo, measurement.rows_seen.value_or(pattern.grid.rows), pattern.narrowest_box);
  measurement.limits = run_limits(measurement.slices, pattern.shortest_over_longest);
  measurement.runs = find_runs(measurement.slices, measurement.limits);
  measurement.code_scale = preview_scale(photo, std::array{ScreenRect{0.2, 0.2, 0.8, 0.8}}).value_or(1);
  measurement.gray = box_gray_level(photo, measurement);
  return measurement;
}

std::vector<int> hidden_zones(const Slices& slices, BoxGrid grid) {
  std::vector<int> counts(static_cast<std::size_t>(slices.rows) * grid.columns);
  for (const Slice& slice : slices.hidden)
    ++counts[slice.row * grid.columns + slice.column * grid.columns / slices.columns];
  std::vector<int> zones;
  for (int zone = 0; zone < std::ssize(counts); ++zone) {
    if (2 * counts[zone] * grid.columns > slices.columns) zones.push_back(zone);
  }
  return zones;
}

}  // namespace screenproof
