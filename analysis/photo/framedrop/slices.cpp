#include "analysis/photo/framedrop/slices.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <opencv2/core.hpp>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr int bands_a_row = 20;
constexpr double least_light = 1e-6;

// One value for each slice of each row.
using Rows = std::vector<std::vector<double>>;

std::vector<double> band_mean(const Plane& plane, int first, int count) {
  std::vector<double> means(plane.width());
  for (int y = first; y < first + count; ++y) {
    for (int x = 0; x < plane.width(); ++x) means[x] += plane(x, y) / static_cast<float>(count);
  }
  return means;
}

std::vector<double> row_middle(const Plane& plane, int row) { return band_mean(plane, row * bands_a_row + 7, 6); }

std::vector<double> running_median(const std::vector<double>& values, std::ptrdiff_t reach) {
  std::vector<double> smooth;
  for (std::ptrdiff_t i = 0; i < std::ssize(values); ++i) {
    smooth.push_back(median({values.begin() + std::max<std::ptrdiff_t>(0, i - reach),
                             values.begin() + std::min(std::ssize(values), i + reach + 1)}));
  }
  return smooth;
}

// The darkest level near a row boundary, which need not lie quite where the view puts it.
std::vector<double> line_light(const Plane& light, int boundary) {
  std::vector<double> darkest = band_mean(light, boundary * bands_a_row - 1, 2);
  for (const int shift : {-2, -1, 1, 2}) {
    const std::vector<double> shifted = band_mean(light, boundary * bands_a_row - 1 + shift, 2);
    for (std::size_t x = 0; x < darkest.size(); ++x) darkest[x] = std::min(darkest[x], shifted[x]);
  }
  return darkest;
}

// Where most frames are lost, and the rest are doubled or not by turns, an ordinary box is one of the dimmer lit ones.
double typical_lit(const Rows& boxes) {
  constexpr double lit_from = 0.3;  // Of the brighter boxes.
  std::vector<double> all;
  for (const std::vector<double>& row : boxes) {
    std::copy_if(row.begin(), row.end(), std::back_inserter(all), [](double light) { return !std::isnan(light); });
  }
  if (all.empty()) return least_light;
  const double bright = quantile(all, 0.85);
  std::erase_if(all, [&](double light) { return light < lit_from * bright; });
  if (all.empty()) return least_light;
  return std::max(least_light, quantile(all, 0.35));
}

// The light of an ordinary box: a quadratic surface, for vignetting, that dark and doubled boxes do not pull. NaN is
// left out.
Rows ordinary_light(const Rows& boxes) {
  const auto terms = [&](std::size_t row, std::size_t column) {
    const double x = (static_cast<double>(column) + 0.5) / static_cast<double>(boxes[0].size()) - 0.5;
    const double y = (static_cast<double>(row) + 0.5) / static_cast<double>(boxes.size()) - 0.5;
    return std::array{1.0, x, y, x * x, x * y, y * y};
  };
  Rows surface(boxes.size(), std::vector<double>(boxes[0].size(), typical_lit(boxes)));
  for (const double outlier : {0.55, 0.4, 0.25, 0.15}) {
    LeastSquares fit(6);
    for (std::size_t row = 0; row < boxes.size(); ++row) {
      for (std::size_t column = 0; column < boxes[row].size(); ++column) {
        fit.add(terms(row, column), 0, 1e-4);
        if (std::isnan(boxes[row][column])) continue;
        const double ratio = std::log(std::max(least_light, boxes[row][column]) / surface[row][column]);
        fit.add(terms(row, column), ratio, tukey_weight(ratio / outlier));
      }
    }
    const std::vector<double> change = fit.solve();
    for (std::size_t row = 0; row < boxes.size(); ++row) {
      for (std::size_t column = 0; column < boxes[row].size(); ++column) {
        const auto at = terms(row, column);
        surface[row][column] *= std::exp(std::inner_product(at.begin(), at.end(), change.begin(), 0.0));
      }
    }
  }
  return surface;
}

struct Line {
  std::vector<double> black;
  std::vector<bool> covered;
};

std::vector<bool> widened(const std::vector<bool>& flags, std::ptrdiff_t reach) {
  std::vector<bool> wide(flags.size());
  for (std::ptrdiff_t x = 0; x < std::ssize(flags); ++x) {
    if (flags[x]) {
      std::fill(wide.begin() + std::max<std::ptrdiff_t>(0, x - reach),
                wide.begin() + std::min(std::ssize(flags), x + reach + 1), true);
    }
  }
  return wide;
}

Line measure_line(std::vector<double> light, const std::vector<double>& above, const std::vector<double>& below,
                  const std::vector<double>& ordinary, double fill) {
  // Of an ordinary box, over the usual line. Text is far brighter, and its glare less bright.
  constexpr double covered_from = 0.7;
  for (std::size_t x = 0; x < light.size(); ++x) {
    // Text lights a line as much as the boxes beside it, so only what two doubled boxes could spill is taken off.
    const double spill = std::min((above[x] + below[x]) / 2, 2 * ordinary[x]);
    light[x] = std::max(0.0, (light[x] - fill * spill) / (1 - fill));
  }
  const double usual = std::min(quantile(light, 0.25), 0.6 * median(ordinary));
  std::vector<bool> covered;
  for (std::size_t x = 0; x < light.size(); ++x) covered.push_back(light[x] - usual > covered_from * ordinary[x]);
  return {running_median(light, slices_a_box), widened(covered, 1)};
}

// A box is even from top to bottom, or shaded by a rolling shutter. Text and a pointer are bright in places.
std::vector<bool> written_on(const Plane& light, int row, const std::vector<double>& ordinary, int margin_bands) {
  constexpr double least_peak = 1.6;  // In ordinary boxes.
  constexpr double least_dip = 0.35;  // Of the peak.
  std::vector<bool> written;
  for (int x = 0; x < light.width(); ++x) {
    std::vector<double> bands;
    for (int band = margin_bands; band < bands_a_row - margin_bands; ++band)
      bands.push_back(light(x, row * bands_a_row + band));
    const auto [darkest, brightest] = std::minmax_element(bands.begin(), bands.end());
    const bool is_shaded =
        *brightest - *darkest < 1.1 * std::abs(bands.front() - bands.back()) && *brightest < 2.3 * ordinary[x];
    written.push_back(*brightest > least_peak * ordinary[x] && *darkest < (1 - least_dip) * *brightest && !is_shaded);
  }
  return widened(written, 1);
}

// A single row is as tall as the screen, so status text at its top leaves the middle of its boxes to be read.
std::vector<bool> hidden_by_writing(const Plane& light, int row, const std::vector<double>& ordinary,
                                    int margin_bands) {
  constexpr int bands_above_middle = 6;  // One fewer than row_middle leaves out.
  if (light.height() == bands_a_row) return written_on(light, row, ordinary, bands_above_middle);
  return written_on(light, row, ordinary, margin_bands);
}

// The black beside each slice of a row, and NaN where the slice is hidden.
struct RowBlack {
  std::vector<double> black;
  std::vector<bool> in_glare;
};

RowBlack row_black(const Line& above, const Line& below, const std::vector<bool>& written) {
  RowBlack row;
  for (std::size_t x = 0; x < written.size(); ++x) {
    const bool is_hidden = written[x] || (above.covered[x] && below.covered[x]);
    double black = (above.black[x] + below.black[x]) / 2;
    if (above.covered[x]) black = below.black[x];
    if (below.covered[x]) black = above.black[x];
    if (is_hidden) black = std::nan("");
    row.black.push_back(black);
    row.in_glare.push_back(is_hidden || above.covered[x] || below.covered[x]);
  }
  row.in_glare = widened(row.in_glare, slices_a_box / 2);
  return row;
}

// From the line under the first row to that over the last. The outermost two lie against the bezel, so they serve
// only a pattern of one row.
std::vector<Line> measure_lines(const Plane& light, const Rows& boxes, const Rows& ordinary, double fill) {
  if (boxes.size() == 1)
    return {measure_line(band_mean(light, bands_a_row - 2, 1), boxes[0], boxes[0], ordinary[0], 0)};
  std::vector<Line> lines;
  for (std::size_t row = 1; row < boxes.size(); ++row) {
    lines.push_back(
        measure_line(line_light(light, static_cast<int>(row)), boxes[row - 1], boxes[row], ordinary[row], fill));
  }
  return lines;
}

// A camera's notch is dark, lies in the very middle of the top edge, and has no doubled box before it.
void hide_notch(Rows& over_black, const Rows& one_frame) {
  constexpr double deepest = 0.05;  // Of the screen's height.
  constexpr double widest = 0.25;
  constexpr double dark_level = 0.6;
  constexpr double doubled_level = 1.4;
  for (std::size_t row = 0; static_cast<double>(row) < deepest * static_cast<double>(over_black.size()); ++row) {
    const auto level = [&](std::ptrdiff_t x) { return over_black[row][x] / one_frame[row][x]; };
    const std::ptrdiff_t columns = std::ssize(over_black[row]);
    const auto reach = static_cast<std::ptrdiff_t>(widest / 2 * static_cast<double>(columns));
    std::ptrdiff_t first = columns / 2;
    std::ptrdiff_t end = columns / 2;
    while (first > columns / 2 - reach && level(first - 1) < dark_level) --first;
    while (end < columns / 2 + reach && level(end) < dark_level) ++end;
    const bool is_centred = std::abs(first + end - columns) <= 1;
    if (end == first || end - first >= 2 * reach || first < 2 || !is_centred || level(first - 2) > doubled_level)
      return;
    std::fill(over_black[row].begin() + first - 1, over_black[row].begin() + end + 1, std::nan(""));
  }
}

// The most light that a hidden box can have of its own. Text only adds to its darkest part, and an even reflection adds
// as much to the lines.
double light_through_cover(std::array<double, 3> top_to_bottom, double line_above, double line_below) {
  constexpr double nearly_clipped = 0.9;
  const auto [darkest, brightest] = std::minmax_element(top_to_bottom.begin(), top_to_bottom.end());
  const double line = std::min(line_above, line_below);
  // A line that is far brighter than the box has text on it.
  constexpr double text_over_box = 1.2;
  if (*darkest > nearly_clipped || (*brightest > nearly_clipped && line > text_over_box * *darkest)) return *darkest;
  return *darkest - line;
}

}  // namespace

ScreenRect Slices::area_of(const Slice& slice) const {
  return BoxGrid{columns, rows}.zone(slice.row * columns + slice.column);
}

Slices measure_slices(const LocatedPhoto& photo, int rows, double narrowest_box) {
  const Point extent = photo.screen.view->extent_px();
  const double blur_px = photo.screen.blur_px;
  Slices slices{rows, static_cast<int>(std::lround(slices_a_box / narrowest_box))};
  slices.line_fill =
      std::min(0.6, std::erfc(black_line_reach * extent.y / rows / (std::sqrt(2.0) * std::max(0.3, blur_px))));

  slices.box_fill = std::erfc(0.33 * narrowest_box * extent.x / (std::sqrt(2.0) * std::max(0.3, blur_px))) / 2;

  const PixelSize size{slices.columns, rows * bands_a_row};
  const Plane codes = rectify(photo.codes, *photo.screen.view, size);
  const Plane clipped = clipped_parts(photo, size);
  Plane light(size);
  cv::pow(as_matrix(codes) / 255, adaptive_sync_cts.photos.gamma, as_matrix(light));
  Rows boxes;
  for (int row = 0; row < rows; ++row) boxes.push_back(row_middle(light, row));
  const Rows ordinary = ordinary_light(boxes);
  const std::vector<Line> lines = measure_lines(light, boxes, ordinary, slices.line_fill);

  const double blur_bands = blur_px / extent.y * size.height;
  const int margin_bands =
      std::min(7, static_cast<int>(std::ceil(black_line_reach * bands_a_row + 1 + 2 * blur_bands)));
  std::vector<RowBlack> blacks;
  Rows over_black = boxes;
  for (int row = 0; row < rows; ++row) {
    blacks.push_back(row_black(lines[std::max(0, row - 1)], lines[std::min<std::size_t>(row, lines.size() - 1)],
                               hidden_by_writing(light, row, ordinary[row], margin_bands)));
    for (int x = 0; x < slices.columns; ++x) over_black[row][x] -= blacks.back().black[x];
  }
  const Rows one_frame = ordinary_light(over_black);
  hide_notch(over_black, one_frame);

  const int at_the_edge =
      std::min(slices_a_box / 2, static_cast<int>(std::lround(2 * blur_px / extent.x * slices.columns)));
  std::vector<double> contrasts;
  for (int row = 0; row < rows; ++row) {
    const std::vector<double> row_codes = row_middle(codes, row);
    const std::vector<double> row_clipped = row_middle(clipped, row);
    std::vector<double> top = band_mean(light, row * bands_a_row + margin_bands, 2);
    std::vector<double> bottom = band_mean(light, (row + 1) * bands_a_row - margin_bands - 2, 2);
    const std::vector<bool> written = written_on(light, row, ordinary[row], margin_bands);
    const Line& above = lines[std::max(0, row - 1)];
    const Line& below = lines[std::min<std::size_t>(row, lines.size() - 1)];
    for (int x = at_the_edge; x < slices.columns - at_the_edge; ++x) {
      if (std::isnan(over_black[row][x])) {
        const bool is_notch = !std::isnan(blacks[row].black[x]);
        const double own = light_through_cover({top[x], boxes[row][x], bottom[x]}, above.black[x], below.black[x]);
        slices.hidden.push_back({row, x, 1});
        if (!is_notch) slices.hidden.back().level = own / one_frame[row][x];
        continue;
      }
      if (written[x]) {
        // Only the middle can be read, and text at either end is no tear.
        top[x] = boxes[row][x];
        bottom[x] = boxes[row][x];
      }
      slices.visible.push_back({row, x, over_black[row][x] / one_frame[row][x], row_codes[x], row_clipped[x] > 0.5,
                                blacks[row].in_glare[x], (top[x] - blacks[row].black[x]) / one_frame[row][x],
                                (bottom[x] - blacks[row].black[x]) / one_frame[row][x],
                                blacks[row].black[x] / one_frame[row][x]});
      contrasts.push_back(one_frame[row][x] / (one_frame[row][x] + blacks[row].black[x]));
    }
  }
  slices.covered_part = static_cast<double>(slices.hidden.size()) / (rows * slices.columns);
  if (!contrasts.empty()) slices.contrast = median(contrasts);
  return slices;
}

}  // namespace screenproof
