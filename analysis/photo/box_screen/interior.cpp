#include "analysis/photo/box_screen/interior.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr PixelSize interior_size{192, 96};
constexpr double perhaps_lit_level = 0.6;  // Of the lit code. A black box leaks less, up to about 360 Hz.

// Of the boxes, where as few as a fifth may be lit and status text may cover a tenth.
double lit_code_of(const Plane& codes) {
  constexpr std::size_t stride = 7;
  constexpr double lit_from = 0.62;  // Below an ordinary box beside a doubled one.
  std::vector<double> values;
  for (std::size_t i = 0; i < codes.pixels().size(); i += stride) values.push_back(codes.pixels()[i]);
  const double bright = quantile(values, 0.87);
  std::erase_if(values, [&](double value) { return value < lit_from * bright; });
  if (values.empty()) return 1;
  return std::max(1.0, median(values));
}

// Gathers the steps of one sign that lie above one another.
void add_crossings(AxisSteps& steps, int sign, PixelSize size, double least_part) {
  constexpr double least_contrast = 0.1;  // Mura and the edge of a reflection stay below it.
  std::vector<std::vector<double>> at(size.width + 2);
  for (const AxisSteps::Step& step : steps.all) {
    if (step.sign == sign && step.brighter - step.darker > least_contrast)
      at[static_cast<std::size_t>(step.position * size.width) + 1].push_back(step.position);
  }
  const auto near = [&](int x) { return at[x - 1].size() + at[x].size() + at[x + 1].size(); };
  for (int x = 1; x + 1 < size.width; ++x) {
    if (static_cast<double>(near(x)) < least_part * size.height || near(x) < near(x + 1)) continue;
    std::vector<double> positions;
    for (int i = x - 1; i <= x + 1; ++i) positions.insert(positions.end(), at[i].begin(), at[i].end());
    steps.crossing.push_back({.position = median(positions), .sign = sign});
    x += 2;
  }
}

// Along the rows of `codes`. `blur` is in its pixels.
AxisSteps steps_along(const Plane& codes, double lit_code, double blur, double least_crossing_part) {
  // Of the lit code. The threshold rises between these with the photo's own noise and moiré.
  constexpr double least_step = 0.07;
  constexpr double surely_a_step = 0.2;
  constexpr double times_the_usual = 5;
  constexpr double rim = 0.025;  // Sharpening and tone mapping shade it.
  const int reach = std::clamp(static_cast<int>(std::lround(1.5 * blur)), 1, codes.width() / 16);
  const int margin = std::max(reach + 1 + static_cast<int>(std::min(2 * blur, codes.width() / 8.0)),
                              static_cast<int>(rim * codes.width()));
  const auto rise = [&](int x, int y) { return (codes(x + reach, y) - codes(x - reach, y)) / lit_code; };
  std::vector<double> sizes;
  for (int y = 0; y < codes.height(); y += 3) {
    for (int x = margin; x < codes.width() - margin; x += 3) sizes.push_back(std::abs(rise(x, y)));
  }
  const double threshold = std::clamp(times_the_usual * median(sizes), least_step, surely_a_step);

  AxisSteps steps{.lines = codes.height()};
  for (int y = 0; y < codes.height(); ++y) {
    for (int x = margin; x < codes.width() - margin; ++x) {
      const double size = std::abs(rise(x, y));
      if (size < threshold) continue;
      const int sign = sign_of_step(rise(x, y));
      const double before = size - sign * rise(x - 1, y);
      const double after = size - sign * rise(x + 1, y);
      if (before <= 0 || after < 0) continue;
      const double darker = codes(x - sign * reach, y) / lit_code;
      steps.all.push_back({(x + 0.5 + (before - after) / (2 * (before + after))) / codes.width(),
                           (y + 0.5) / codes.height(), sign, darker, darker + size});
    }
  }
  for (const int sign : {-1, 1}) add_crossings(steps, sign, codes.size(), least_crossing_part);
  std::sort(steps.crossing.begin(), steps.crossing.end(),
            [](const auto& a, const auto& b) { return a.position < b.position; });
  // Blur that is even in light moves a step toward its dark side in code values.
  steps.tolerance = 0.008 + (0.5 + blur) / codes.width();
  return steps;
}

double border_distance(double position, int zones) { return std::abs(std::remainder(position, 1.0 / zones)); }

}  // namespace

bool AxisSteps::is_on_border(double position, int zones) const { return border_distance(position, zones) < tolerance; }

bool AxisSteps::crossings_fit(int zones) const {
  return std::all_of(crossing.begin(), crossing.end(),
                     [&](const Step& step) { return is_on_border(step.position, zones); });
}

double AxisSteps::misfit(int zones) const {
  std::vector<double> distances;
  for (const Step& step : crossing) distances.push_back(border_distance(step.position, zones));
  if (distances.empty()) return 0;
  return root_mean_square(distances);
}

bool AxisSteps::has_seam(int zones) const {
  constexpr double thinnest_zone = 0.4;  // A short box of the random test.
  return std::adjacent_find(crossing.begin(), crossing.end(), [&](const Step& fall, const Step& rise) {
           return fall.sign < 0 && rise.sign > 0 && rise.position - fall.position < thinnest_zone / zones;
         }) != crossing.end();
}

double AxisSteps::stray_part(int zones) const {
  constexpr int blocks = 16;  // Each way.
  constexpr int least_steps = 3;
  constexpr double text_level = 1.25;
  Image<int> counts({blocks, blocks});
  for (const Step& step : all) {
    if (step.brighter < text_level && !is_on_border(step.position, zones))
      ++counts(static_cast<int>(step.position * blocks), static_cast<int>(step.other * blocks));
  }
  const auto stray =
      std::count_if(counts.pixels().begin(), counts.pixels().end(), [](int count) { return count >= least_steps; });
  return static_cast<double>(stray) / (blocks * blocks);
}

double AxisSteps::stray_black_length(int zones) const {
  const auto stray = std::count_if(all.begin(), all.end(), [&](const Step& step) {
    return step.darker < perhaps_lit_level * std::min(1.0, step.brighter) && !is_on_border(step.position, zones);
  });
  return static_cast<double>(stray) / lines;
}

Interior Interior::of(const Overview& overview, const ScreenView& view, double blur_px, std::optional<int> lined_rows) {
  constexpr double whole_length = 0.8;
  constexpr double length_between_lines = 0.6;
  // A curved screen's columns are not evenly spaced, by an amount that its edges do not tell.
  constexpr double curvature_doubt = 0.25;
  Interior interior{Plane(interior_size)};
  for (int y = 0; y < interior_size.height; ++y) {
    for (int x = 0; x < interior_size.width; ++x) {
      interior.codes(x, y) =
          overview.code_at(view.image_from_screen({(x + 0.5) / interior_size.width, (y + 0.5) / interior_size.height}));
    }
  }
  interior.lit_code = lit_code_of(interior.codes);
  interior.lit_part = cv::countNonZero(as_matrix(interior.codes) > perhaps_lit_level * interior.lit_code) /
                      static_cast<double>(interior.codes.pixels().size());

  const Point extent = view.extent_px();
  double crossing_length = whole_length;
  if (lined_rows) crossing_length = length_between_lines;
  interior.columns =
      steps_along(interior.codes, interior.lit_code, blur_px * interior_size.width / extent.x, crossing_length);
  interior.columns.tolerance += curvature_doubt * std::abs(view.top_sag - view.bottom_sag);
  if (lined_rows) {
    // A line that is not quite level in the photo's pixels makes small steps all along its edges.
    constexpr double line_clearance = 0.28;  // In rows.
    std::erase_if(interior.columns.all, [&](const AxisSteps::Step& step) {
      return border_distance(step.other, *lined_rows) * *lined_rows < line_clearance;
    });
    return interior;
  }
  Plane turned({interior_size.height, interior_size.width});
  cv::transpose(as_matrix(interior.codes), as_matrix(turned));
  interior.rows = steps_along(turned, interior.lit_code, blur_px * interior_size.height / extent.y, whole_length);
  return interior;
}

double Interior::level(const ScreenRect& area) const {
  constexpr int steps = 11;
  std::vector<double> values;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      values.push_back(sample(codes, {(area.left + area.width() * (column + 0.5) / steps) * codes.width() - 0.5,
                                      (area.top + area.height() * (row + 0.5) / steps) * codes.height() - 0.5}));
    }
  }
  return median(values) / lit_code;
}

ScreenColour screen_colour(const Photo& photo, const Plane& codes, const ScreenView& view, double lit_code) {
  constexpr PixelSize places{23, 17};
  constexpr double brightest_level = 1.22;           // A doubled box may clip in one colour first.
  constexpr std::array<double, 3> around{-2, 0, 2};  // Pixels, over which noise is averaged.
  std::vector<double> reds;
  std::vector<double> blues;
  for (int row = 0; row < places.height; ++row) {
    for (int column = 0; column < places.width; ++column) {
      const Point at = view.image_from_screen({(column + 0.5) / places.width, (row + 0.5) / places.height});
      const double level = sample(codes, at) / lit_code;
      if (level < perhaps_lit_level || level > brightest_level) continue;
      std::array<double, 3> light{};
      for (std::size_t channel = 0; channel < 3; ++channel) {
        for (const double x : around) {
          for (const double y : around) light[channel] += sample(photo.channels[channel], at + Point{x, y});
        }
        light[channel] = std::max(1e-6, light[channel] * photo.white_balance[channel]);
      }
      reds.push_back(std::log(light[0] / light[1]));
      blues.push_back(std::log(light[2] / light[1]));
    }
  }
  if (reds.empty()) return {};
  const Point usual{median(reds), median(blues)};
  std::vector<double> distances;
  for (std::size_t i = 0; i < reds.size(); ++i) distances.push_back(length(Point{reds[i], blues[i]} - usual));
  return {usual.x - usual.y, (usual.x + usual.y) / 2, quantile(distances, 0.9)};
}

}  // namespace screenproof
