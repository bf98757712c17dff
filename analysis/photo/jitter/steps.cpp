#include "analysis/photo/jitter/steps.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <opencv2/core.hpp>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/opencv.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {
namespace {

// Distances from a line, in pixels, between which the fit takes its samples.
struct Window {
  int gap = 0;
  int reach = 0;
  bool fits_slope = true;  // Not needed where a flat photo has taken vignetting out.
};

struct Step {
  double size = 0;
  double scatter = 0;  // Of the samples about the fit.
};

// The canvas as seen across one kind of border, averaged along short segments of it.
class Profiles {
 public:
  static constexpr int segments_a_zone = 4;

  Profiles(const Plane& log_light, const Canvas* canvas, const ZoneLayout& layout, bool down)
      : zones_along_(down ? layout.grid.columns : layout.grid.rows),
        sums_({down ? canvas_size.height : canvas_size.width, zones_along_ * segments_a_zone}) {
    const int zone_px = (down ? canvas_size.width : canvas_size.height) / zones_along_;
    const int margin =
        std::min(zone_px * 3 / 10, static_cast<int>(std::ceil(down ? layout.border_px.x : layout.border_px.y)));
    for (int segment = 0; segment < sums_.height(); ++segment) {
      const int start = segment / segments_a_zone * zone_px + margin;
      const int from = start + segment % segments_a_zone * (zone_px - 2 * margin) / segments_a_zone;
      const int to = start + (segment % segments_a_zone + 1) * (zone_px - 2 * margin) / segments_a_zone;
      const float share = 1.0F / static_cast<float>(to - from);
      for (int across = 0; across < sums_.width(); ++across) {
        float sum = 0;
        for (int along = from; along < to; ++along) sum += down ? log_light(along, across) : log_light(across, along);
        const auto covered = [&](int along) {
          return down ? canvas->is_covered(along, across) : canvas->is_covered(across, along);
        };
        const bool hidden = canvas != nullptr && (covered(from) || covered((from + to) / 2) || covered(to - 1));
        sums_(across, segment) = hidden ? std::numeric_limits<float>::quiet_NaN() : sum * share;
      }
    }
  }

  int zones_along() const { return zones_along_; }
  int length_px() const { return sums_.width(); }

  // Across the line between pixels `line` - 1 and `line`, along one zone.
  std::optional<Step> step_at(int line, int zone_along, Window window) const {
    std::vector<double> sizes;
    std::vector<double> scatters;
    for (int segment = 0; segment < segments_a_zone; ++segment) {
      const Step step = fit(sums_.row(zone_along * segments_a_zone + segment) + line, window);
      if (std::isnan(step.size)) continue;
      sizes.push_back(step.size);
      scatters.push_back(step.scatter);
    }
    if (sizes.size() < 2) return std::nullopt;
    // Halfway between the mean and the median: a speck of dust on one segment counts for little.
    return Step{(mean(sizes) + median(sizes)) / 2, mean(scatters)};
  }

  // From the first part of a zone to the second, away from its borders. Zero where it is covered.
  double rise_within(int first_px, int zone_px, int zone_along, int gap) const {
    return step_at(first_px + zone_px / 2, zone_along,
                   {zone_px / 8, std::max(zone_px / 8 + 3, zone_px / 2 - gap), false})
        .value_or(Step{})
        .size;
  }

 private:
  // Mirrored samples differ by the step plus a slope. Curvature cancels.
  static Step fit(const float* after_line, Window window) {
    const double count = window.reach - window.gap;
    const double middle = (window.gap + window.reach) / 2.0;
    double sum = 0;
    double moment = 0;
    double squares = 0;
    for (int i = window.gap; i < window.reach; ++i) {
      const double difference = after_line[i] - after_line[-1 - i];
      sum += difference;
      moment += difference * (i + 0.5 - middle);
      squares += difference * difference;
    }
    const double slope = window.fits_slope ? moment * 12 / (count * (count * count - 1)) : 0;
    const double unexplained = squares - sum * sum / count - slope * moment;
    return {sum / count - slope * middle, std::sqrt(std::max(0.0, unexplained) / (count - 2))};
  }

  int zones_along_;
  Plane sums_;
};

struct Calibration {
  Window window;
  double sigma = std::numeric_limits<double>::infinity();
  double usual_scatter = 0;
};

Calibration calibrate(const Profiles& profiles, int zone_px, Window window) {
  constexpr double outlier = 4;
  const int leeway = std::min(window.reach, zone_px / 2 - window.gap - window.reach);
  std::vector<std::vector<double>> lines;
  std::vector<double> sizes;
  std::vector<double> scatters;
  for (int middle = zone_px / 2; middle < profiles.length_px(); middle += zone_px) {
    for (const int shift : {-leeway, 0, leeway}) {
      lines.emplace_back();
      for (int zone = 0; zone < profiles.zones_along(); ++zone) {
        const std::optional<Step> step = profiles.step_at(middle + shift, zone, window);
        if (!step) continue;
        lines.back().push_back(step->size);
        sizes.push_back(std::abs(step->size));
        scatters.push_back(step->scatter);
      }
    }
  }
  // A window that is mostly covered here would be at the borders too.
  if (2 * sizes.size() < lines.size() * profiles.zones_along()) return {window};
  const double limit = outlier * quantile(sizes, 0.68);
  for (double& size : sizes) size = std::min(size, limit);
  // Mura can err alike all along a line. That does not average out, so it counts as a larger error of each step.
  std::vector<double> along_lines;
  for (std::vector<double>& line : lines) {
    for (double& size : line) size = std::clamp(size, -limit, limit);
    if (!line.empty()) along_lines.push_back(mean(line) * std::sqrt(line.size()));
  }
  return {window, std::max(root_mean_square(sizes), root_mean_square(along_lines)), median(scatters)};
}

// A wide window averages noise away, and a narrow one leaves mura out.
Calibration best_calibration(const Profiles& profiles, int zone_px, double border_px, bool is_flattened) {
  constexpr int fewest_samples = 4;
  const int gap = std::min(static_cast<int>(std::ceil(border_px)), (zone_px / 2 - fewest_samples) / 2);
  Calibration best{{gap, gap + fewest_samples}};
  if (is_flattened) best = calibrate(profiles, zone_px, {gap, zone_px / 2 - gap, false});
  for (const int samples : {fewest_samples, 7, 11, 17, 26, 40}) {
    const Calibration tried = calibrate(profiles, zone_px, {gap, std::min(gap + samples, zone_px / 2 - gap)});
    if (tried.sigma < best.sigma) best = tried;
    if (tried.window.reach < gap + samples) break;
  }

  return best;
}

// A rolling shutter opens and closes later lower down, so the zones where it does are shaded from top to bottom, and
// their upper and lower borders do not stand for the whole zone. This is that error, for each zone.
std::vector<double> shading_errors(const Profiles& downward, BoxGrid grid, int gap) {
  constexpr double outlier = 3;
  constexpr double border_over_measured = 1.2;
  const int zone_px = downward.length_px() / grid.rows;
  std::vector<double> errors;
  for (int row = 0; row < grid.rows; ++row) {
    std::vector<double> rises;
    for (int column = 0; column < grid.columns; ++column)
      rises.push_back(downward.rise_within(row * zone_px, zone_px, column, gap));
    const double vignetting = median(rises);
    for (const double rise : rises) errors.push_back(rise - vignetting);
  }
  const double usual = outlier * robust_deviation(errors);
  for (double& error : errors) error = std::abs(error) > usual ? border_over_measured * std::abs(error) : 0;
  return errors;
}

void add_steps(const Profiles& profiles, const ZoneLayout& layout, bool down, bool is_flattened,
               std::vector<BorderStep>& steps) {
  constexpr double least_sigma = 1e-4;
  const BoxGrid grid = layout.grid;
  const int zones_across = down ? grid.rows : grid.columns;
  const int zone_px = profiles.length_px() / zones_across;
  const Calibration calibration =
      best_calibration(profiles, zone_px, down ? layout.border_px.y : layout.border_px.x, is_flattened);
  if (!std::isfinite(calibration.sigma)) return;
  // A blurred black line that reaches the window is never quite centred in it.
  const double clearance = (calibration.window.gap - black_line_reach * zone_px) / std::max(0.5, layout.blur_px.y);
  const double line_doubt = down && layout.has_black_lines ? 0.1 * std::erfc(clearance / std::sqrt(2.0)) : 0;
  // Beside black lines the window fills the zone, which leaves few lines to learn the error from.
  const double few_lines_margin = down && layout.has_black_lines ? 1.4 : 1;
  const double sigma = std::max(least_sigma, std::hypot(few_lines_margin * calibration.sigma, line_doubt));
  const std::vector<double> shading =
      down ? shading_errors(profiles, grid, calibration.window.gap) : std::vector<double>(grid.count());
  for (int border = 1; border < zones_across; ++border) {
    for (int along = 0; along < profiles.zones_along(); ++along) {
      const std::optional<Step> step = profiles.step_at(border * zone_px, along, calibration.window);
      if (!step) continue;
      const int to_zone = down ? border * grid.columns + along : along * grid.columns + border;
      const double roughness = step->scatter / (2 * calibration.usual_scatter + least_sigma);
      const int from_zone = to_zone - (down ? grid.columns : 1);
      steps.push_back({from_zone, to_zone, step->size,
                       std::hypot(sigma * std::max(1.0, roughness), shading[from_zone], shading[to_zone])});
    }
  }
}

// The places, in pixels, where some grid has a border and the photo has a strong step along most of it.
std::vector<int> strong_lines(const Profiles& profiles, BoxGrid given, int BoxGrid::*zones_across, double blur_px) {
  constexpr double least_step = 0.015;
  constexpr double part_of_strongest = 0.35;
  const int gap = std::clamp(static_cast<int>(std::ceil(2 * blur_px)), 2, 6);
  // A seam on a true border looks like a step from a line close beside it.
  const auto lies_beside_a_border = [&](int line) {
    const double apart_px = std::abs(std::remainder(line, profiles.length_px() / (given.*zones_across)));
    return apart_px > 0 && apart_px < 2 * gap + 9;
  };
  std::vector<std::pair<int, double>> strengths;
  double strongest = 0;
  for (const VideoRate& rate : video_rates) {
    const int zone_px = profiles.length_px() / (rate.grid().*zones_across);
    for (int line = zone_px; line < profiles.length_px(); line += zone_px) {
      if (std::any_of(strengths.begin(), strengths.end(), [&](const auto& known) { return known.first == line; }))
        continue;
      if (lies_beside_a_border(line)) continue;
      std::vector<double> sizes;
      for (int zone = 0; zone < profiles.zones_along(); ++zone) {
        sizes.push_back(std::abs(profiles.step_at(line, zone, {gap, gap + 5}).value_or(Step{}).size));
      }
      strengths.emplace_back(line, median(sizes));
      strongest = std::max(strongest, strengths.back().second);
    }
  }
  std::vector<double> all;
  for (const auto& strength : strengths) all.push_back(strength.second);
  const double threshold = std::max({least_step, part_of_strongest * strongest, 5 * quantile(all, 0.25)});
  std::vector<int> lines;
  for (const auto& [line, strength] : strengths) {
    if (strength > threshold) lines.push_back(line);
  }
  return lines;
}

}  // namespace

LogLight log_light(const Canvas& canvas, const Canvas* flat) {
  constexpr double darkest_code = 8;
  Plane light(canvas_size);
  const cv::Mat result = as_matrix(light);
  cv::max(as_matrix(canvas.codes), darkest_code, result);
  if (flat != nullptr) cv::divide(result, cv::max(as_matrix(flat->codes), darkest_code), result);
  cv::log(result, result);
  result.convertTo(result, CV_32F, photo_gamma);
  return {std::move(light), flat != nullptr};
}

std::vector<BorderStep> border_steps(const LogLight& light, const Canvas& canvas, const ZoneLayout& layout) {
  std::vector<BorderStep> steps;
  for (const bool down : {false, true})
    add_steps(Profiles(light.values, &canvas, layout, down), layout, down, light.is_flattened, steps);
  return steps;
}

std::optional<BoxGrid> contradicting_grid(const LogLight& light, const ZoneLayout& layout) {
  const std::vector<int> upright =
      strong_lines(Profiles(light.values, nullptr, layout, false), layout.grid, &BoxGrid::columns, layout.blur_px.x);
  const std::vector<int> level = layout.has_black_lines ? std::vector<int>{}
                                                        : strong_lines(Profiles(light.values, nullptr, layout, true),
                                                                       layout.grid, &BoxGrid::rows, layout.blur_px.y);
  const auto lines_off = [&](BoxGrid grid) {
    return std::count_if(upright.begin(), upright.end(),
                         [&](int x) { return x % (canvas_size.width / grid.columns) != 0; }) +
           std::count_if(level.begin(), level.end(), [&](int y) { return y % (canvas_size.height / grid.rows) != 0; });
  };
  if (lines_off(layout.grid) < 2) return std::nullopt;
  for (const VideoRate& rate : video_rates) {
    if (lines_off(rate.grid()) == 0) return rate.grid();
  }
  return std::nullopt;
}

}  // namespace screenproof
