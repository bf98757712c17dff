#include "analysis/photo/jitter/profiles.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <opencv2/core.hpp>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

// They divide the zones of every jitter grid.
constexpr int upright_band_px = 6;
constexpr int level_band_px = 5;
constexpr float unseen = std::numeric_limits<float>::quiet_NaN();

bool touches_black_line(int band, const ZoneLayout& layout) {
  if (!layout.has_black_lines) return false;
  const double middle_px = (band + 0.5) * upright_band_px;
  const double apart_px = std::abs(std::remainder(middle_px, 1.0 * canvas_size.height / layout.grid.rows));
  return apart_px < layout.border_px.y;
}

struct Seam {
  double offset_px = 0;
  double half_width_px = 0;  // At a quarter of its depth.
};

std::optional<Seam> seam_near(const Plane& bands, int line_px, int search_px) {
  constexpr double least_depth = 0.008;
  std::vector<float> of_bands(bands.width());
  std::vector<double> depths;
  for (int at = line_px - search_px; at < line_px + search_px; ++at) {
    // Against the darker side, so that a step is no dip.
    for (int band = 0; band < bands.width(); ++band) {
      of_bands[band] = std::min(bands(band, at - search_px), bands(band, at + search_px)) - bands(band, at);
    }
    depths.push_back(typical_of(of_bands, {0, bands.width()}).value_or(0));
  }
  const auto deepest = std::max_element(depths.begin(), depths.end());
  if (*deepest < least_depth) return std::nullopt;
  const auto is_outside = [&](double depth) { return depth < *deepest / 4; };
  const auto end = std::find_if(deepest, depths.end(), is_outside);
  const auto first = std::find_if(std::make_reverse_iterator(deepest), depths.rend(), is_outside).base();
  double weight = 0;
  double moment_px = 0;
  for (auto depth = first; depth != end; ++depth) {
    weight += *depth;
    moment_px += *depth * (static_cast<double>(depth - depths.begin()) + 0.5 - search_px);
  }
  return Seam{moment_px / weight, static_cast<double>(end - first) / 2};
}

}  // namespace

LineGrid LineGrid::of(const ZoneLayout& layout, LineDirection direction) {
  constexpr double widest_margin = 0.3;  // Of a zone, at each end.
  LineGrid lines{layout.grid.columns, layout.grid.rows, canvas_size.width / layout.grid.columns, layout.blur_px.x,
                 layout.border_px.x};
  int band_px = upright_band_px;
  int length_px = canvas_size.height;
  double corner_px = layout.border_px.y;
  if (direction == LineDirection::level) {
    lines = {layout.grid.rows, layout.grid.columns, canvas_size.height / layout.grid.rows, layout.blur_px.y,
             layout.border_px.y};
    band_px = level_band_px;
    length_px = canvas_size.width;
    corner_px = layout.border_px.x;
  }
  const int bands_a_zone = length_px / lines.zones_along / band_px;
  const auto margin =
      static_cast<int>(std::min(std::floor(widest_margin * bands_a_zone), std::ceil(corner_px / band_px - 0.2)));
  for (int zone = 0; zone < lines.zones_along; ++zone) {
    lines.bands.push_back({zone * bands_a_zone + margin, (zone + 1) * bands_a_zone - margin});
  }
  return lines;
}

int LineGrid::distance_to_border_px(int line_px) const {
  const int past_px = line_px % zone_px;
  return std::min(past_px, zone_px - past_px);
}

BandProfiles::BandProfiles(const Plane& log_light, const Canvas* canvas, const ZoneLayout& layout)
    : planes_{Plane({canvas_size.height / upright_band_px, canvas_size.width}),
              Plane({canvas_size.width / level_band_px, canvas_size.height})} {
  Plane upright_sums({canvas_size.width, planes_[0].width()});
  std::vector<float> row(canvas_size.width);
  for (int y = 0; y < canvas_size.height; ++y) {
    std::copy_n(log_light.row(y), row.size(), row.begin());
    for (int x = 0; canvas != nullptr && x < canvas_size.width; x += canvas_cell_px) {
      if (canvas->is_covered(x, y)) std::fill_n(row.begin() + x, canvas_cell_px, unseen);
    }
    const int band = y / upright_band_px;
    float share = 1.0F / upright_band_px;
    if (touches_black_line(band, layout)) share = unseen;
    float* sums = upright_sums.row(band);
    for (int x = 0; x < canvas_size.width; ++x) sums[x] += share * row[x];
    auto first = row.begin();
    for (int level_band = 0; level_band < planes_[1].width(); ++level_band, first += level_band_px) {
      planes_[1](level_band, y) = std::accumulate(first, first + level_band_px, 0.0F) / level_band_px;
    }
  }
  cv::transpose(as_matrix(upright_sums), as_matrix(planes_[0]));
}

BandProfiles BandProfiles::difference(const BandProfiles& later, const BandProfiles& earlier) {
  BandProfiles result = later;
  for (std::size_t i = 0; i < result.planes_.size(); ++i) {
    cv::subtract(as_matrix(later.planes_[i]), as_matrix(earlier.planes_[i]), as_matrix(result.planes_[i]));
  }
  return result;
}

BandProfiles BandProfiles::mean(const BandProfiles& a, const BandProfiles& b) {
  BandProfiles result = a;
  for (std::size_t i = 0; i < result.planes_.size(); ++i) {
    cv::addWeighted(as_matrix(a.planes_[i]), 0.5, as_matrix(b.planes_[i]), 0.5, 0, as_matrix(result.planes_[i]));
  }
  return result;
}

std::vector<float> BandProfiles::steps_across(LineDirection direction, int line_px, StepWindow window) const {
  const Plane& plane = planes_[static_cast<std::size_t>(direction)];
  const bool fits_in = line_px >= window.reach_px() && line_px + window.reach_px() <= plane.height();
  std::vector<float> steps(plane.width(), unseen);
  if (!fits_in) return steps;
  std::ranges::fill(steps, 0);
  const double middle_px = window.gap_px + window.samples / 2.0;
  std::vector<int> distances;
  double spread = 0;
  for (int distance = window.gap_px; distance < window.reach_px(); ++distance) {
    const double offset = distance + 0.5 - middle_px;
    if (2 * std::abs(offset) < window.skipped) continue;
    distances.push_back(distance);
    spread += offset * offset;
  }
  for (const int distance : distances) {
    // The weights of a straight line's value at distance zero.
    double weight = 1 / static_cast<double>(distances.size());
    if (window.fits_slope) weight -= middle_px * (distance + 0.5 - middle_px) / spread;
    const float* after = plane.row(line_px + distance);
    const float* before = plane.row(line_px - 1 - distance);
    const auto factor = static_cast<float>(weight);
    for (std::size_t band = 0; band < steps.size(); ++band) steps[band] += factor * (after[band] - before[band]);
  }
  return steps;
}

void BandProfiles::remove_steps_inside_zones(const ZoneLayout& layout) {
  constexpr double times_the_usual = 6;
  constexpr double least_step = 0.003;
  const LineGrid lines = LineGrid::of(layout, LineDirection::upright);
  const StepWindow window{static_cast<int>(std::ceil(1.5 * lines.blur_px)), 3, false};
  Plane& plane = planes_[static_cast<std::size_t>(LineDirection::upright)];
  // The median down the screen leaves out what only some rows have.
  Plane down_the_screen({canvas_size.width, 1});
  for (int x = 0; x < canvas_size.width; ++x) {
    std::vector<double> sizes;
    for (const float size : steps_across(LineDirection::upright, x, window)) {
      if (!std::isnan(size)) sizes.push_back(size);
    }
    if (2 * std::ssize(sizes) > plane.width()) down_the_screen(x, 0) = static_cast<float>(median(std::move(sizes)));
  }
  // Vignetting gives lines a little to each side the same step.
  const int aside_px = 2 * window.reach_px();
  std::vector<double> sharp(canvas_size.width);
  for (int x = 2 * aside_px; x < canvas_size.width - 2 * aside_px; ++x) {
    sharp[x] = down_the_screen(x, 0) - (down_the_screen(x - aside_px, 0) + down_the_screen(x + aside_px, 0)) / 2;
    if (lines.distance_to_border_px(x - aside_px) < window.reach_px() + window.gap_px) {
      sharp[x] = down_the_screen(x, 0) - down_the_screen(x + aside_px, 0);
    } else if (lines.distance_to_border_px(x + aside_px) < window.reach_px() + window.gap_px) {
      sharp[x] = down_the_screen(x, 0) - down_the_screen(x - aside_px, 0);
    }
    if (lines.distance_to_border_px(x) < window.reach_px() + lines.border_px) sharp[x] = 0;
  }
  std::vector<double> sizes;
  for (const double size : sharp) {
    if (size != 0) sizes.push_back(std::abs(size));
  }
  const double threshold = std::max(least_step, times_the_usual * median(sizes));
  const auto is_weaker = [](double a, double b) { return std::abs(a) < std::abs(b); };
  for (int x = aside_px; x < canvas_size.width - aside_px; ++x) {
    if (!(std::abs(sharp[x]) > threshold) || sharp[x - 1] == 0 || sharp[x + 1] == 0) continue;
    const auto here = sharp.begin() + x;
    if (std::max_element(here - aside_px, here + aside_px + 1, is_weaker) != here) continue;
    as_matrix(plane).rowRange(x, plane.height()) -= sharp[x];
  }
}

std::optional<double> BandProfiles::align_to_seams(LineDirection direction, const ZoneLayout& layout) {
  // A Gaussian dip is at a quarter of its depth 1.7 sigmas out, and gone at 3.4.
  constexpr double tail_factor = 2;
  constexpr double rounding_px = 0.5;
  Plane& plane = planes_[static_cast<std::size_t>(direction)];
  const LineGrid lines = LineGrid::of(layout, direction);
  // Each seam's offset against its place. The screen's edges are where they were found.
  std::vector<Point> offsets_px{{0, 0}};
  std::vector<double> half_widths_px;
  for (int border = 1; border < lines.zones_across; ++border) {
    const std::optional<Seam> seam = seam_near(plane, border * lines.zone_px, lines.zone_px / 5);
    if (!seam) continue;
    offsets_px.push_back({1.0 * border * lines.zone_px, seam->offset_px});
    half_widths_px.push_back(seam->half_width_px);
  }
  // One or two dips are dirt, or the panel's own.
  if (2 * std::ssize(half_widths_px) < lines.zones_across) return std::nullopt;
  const Plane as_found = plane;
  offsets_px.push_back({1.0 * plane.height(), 0});
  auto next = offsets_px.begin();
  for (int at = 0; at < plane.height(); ++at) {
    if (at >= next->x) ++next;
    const Point before = *(next - 1);
    const double offset_px = std::lerp(before.y, next->y, (at - before.x) / (next->x - before.x));
    const int source = std::clamp(at + static_cast<int>(std::lround(offset_px)), 0, plane.height() - 1);
    std::copy_n(as_found.row(source), plane.width(), plane.row(at));
  }
  return rounding_px + tail_factor * median(half_widths_px);
}

std::optional<double> typical_of(std::span<const float> values, BandRange bands) {
  std::array<float, canvas_size.width / level_band_px> seen;
  int count = 0;
  for (int band = bands.first; band < bands.end; ++band) {
    if (!std::isnan(values[band])) seen[count++] = values[band];
  }
  if (count == 0 || 3 * count < bands.count()) return std::nullopt;
  std::sort(seen.begin(), seen.begin() + count);
  const int trimmed = (count + 1) / 5;
  return std::accumulate(seen.begin() + trimmed, seen.begin() + count - trimmed, 0.0) / (count - 2 * trimmed);
}

}  // namespace screenproof
