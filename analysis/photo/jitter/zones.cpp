#include "analysis/photo/jitter/zones.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr PixelSize cell_counts{canvas_size.width / canvas_cell_px, canvas_size.height / canvas_cell_px};

cv::Rect pixels_of(const ScreenRect& area, PixelSize size) {
  const auto at = [&](double x, double y) { return cv::Point(cv::Point2d(x * size.width, y * size.height)); };
  return {at(area.left, area.top), at(area.right, area.bottom)};
}

// How far each cell lies from the plane that most of a zone follows. The plane starts from the darker cells, since
// text is bright and can cover most of a zone.
std::vector<double> unevenness(const Plane& cells, const cv::Rect& area) {
  constexpr double brightest_at_first = 1.1;
  constexpr double darkest_at_first = 0.92;
  std::vector<double> values;
  for (int y = area.y; y < area.br().y; ++y)
    values.insert(values.end(), &cells(area.x, y), &cells(area.x, y) + area.width);
  const double start = quantile(values, 0.15);
  const auto terms = [&](std::size_t i) {
    const auto [row, column] = std::div(static_cast<int>(i), area.width);
    return std::array{1.0, 1.0 * column, 1.0 * row};
  };
  LeastSquares fit(3);
  for (std::size_t i = 0; i < values.size(); i += 3) {
    if (values[i] <= brightest_at_first * start + 3 && values[i] >= darkest_at_first * start)
      fit.add(terms(i), values[i]);
  }
  const std::vector<double> plane = fit.solve();
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] -= plane[0] + plane[1] * terms(i)[1] + plane[2] * terms(i)[2];
  return values;
}

double typical_size(std::vector<double> values) {
  for (double& value : values) value = std::abs(value);
  return median(std::move(values));
}

void cover_uneven_cells(const Plane& cells, const ZoneLayout& layout, Mask& covered) {
  constexpr double least_outlier_codes = 4;
  constexpr double times_the_usual = 8;
  constexpr double unevenness_of_shading = 0.25;  // Along a row, through vignetting, as a part of the shading.
  std::vector<std::vector<double>> residuals;
  std::vector<double> roughness;
  for (const ScreenRect& interior : layout.interiors()) {
    residuals.push_back(unevenness(cells, pixels_of(interior, cell_counts)));
    roughness.push_back(typical_size(residuals.back()));
  }
  const double limit = std::max(least_outlier_codes, times_the_usual * median(roughness));
  for (int zone = 0; zone < layout.grid.count(); ++zone) {
    const cv::Rect area = pixels_of(layout.interior(zone), cell_counts);
    for (int y = 0; y < area.height; ++y) {
      const std::span<const double> row(&residuals[zone][static_cast<std::size_t>(y) * area.width], area.width);
      // What is the same across the whole box is the box's own: a tear, or the shading of a shutter or a backlight.
      const auto [lowest, highest] = std::minmax_element(row.begin(), row.end());
      if (*highest - *lowest < limit + unevenness_of_shading * std::abs(*highest + *lowest) / 2) continue;
      for (int x = 0; x < area.width; ++x) {
        if (std::abs(row[x]) > limit) covered(area.x + x, area.y + y) = 1;
      }
    }
  }
}

}  // namespace

ZoneLayout ZoneLayout::of(const LocatedPhoto& photo, BoxGrid grid, bool has_black_lines) {
  constexpr double blur_reach = 3;
  constexpr double place_doubt_px = 1.2;
  const ScreenView& view = *photo.screen.view;
  const Point extent = view.extent_px();
  ZoneLayout layout{grid, has_black_lines};
  layout.blur_px = Point{canvas_size.width / extent.x, canvas_size.height / extent.y} * photo.screen.blur_px;
  // On a curved screen the columns are not evenly spaced, by an amount that the edges do not tell.
  // The amount is up to this many screen widths for each screen height by which the middle is shorter than the sides.
  constexpr double shift_per_sag = 0.2;
  const double curvature_doubt_px = shift_per_sag * std::abs(view.top_sag - view.bottom_sag) * canvas_size.width;
  double line_px = 0;
  if (has_black_lines) line_px = black_line_reach * canvas_size.height / grid.rows;
  layout.border_px = layout.blur_px * blur_reach + Point{place_doubt_px + curvature_doubt_px, place_doubt_px + line_px};
  return layout;
}

ScreenRect ZoneLayout::interior(int zone) const {
  constexpr double least_margin = 0.12;
  constexpr double most_margin = 0.36;
  return inset(grid.zone(zone), {std::clamp(border_px.x * grid.columns / canvas_size.width, least_margin, most_margin),
                                 std::clamp(border_px.y * grid.rows / canvas_size.height, least_margin, most_margin)});
}

std::vector<ScreenRect> ZoneLayout::interiors() const {
  std::vector<ScreenRect> areas;
  for (int zone = 0; zone < grid.count(); ++zone) areas.push_back(interior(zone));
  return areas;
}

std::vector<int> ZoneLayout::central_zones() const {
  std::vector<int> zones;
  for (int row = (grid.rows - 1) / 2; row <= grid.rows / 2; ++row) {
    for (int column = (grid.columns - 1) / 2; column <= grid.columns / 2; ++column)
      zones.push_back(row * grid.columns + column);
  }
  return zones;
}

Canvas Canvas::of(const LocatedPhoto& located, const ZoneLayout& layout) {
  // Less is a hot pixel, which binning has already made harmless.
  constexpr double clipped_cell = 0.3;
  Canvas canvas{rectify(located.codes, *located.screen.view, canvas_size), Mask(cell_counts)};
  const cv::Mat covered = as_matrix(canvas.covered);
  const bool any_clipped = cv::countNonZero(as_matrix(located.photo.clipped)) > 0;
  Plane clipped(cell_counts);
  if (any_clipped) clipped = clipped_parts(located, cell_counts);
  cv::compare(as_matrix(clipped), clipped_cell, covered, cv::CMP_GT);
  for (const ScreenRect& interior : layout.interiors()) {
    canvas.clipped_zones.push_back(cv::mean(as_matrix(clipped)(pixels_of(interior, cell_counts)))[0] > clipped_cell);
  }
  Plane cells(cell_counts);
  cv::resize(as_matrix(canvas.codes), as_matrix(cells), covered.size(), 0, 0, cv::INTER_AREA);
  cover_uneven_cells(cells, layout, canvas.covered);
  const auto reach = [](double blur_px) {
    return 3 + 2 * static_cast<int>(std::min(3.0, std::ceil(blur_px / canvas_cell_px)));
  };
  cv::dilate(covered, covered, cv::Mat::ones(reach(layout.blur_px.y), reach(layout.blur_px.x), CV_8U));
  return canvas;
}

void Canvas::also_cover(const Canvas& other) {
  cv::bitwise_or(as_matrix(covered), as_matrix(other.covered), as_matrix(covered));
}

bool Canvas::is_covered(int x, int y) const { return covered(x / canvas_cell_px, y / canvas_cell_px) != 0; }

ZoneLevels zone_levels(const Canvas& canvas, const ZoneLayout& layout) {
  constexpr double least_visible_part = 0.12;
  ZoneLevels levels;
  for (const ScreenRect& interior : layout.interiors()) {
    const cv::Rect area = pixels_of(interior, canvas_size);
    double sum = 0;
    int visible = 0;
    for (int y = area.y; y < area.br().y; ++y) {
      for (int x = area.x; x < area.br().x; ++x) {
        if (canvas.is_covered(x, y)) continue;
        sum += canvas.codes(x, y);
        ++visible;
      }
    }
    levels.emplace_back();
    if (visible > least_visible_part * area.area()) levels.back() = sum / visible;
  }
  return levels;
}

std::vector<double> known_values(std::span<const std::optional<double>> values) {
  std::vector<double> known;
  for (const std::optional<double>& value : values) {
    if (value) known.push_back(*value);
  }
  return known;
}

}  // namespace screenproof
