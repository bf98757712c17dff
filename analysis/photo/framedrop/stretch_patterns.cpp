#include "analysis/photo/framedrop/stretch_patterns.hpp"

#include <algorithm>
#include <cmath>

namespace screenproof {
namespace {

constexpr double stayed_up_level = 1.5;
constexpr double nearly_black_level = 0.3;  // Where a level is too rough for the limit of black.

int paint_place(const Slice& slice, const Slices& slices) { return slice.row * slices.columns + slice.column; }

// Counts the stretches of two dark slices or more that have a bright one just before or after them.
template <class IsDark, class IsBright>
std::size_t dark_beside_bright(const std::vector<Slice>& line, IsDark is_dark, IsBright is_bright) {
  const std::ptrdiff_t size = std::ssize(line);
  const auto bright_at = [&](std::ptrdiff_t i) { return is_bright(line[(i + 2 * size) % size]); };
  std::size_t count = 0;
  for (std::ptrdiff_t first = 0, end = 0; first < size; first = ++end) {
    while (end < size && is_dark(line[end])) ++end;
    if (end - first >= 2 && (bright_at(first - 2) || bright_at(first - 3) || bright_at(end + 1))) ++count;
  }
  return count;
}

bool touch_across_a_line(const Run& a, const Run& b) {
  return std::any_of(a.slices.begin(), a.slices.end(), [&](const Slice& one) {
    return std::any_of(b.slices.begin(), b.slices.end(), [&](const Slice& other) {
      return std::abs(one.row - other.row) == 1 && std::abs(one.column - other.column) <= slices_a_box / 2 + 1;
    });
  });
}

bool ends_inside_a_box(const Run& run, const Slices& slices) {
  // The slices at the screen's edge may be left out.
  const int left_out = std::min(1, slices.visible.front().column);
  const auto is_inside = [&](int edge) {
    return edge % slices_a_box != 0 && edge > left_out && edge < slices.columns - left_out;
  };
  return is_inside(run.slices.front().column) || is_inside(run.slices.back().column + 1);
}

// No box of a display is much darker than its black lines.
bool is_darker_than_the_lines(const Run& run) {
  constexpr double least_deficit = 0.04;  // Above noise.
  const Slice& middle = run.slices[run.slices.size() / 2];
  return middle.level < -std::max(least_deficit, middle.veil / 2);
}

}  // namespace

std::size_t torn_frames(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double least_step = 0.6;  // Between a box's top and bottom. A tear makes it one frame's light.
  if (pattern.is_random) return 0;
  const auto torn_at = [&](double Slice::*part, double Slice::*rest) {
    return dark_beside_bright(
        measurement.slices.visible,
        [&](const Slice& slice) {
          return !slice.in_glare && slice.*part < measurement.limits.blackest_lit &&
                 slice.*rest - slice.*part > least_step;
        },
        [&](const Slice& slice) {
          return !slice.in_glare && slice.*part > stayed_up_level && slice.*part - slice.*rest > least_step;
        });
  };
  return torn_at(&Slice::top_level, &Slice::bottom_level) + torn_at(&Slice::bottom_level, &Slice::top_level);
}

std::size_t short_frames(const DropMeasurement& measurement, const DropPattern& pattern) {
  if (pattern.is_random) return 0;
  return std::count_if(measurement.runs.begin(), measurement.runs.end(), [&](const Run& run) {
    return run.kind == Run::Kind::dark_frame && run.level_before > 1 + measurement.limits.least_brightening;
  });
}

std::size_t separate_doubled_stretches(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double doubled_level = 1.7;  // After blur and a tone curve.
  const Slices& slices = measurement.slices;
  std::vector<const Run*> doubled;
  for (const Run& run : measurement.runs) {
    const auto whole = std::count_if(run.slices.begin(), run.slices.end(),
                                     [](const Slice& slice) { return slice.level > doubled_level && !slice.in_glare; });
    if (whole >= 2) doubled.push_back(&run);
  }
  if (doubled.size() < 2) return doubled.size();
  const int count = slices.rows * slices.columns;
  const double two_widest_boxes = 2 * slices_a_box / pattern.shortest_over_longest;
  std::size_t breaks = 0;
  for (std::size_t i = 0; i < doubled.size(); ++i) {
    const Run& next = *doubled[(i + 1) % doubled.size()];
    const int steps = paint_place(next.slices.front(), slices) - paint_place(doubled[i]->slices.back(), slices);
    if ((steps + count) % count > two_widest_boxes) ++breaks;
  }
  return std::max<std::size_t>(1, breaks);
}

bool drop_shows_through_cover(const DropMeasurement& measurement) {
  const Slices& slices = measurement.slices;
  std::vector<Slice> all = slices.hidden;
  for (Slice& slice : all) {
    slice.in_glare = true;
    // Text makes a box look doubled, so only one that is seen counts as such.
    slice.level = std::min(slice.level, 1.0);
  }
  all.insert(all.end(), slices.visible.begin(), slices.visible.end());
  std::sort(all.begin(), all.end(),
            [&](const Slice& a, const Slice& b) { return paint_place(a, slices) < paint_place(b, slices); });
  return dark_beside_bright(
             all, [](const Slice& slice) { return slice.in_glare && slice.level < nearly_black_level; },
             [](const Slice& slice) { return slice.level > stayed_up_level; }) > 0;
}

bool is_obstructed(const DropMeasurement& measurement, const DropPattern& pattern) {
  if (measurement.count(Run::Kind::drop) == 0) return false;
  std::vector<const Run*> dark;
  for (const Run& run : measurement.runs) {
    if (run.kind == Run::Kind::bright) continue;
    if (run.level_before > 1 + measurement.limits.least_brightening) return false;
    dark.push_back(&run);
  }
  std::size_t stacked = 0;
  std::size_t off_the_grid = 0;
  for (const Run* run : dark) {
    if (std::none_of(dark.begin(), dark.end(), [&](const Run* other) { return touch_across_a_line(*run, *other); }))
      continue;
    ++stacked;
    // Blur lifts the lines too, so a whole black column is not excused by its darkness.
    const bool is_too_dark = is_darker_than_the_lines(*run) && 2 * std::ssize(dark) < measurement.slices.rows;
    if (pattern.is_random || is_too_dark || ends_inside_a_box(*run, measurement.slices)) ++off_the_grid;
  }
  // One more may be the shutter's gap. More stretches than rows are a pattern of lost frames.
  return stacked >= 2 && stacked + 1 >= dark.size() && 2 * off_the_grid > stacked &&
         stacked <= static_cast<std::size_t>(measurement.slices.rows);
}

bool gap_is_too_long(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double most_shutter_error = 0.03;  // As for the exposure that a file records.
  constexpr double most_deviations = 3;
  // Each frame of the random test is long or short by a coin toss.
  const double ratio = pattern.shortest_over_longest;
  const double cycle_deviation = (1 - ratio) / (1 + ratio) / std::sqrt(pattern.grid.count());
  const double most_part = most_shutter_error + most_deviations * cycle_deviation;
  const double count = measurement.slices.rows * measurement.slices.columns;
  return std::any_of(measurement.runs.begin(), measurement.runs.end(), [&](const Run& run) {
    // The boxes at its two ends may each be half lit.
    return run.kind == Run::Kind::shutter_gap &&
           static_cast<double>(std::ssize(run.slices) - slices_a_box) > most_part * count;
  });
}

}  // namespace screenproof
