#include "analysis/photo/jitter/durations.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// In code values, of the typical zone's. Below it, blur from the neighbours swamps a step.
constexpr double dark_level = 0.55;

struct ZoneLogLights {
  std::vector<double> values;
  std::vector<double> sigmas;
  std::vector<double> sigmas_to_next;
};

// The unknowns are the log light of each zone, and then the error that all steps along each line share.
class ZoneNetwork {
 public:
  ZoneNetwork(std::span<const BorderStep> steps, const ZoneLevels& levels, BoxGrid grid)
      : levels_(levels), grid_(grid), least_lit_code_(dark_level * quantile(known_values(levels), 0.6)) {
    for (const BorderStep& step : steps) {
      if (is_lit(step.from_zone) && is_lit(step.to_zone)) steps_.push_back(step);
    }
  }

  // With the lit zones averaging zero.
  ZoneLogLights solve() {
    constexpr int passes = 5;
    // The first pass starts from even frames, so that of two readings which fit alike, the one that blames the display
    // less is taken.
    std::vector<double> solution(unknowns());
    for (int pass = 1; pass < passes; ++pass) solution = system(solution).solve();
    doubt_lines_that_misfit(solution);
    solution = system(solution).solve();
    const LeastSquares fit = system(solution);
    solution = fit.solve();
    const std::vector<double> covariance = fit.covariance();
    const double widening = misfit_widening(solution);
    ZoneLogLights lights;
    for (std::size_t zone = 0; zone < levels_.size(); ++zone) {
      lights.values.push_back(solution[zone]);
      const auto at = [&](std::size_t row, std::size_t column) { return covariance[row * unknowns() + column]; };
      const double variance_to_next = at(zone, zone) + at(zone + 1, zone + 1) - 2 * at(zone, zone + 1);
      lights.sigmas.push_back(widening * std::sqrt(std::max(0.0, at(zone, zone))));
      lights.sigmas_to_next.push_back(widening * std::sqrt(std::max(0.0, variance_to_next)));
    }
    return lights;
  }

 private:
  static constexpr double outlier_sigmas = 2.5;

  bool is_lit(int zone) const { return levels_[zone].value_or(0) > least_lit_code_; }
  std::size_t unknowns() const { return levels_.size() + grid_.columns + grid_.rows; }

  std::size_t line_of(const BorderStep& step) const {
    if (step.to_zone - step.from_zone == 1) return levels_.size() + step.to_zone % grid_.columns;
    return levels_.size() + grid_.columns + step.to_zone / grid_.columns;
  }

  // In sigmas. A line's unknown is in units of its own sigma.
  double misfit(const BorderStep& step, const std::vector<double>& solution) const {
    const double explained =
        solution[step.to_zone] - solution[step.from_zone] + step.line_sigma * solution[line_of(step)];
    return std::abs(explained - step.step) / step.sigma;
  }

  // Where most steps along a line contradict those across it, their errors come in runs, as from a band of light beside
  // the line. Those do not average out, so the whole line is as unsure as they scatter.
  void doubt_lines_that_misfit(const std::vector<double>& solution) {
    constexpr double sigmas_per_median = 1.48;
    constexpr double least_misfit_sigmas = 1.5;  // Noise alone seldom leaves a line this far off.
    std::vector<std::vector<double>> misfits(unknowns());
    for (const BorderStep& step : steps_) misfits[line_of(step)].push_back(misfit(step, solution));
    for (BorderStep& step : steps_) {
      const double usual_sigmas = sigmas_per_median * median(misfits[line_of(step)]);
      if (usual_sigmas < least_misfit_sigmas) continue;
      step.line_sigma = std::max(step.line_sigma, step.sigma * std::sqrt(usual_sigmas * usual_sigmas - 1));
    }
  }

  double misfit_widening(const std::vector<double>& solution) const {
    double squares = 0;
    for (const BorderStep& step : steps_) squares += std::pow(std::min(outlier_sigmas, misfit(step, solution)), 2);
    const double corners = static_cast<double>(steps_.size()) - static_cast<double>(levels_.size()) + 1;
    return std::sqrt(std::max(1.0, squares / std::max(4.0, corners)));
  }

  // Neighbours' mean levels hold the network together where steps are missing. Vignetting is in them, so they count
  // for next to nothing.
  void add_levels(LeastSquares& fit) const {
    constexpr double level_sigma = 0.2;
    std::vector<double> terms(unknowns());
    for (int zone = 0; zone < grid_.count(); ++zone) {
      int to_the_right = zone + 1;
      if (to_the_right % grid_.columns == 0) to_the_right = -1;
      for (const int next : {to_the_right, zone + grid_.columns}) {
        if (next < 0 || next >= grid_.count() || !levels_[zone] || !levels_[next]) continue;
        terms[zone] = -1;
        terms[next] = 1;
        const double ratio = std::max(1.0, *levels_[next]) / std::max(1.0, *levels_[zone]);
        fit.add(terms, adaptive_sync_cts.photos.gamma * std::log(ratio), 1 / (level_sigma * level_sigma));
        terms[zone] = terms[next] = 0;
      }
    }
  }

  // Steps that are far from `before` count for less.
  LeastSquares system(const std::vector<double>& before) const {
    constexpr double anchor_weight = 1e6;
    constexpr double loose_weight = 1e-4;
    LeastSquares fit(unknowns());
    std::vector<double> terms(unknowns());
    for (const BorderStep& step : steps_) {
      terms[step.from_zone] = -1;
      terms[step.to_zone] = 1;
      terms[line_of(step)] = step.line_sigma;
      const double sigma = step.sigma * std::max(1.0, misfit(step, before) / outlier_sigmas);
      fit.add(terms, step.step, 1 / (sigma * sigma));
      terms[step.from_zone] = terms[step.to_zone] = terms[line_of(step)] = 0;
    }
    add_levels(fit);
    std::vector<double> lit(unknowns());
    for (std::size_t unknown = 0; unknown < unknowns(); ++unknown) {
      const bool is_zone = unknown < levels_.size();
      terms[unknown] = 1;
      fit.add(terms, 0, is_zone ? loose_weight : 1);
      terms[unknown] = 0;
      if (is_zone && is_lit(static_cast<int>(unknown))) lit[unknown] = 1;
    }
    fit.add(lit, 0, anchor_weight);
    return fit;
  }

  const ZoneLevels& levels_;
  BoxGrid grid_;
  double least_lit_code_;
  std::vector<BorderStep> steps_;
};

// The mean, without the one or two zones that stand far out from all the others: where the shutter opened and closed.
double mean_without_shutter(std::vector<double> lights) {
  const double middle = median(lights);
  const auto apart = [&](double light) { return std::abs(light - middle); };
  std::sort(lights.begin(), lights.end(), [&](double a, double b) { return apart(a) < apart(b); });
  double third_furthest = apart(lights.back());
  if (lights.size() > 2) third_furthest = apart(lights[lights.size() - 3]);
  std::erase_if(lights, [&](double light) { return apart(light) > 2 * third_furthest + 1e-9; });
  return mean(lights);
}

}  // namespace

FrameDurations frame_durations(std::span<const BorderStep> steps, const ZoneLevels& levels, BoxGrid grid,
                               Milliseconds nominal) {
  FrameDurations durations(levels.size());
  if (known_values(levels).empty()) return durations;
  const ZoneLogLights lights = ZoneNetwork(steps, levels, grid).solve();
  for (std::size_t zone = 0; zone < levels.size(); ++zone) {
    const Milliseconds value = nominal * std::exp(lights.values[zone]);
    if (!levels[zone]) continue;
    durations[zone] = {value, 2 * value * lights.sigmas[zone]};
    if ((zone + 1) % grid.columns == 0 || !levels[zone + 1]) continue;
    durations[zone]->uncertainty_to_next = 2 * value * lights.sigmas_to_next[zone];
  }
  return scaled_to_nominal(std::move(durations), nominal);
}

FrameDurations scaled_to_nominal(FrameDurations durations, Milliseconds nominal) {
  std::vector<double> values_ms;
  for (const std::optional<FrameDuration>& duration : durations) {
    if (duration) values_ms.push_back(duration->value.count());
  }
  if (values_ms.empty()) return durations;
  const double scale = nominal.count() / mean_without_shutter(values_ms);
  for (std::optional<FrameDuration>& duration : durations) {
    if (!duration) continue;
    duration->value *= scale;
    duration->uncertainty *= scale;
    if (duration->uncertainty_to_next) *duration->uncertainty_to_next *= scale;
  }
  return durations;
}

}  // namespace screenproof
