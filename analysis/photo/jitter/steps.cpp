#include "analysis/photo/jitter/steps.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/core.hpp>

#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/common_steps.hpp"
#include "analysis/photo/jitter/reflections.hpp"
#include "analysis/photo/jitter/visible_grid.hpp"
#include "analysis/screen/opencv.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// No step is known better than this, however clean the photo: it is a hundredth of a code value.
constexpr double least_step_sigma = 1.5e-4;
// Fewer samples on each side cannot give a slope.
constexpr int fewest_samples = 3;
// Of the windows that are tried on several lines in each zone.
constexpr int widest_samples = 28;
// More references make a step no surer, since the measured photo's own noise remains.
constexpr std::size_t most_references = 6;

struct FittedStep {
  double size = 0;
  double extra_sigma = 0;  // From references that disagree.
};

// One for each zone along a line.
using LineSteps = std::vector<std::optional<FittedStep>>;

// A narrow window lies between the borders of some references, whose timing then does not matter. A wide one crosses
// borders in all of them. Their timing then counts as its error, of which their median leaves little.
enum class ReferenceUse { free_of_borders, all };

// A window, and its errors on lines where there is no border.
struct CalibratedWindow {
  StepWindow window;
  double own_sigma = 0;   // Of one zone's step.
  double line_sigma = 0;  // Shared by all the zones along a line.
  ReferenceUse use = ReferenceUse::free_of_borders;

  double sigma() const { return std::hypot(own_sigma, line_sigma); }
  // What it does to the durations: an error along a whole line moves all the zones on one side of it.
  double cost(int zones_along) const { return std::hypot(own_sigma, line_sigma * std::sqrt(zones_along)); }
};

// The root mean square, with what lies far out pulled in: an edge that happens to be on a line is not the usual error.
double winsorised_size(std::vector<double> values) {
  constexpr double outlier_sigmas = 3.5;
  for (double& value : values) value = std::abs(value);
  const double limit = outlier_sigmas * quantile(values, 0.68);
  for (double& value : values) value = std::min(value, limit);
  return root_mean_square(values);
}

// Of a wide window that is `shift` from a narrow one: 0 while that is allowed, and then rising toward 1.
double distrust(double shift, double allowed) {
  if (std::abs(shift) <= allowed) return 0;
  return 1 - std::pow(allowed / shift, 2);
}

// Between the two windows, either may be the wrong one.
double blended_sigma(double of_wide, double of_narrow, double shift, double distrust) {
  return std::hypot(std::lerp(of_wide, of_narrow, distrust), 2 * distrust * (1 - distrust) * shift);
}

// Fits the steps across the lines of one direction, less those that the references show, if there are any.
class StepFitter {
 public:
  // With `slope_cancels`, the vignetting is not in the steps, and fits without a slope are tried too.
  StepFitter(const BandProfiles& photo, const ZoneLayout& layout, LineDirection direction,
             std::span<const StepReference> references, bool slope_cancels)
      : photo_(photo), direction_(direction), lines_(LineGrid::of(layout, direction)), references_(references) {
    for (const StepReference& reference : references) {
      reference_lines_.emplace_back();
      if (reference.layout != nullptr) reference_lines_.back() = LineGrid::of(*reference.layout, direction);
    }
    calibrate_windows(slope_cancels);
  }

  // The least error that a window has. Nothing where too much is covered to tell.
  std::optional<double> best_sigma() const {
    if (windows_.empty()) return std::nullopt;
    return windows_.back().sigma();
  }

  // For each zone along the line, by the widest window that the narrower ones bear out. The zones are left open.
  std::vector<std::optional<BorderStep>> steps_on(int line_px) const {
    std::vector<std::optional<BorderStep>> steps(lines_.zones_along);
    for (const CalibratedWindow& calibrated : windows_) {
      widen(steps, fit(line_px, calibrated.window, calibrated.use), calibrated);
    }
    if (!references_.empty() && !windows_.empty()) doubt_reflections(line_px, steps);
    return steps;
  }

 private:
  std::vector<const StepReference*> references_for(int line_px, StepWindow window, ReferenceUse use) const {
    std::vector<const StepReference*> usable;
    for (std::size_t i = 0; i < references_.size() && usable.size() < most_references; ++i) {
      const std::optional<LineGrid>& own = reference_lines_[i];
      if (!own || use == ReferenceUse::all ||
          own->distance_to_border_px(line_px) >= window.reach_px() + own->border_px) {
        usable.push_back(&references_[i]);
      }
    }
    return usable;
  }

  LineSteps fit(int line_px, StepWindow window, ReferenceUse use) const {
    const std::vector<float> own = photo_.steps_across(direction_, line_px, window);
    std::vector<std::vector<float>> versions;
    if (references_.empty()) versions.push_back(own);
    for (const StepReference* reference : references_for(line_px, window, use)) {
      std::vector<float>& left = versions.emplace_back(reference->profiles->steps_across(direction_, line_px, window));
      for (std::size_t band = 0; band < own.size(); ++band) left[band] = own[band] - left[band];
    }
    LineSteps steps;
    std::vector<double> sizes;
    for (const BandRange bands : lines_.bands) {
      sizes.clear();
      for (const std::vector<float>& version : versions) {
        if (const std::optional<double> size = typical_of(version, bands)) sizes.push_back(*size);
      }
      steps.emplace_back();
      if (sizes.empty()) continue;
      steps.back() = {median(sizes), 0};
      if (sizes.size() > 1) steps.back()->extra_sigma = robust_deviation(sizes) / std::sqrt(sizes.size());
    }
    return steps;
  }

  // `trial` is the window as it is tried on the lines `shifts_px` from the middle of each zone.
  std::optional<CalibratedWindow> calibrate(StepWindow trial, std::span<const int> shifts_px, ReferenceUse use) const {
    std::vector<double> line_means;
    std::vector<double> about_means;
    for (int zone = 0; zone < lines_.zones_across; ++zone) {
      for (const int shift_px : shifts_px) {
        std::vector<double> sizes;
        for (const auto& step : fit(zone * lines_.zone_px + lines_.zone_px / 2 + shift_px, trial, use)) {
          if (step) sizes.push_back(step->size);
        }
        if (sizes.size() < 3) continue;
        const auto count = static_cast<double>(sizes.size());
        line_means.push_back((mean(sizes) + median(sizes)) / 2);
        for (const double size : sizes) {
          about_means.push_back((size - line_means.back()) * std::sqrt(count / (count - 1)));
        }
      }
    }
    if (line_means.size() < 2 * shifts_px.size()) return std::nullopt;
    // There are few lines to learn the shared error from, so it is never taken for less than a part of the other.
    const double least_line_part = 1 / std::sqrt(line_means.size());
    const double own = std::max(least_step_sigma, winsorised_size(about_means));
    const double shared_variance = std::pow(winsorised_size(line_means), 2) - own * own / lines_.zones_along;
    return CalibratedWindow{{trial.gap_px, trial.samples, trial.fits_slope},
                            own,
                            std::max(least_line_part * own, std::sqrt(std::max(0.0, shared_variance))),
                            use};
  }

  // A wide window averages noise away, and a narrow one leaves mura out. Keeps those that improve on the one before.
  void calibrate_windows(bool slope_cancels) {
    const int half_px = lines_.zone_px / 2;
    const int gap_px = std::min(static_cast<int>(std::ceil(lines_.border_px)), (half_px - fewest_samples) / 2);
    const auto consider = [&](StepWindow trial, std::span<const int> shifts_px, ReferenceUse use) {
      for (const bool fits_slope : {true, false}) {
        trial.fits_slope = fits_slope;
        const std::optional<CalibratedWindow> tried = calibrate(trial, shifts_px, use);
        if (tried && (windows_.empty() || tried->cost(lines_.zones_along) < windows_.back().cost(lines_.zones_along))) {
          windows_.push_back(*tried);
        }
        if (!slope_cancels) break;
      }
    };
    for (const int samples : {fewest_samples, 5, 8, 12, 18, widest_samples}) {
      const StepWindow window{gap_px, std::min(samples, half_px - 2 * gap_px)};
      const int leeway_px = std::min(window.reach_px(), half_px - gap_px - window.reach_px());
      consider(window, std::array{-leeway_px, 0, leeway_px}, ReferenceUse::free_of_borders);
      if (window.samples < samples) break;
    }
    const ReferenceUse wide_use = use_for_wide_windows();
    if (wide_use == ReferenceUse::all) consider({gap_px, half_px - 2 * gap_px}, std::array{0}, wide_use);
    // A window of two whole zones has to be tried across their borders, which it skips. Uneven frames then count as its
    // error, so it is chosen only where they are even to within that.
    consider({gap_px, lines_.zone_px - 2 * gap_px, true, 2 * gap_px}, std::array{0}, wide_use);
    // Where the error still falls at half a zone, and needs no slope, it is noise. Whole zones then have less of it,
    // however uneven the frames are. They keep the error that was measured.
    if (windows_.empty()) return;
    CalibratedWindow whole = windows_.back();
    if (whole.window.fits_slope || whole.window.samples < std::min(widest_samples, half_px - 2 * gap_px)) return;
    if (whole.window.skipped > 0) return;
    whole.window.samples = lines_.zone_px - 2 * gap_px;
    whole.use = wide_use;
    windows_.push_back(whole);
  }

  // A reference's black lines are no part of the panel, so no window may cross them.
  ReferenceUse use_for_wide_windows() const {
    const bool has_set = std::ranges::any_of(references_, [](const StepReference& one) { return one.layout; });
    const bool has_lines = std::ranges::any_of(
        references_, [](const StepReference& one) { return one.layout != nullptr && one.layout->has_black_lines; });
    if (!has_set || (has_lines && direction_ == LineDirection::level)) return ReferenceUse::free_of_borders;
    return ReferenceUse::all;
  }

  // Moves each step to what a wider window gives, unless the two are further apart than the narrower one's error: then
  // an edge, or the falloff at the screen's rim, lies in the wider one. That is tested along the whole line first,
  // where a small shift is plain, and then in each zone.
  void widen(std::vector<std::optional<BorderStep>>& steps, const LineSteps& wider,
             const CalibratedWindow& errors) const {
    constexpr double line_agreement_sigmas = 2.3;
    constexpr double zone_agreement_sigmas = 3;
    std::vector<double> shifts;
    std::vector<double> sigmas;
    for (std::size_t along = 0; along < steps.size(); ++along) {
      if (!steps[along] || !wider[along]) continue;
      shifts.push_back(wider[along]->size - steps[along]->step);
      sigmas.push_back(std::hypot(steps[along]->line_sigma, steps[along]->sigma / std::sqrt(steps.size())));
    }
    double line_shift = 0;
    double line_distrust = 0;
    if (!shifts.empty()) {
      line_shift = median(shifts);
      line_distrust = distrust(line_shift, line_agreement_sigmas * median(sigmas));
    }
    for (std::size_t along = 0; along < steps.size(); ++along) {
      if (!wider[along]) continue;
      BorderStep step{.step = wider[along]->size,
                      .sigma = std::hypot(errors.own_sigma, wider[along]->extra_sigma),
                      .line_sigma = errors.line_sigma,
                      .is_flattened = !references_.empty()};
      if (const std::optional<BorderStep>& narrow = steps[along]) {
        const double zone_shift = step.step - narrow->step - line_shift;
        const double zone_distrust = distrust(zone_shift, zone_agreement_sigmas * narrow->sigma);
        step.step -= line_distrust * line_shift + zone_distrust * zone_shift;
        step.line_sigma = blended_sigma(step.line_sigma, median(sigmas), line_shift, line_distrust);
        step.sigma = blended_sigma(step.sigma, narrow->sigma, zone_shift, zone_distrust);
      }
      steps[along] = step;
    }
  }

  // A panel's fixed step runs along the whole line, and is the same at every rate. One along part of it may be the edge
  // of a reflection, which grows with the rate as the boxes get dimmer, so the references show the wrong amount of it.
  void doubt_reflections(int line_px, std::vector<std::optional<BorderStep>>& steps) const {
    const StepWindow window{windows_.front().window.gap_px, windows_.front().window.samples, false};
    const std::vector<const StepReference*> usable = references_for(line_px, window, ReferenceUse::free_of_borders);
    if (usable.empty()) return;
    const std::vector<float> fixed =
        usable[0]->profiles->steps_across(direction_, line_px, {window.gap_px, window.samples + 2, true});
    std::vector<double> sizes;
    for (const BandRange bands : lines_.bands) sizes.push_back(typical_of(fixed, bands).value_or(0));
    const double along_all =
        *std::min_element(sizes.begin(), sizes.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    // Less than this is noise and smooth mura.
    constexpr double least_edge = 0.01;
    for (std::size_t along = 0; along < steps.size(); ++along) {
      const double edge = std::abs(sizes[along] - along_all);
      if (!steps[along] || edge < least_edge) continue;
      steps[along]->sigma = std::hypot(steps[along]->sigma, edge * (usable[0]->room_light_ratio - 1));
    }
  }

  const BandProfiles& photo_;
  LineDirection direction_;
  LineGrid lines_;
  std::span<const StepReference> references_;
  std::vector<std::optional<LineGrid>> reference_lines_;
  std::vector<CalibratedWindow> windows_;  // From narrow to best.
};

// A blurred black line that reaches the window is never quite centred in it.
double black_line_sigma(const ZoneLayout& layout) {
  constexpr double off_centre_effect = 0.1;
  const LineGrid lines = LineGrid::of(layout, LineDirection::level);
  const double gap_px = std::min<double>(std::ceil(lines.border_px), (lines.zone_px / 2.0 - fewest_samples) / 2);
  const double clearance_sigmas = (gap_px - black_line_reach * lines.zone_px) / std::max(0.5, lines.blur_px);
  return off_centre_effect * std::erfc(clearance_sigmas / std::sqrt(2.0));
}

void add_steps(const BandProfiles& photo, const ZoneLayout& layout, LineDirection direction,
               std::span<const StepReference> references, bool is_difference, std::vector<BorderStep>& steps) {
  // References that add more error than this, by noise or by a pattern of their own, do more harm than good.
  constexpr double most_added_error = 3;
  const StepFitter alone(photo, layout, direction, {}, is_difference);
  std::optional<StepFitter> flattened;
  if (!references.empty()) flattened.emplace(photo, layout, direction, references, true);
  if (flattened && alone.best_sigma() && flattened->best_sigma() > most_added_error * *alone.best_sigma()) {
    flattened.reset();
  }
  const LineGrid lines = LineGrid::of(layout, direction);
  const bool is_level = direction == LineDirection::level;
  const int columns = layout.grid.columns;
  for (int border = 1; border < lines.zones_across; ++border) {
    const std::vector<std::optional<BorderStep>> plain = alone.steps_on(border * lines.zone_px);
    std::vector<std::optional<BorderStep>> better(lines.zones_along);
    if (flattened) better = flattened->steps_on(border * lines.zone_px);
    for (int along = 0; along < lines.zones_along; ++along) {
      std::optional<BorderStep> step = better[along];
      if (!step) step = plain[along];
      if (!step) continue;
      if (is_level) {
        step->to_zone = border * columns + along;
        step->from_zone = step->to_zone - columns;
      } else {
        step->to_zone = along * columns + border;
        step->from_zone = step->to_zone - 1;
      }
      if (is_level && layout.has_black_lines) step->line_sigma = std::hypot(step->line_sigma, black_line_sigma(layout));
      steps.push_back(*step);
    }
  }
}

std::vector<BorderStep> steps_of(const BandProfiles& photo, const ZoneLayout& layout,
                                 std::span<const StepReference> references, bool is_difference) {
  std::vector<BorderStep> steps;
  for (const LineDirection direction : line_directions) {
    add_steps(photo, layout, direction, references, is_difference, steps);
  }
  if (!references.empty()) remove_steps_common_to_rates(layout, references, steps);
  return steps;
}

}  // namespace

LogLight log_light(const Canvas& canvas, const Canvas* flat) {
  constexpr double noise_floor_code = 8;
  // Black boxes are lifted to this part of the mean code value, since the logarithm of their noise would look like
  // edges.
  constexpr double darkest_part = 0.45;
  const double darkest_code = std::max(noise_floor_code, darkest_part * cv::mean(as_matrix(canvas.codes))[0]);
  Plane light(canvas_size);
  const cv::Mat result = as_matrix(light);
  cv::max(as_matrix(canvas.codes), darkest_code, result);
  if (flat != nullptr) cv::divide(result, cv::max(as_matrix(flat->codes), noise_floor_code), result);
  cv::log(result, result);
  result.convertTo(result, CV_32F, adaptive_sync_cts.photos.gamma);
  return {std::move(light), flat != nullptr};
}

std::array<std::vector<BorderStep>, 2> pair_border_steps(const BandProfiles& a, const BandProfiles& b,
                                                         const ZoneLayout& layout,
                                                         std::span<const StepReference> references) {
  std::vector<BorderStep> means;
  std::vector<BorderStep> changes;
  for_each_in_parallel(2, [&](std::size_t part) {
    if (part == 0) {
      changes = steps_of(BandProfiles::difference(b, a), layout, {}, true);
      return;
    }
    BandProfiles mean = BandProfiles::mean(a, b);
    // References have the same steps, and take them out better.
    if (references.empty()) mean.remove_steps_inside_zones(layout);
    means = steps_of(mean, layout, references, false);
    // The edges of source drivers are no reflection, and must not weaken the steps between rows.
    if (!references.empty()) mean.remove_steps_inside_zones(layout);
    if (const auto reflection = find_reflection(mean, layout)) doubt_steps_near(*reflection, layout.grid, means);
  });
  std::array<std::vector<BorderStep>, 2> steps;
  for (BorderStep step : means) {
    const auto change = std::find_if(changes.begin(), changes.end(), [&](const BorderStep& other) {
      return other.from_zone == step.from_zone && other.to_zone == step.to_zone;
    });
    if (change == changes.end()) continue;
    step.sigma = std::hypot(step.sigma, change->sigma / 2);
    step.line_sigma = std::hypot(step.line_sigma, change->line_sigma / 2);
    steps[0].emplace_back(step).step -= change->step / 2;
    steps[1].emplace_back(step).step += change->step / 2;
  }
  return steps;
}

std::vector<BorderStep> border_steps(const LogLight& light, const Canvas& canvas, const ZoneLayout& layout) {
  std::vector<BorderStep> steps = steps_of(BandProfiles(light.values, &canvas, layout), layout, {}, light.is_flattened);
  for (BorderStep& step : steps) step.is_flattened = light.is_flattened;
  return steps;
}

std::optional<BoxGrid> contradicting_grid(const LogLight& light, const ZoneLayout& layout) {
  return grid_in_photo(BandProfiles(light.values, nullptr, layout), layout).other;
}

}  // namespace screenproof
