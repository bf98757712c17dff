#include "analysis/photo/jitter/durations.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {
namespace {

// In code values, of the typical zone's. Below it, blur from the neighbours swamps a step.
constexpr double dark_level = 0.55;

class ZoneNetwork {
 public:
  ZoneNetwork(std::span<const BorderStep> steps, const ZoneLevels& levels, BoxGrid grid)
      : levels_(levels), least_lit_code_(dark_level * median(known_values(levels))) {
    for (const BorderStep& step : steps) {
      if (is_lit(step.from_zone) && is_lit(step.to_zone)) links_.push_back(step);
    }
    // Neighbours' mean levels hold the network together where steps are missing. Vignetting is in them, so they
    // count for next to nothing.
    constexpr double level_sigma = 0.2;
    for (int zone = 0; zone < grid.count(); ++zone) {
      for (const int next : {(zone + 1) % grid.columns == 0 ? -1 : zone + 1, zone + grid.columns}) {
        if (next < 0 || next >= grid.count() || !levels[zone] || !levels[next]) continue;
        const double ratio = std::max(1.0, *levels[next]) / std::max(1.0, *levels[zone]);
        links_.push_back({zone, next, photo_gamma * std::log(ratio), level_sigma});
      }
    }
  }

  // The log light of each zone, with the lit ones averaging zero.
  LeastSquares solve() const {
    constexpr int passes = 4;
    constexpr double outlier_sigmas = 2.5;
    std::vector<double> weights(links_.size(), 1);
    for (int pass = 1; pass < passes; ++pass) {
      const std::vector<double> light = system(weights).solve();
      for (std::size_t i = 0; i < links_.size(); ++i) {
        const BorderStep& link = links_[i];
        const double misfit = std::abs(light[link.to_zone] - light[link.from_zone] - link.step) / link.sigma;
        weights[i] = 1 / std::max(1.0, std::pow(misfit / outlier_sigmas, 2));
      }
    }
    return system(weights);
  }

 private:
  bool is_lit(int zone) const { return levels_[zone].value_or(0) > least_lit_code_; }

  LeastSquares system(const std::vector<double>& weights) const {
    constexpr double anchor_weight = 1e6;
    constexpr double loose_weight = 1e-4;
    LeastSquares fit(levels_.size());
    std::vector<double> terms(levels_.size());
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const BorderStep& link = links_[i];
      terms[link.from_zone] = -1;
      terms[link.to_zone] = 1;
      fit.add(terms, link.step, weights[i] / (link.sigma * link.sigma));
      terms[link.from_zone] = terms[link.to_zone] = 0;
    }
    std::vector<double> lit(levels_.size());
    for (std::size_t zone = 0; zone < levels_.size(); ++zone) {
      terms[zone] = 1;
      fit.add(terms, 0, loose_weight);
      terms[zone] = 0;
      lit[zone] = is_lit(static_cast<int>(zone)) ? 1 : 0;
    }
    fit.add(lit, 0, anchor_weight);
    return fit;
  }

  const ZoneLevels& levels_;
  double least_lit_code_;
  std::vector<BorderStep> links_;
};

// The mean, without the one or two zones that stand far out from all the others: where the shutter opened and closed.
double mean_without_shutter(std::vector<double> lights) {
  const double middle = median(lights);
  const auto apart = [&](double light) { return std::abs(light - middle); };
  std::sort(lights.begin(), lights.end(), [&](double a, double b) { return apart(a) < apart(b); });
  const double third_furthest = lights.size() > 2 ? apart(lights[lights.size() - 3]) : apart(lights.back());
  std::erase_if(lights, [&](double light) { return apart(light) > 2 * third_furthest + 1e-9; });
  return mean(lights);
}

}  // namespace

FrameDurations frame_durations(std::span<const BorderStep> steps, const ZoneLevels& levels, BoxGrid grid,
                               Milliseconds nominal) {
  FrameDurations durations(levels.size());
  if (known_values(levels).empty()) return durations;
  const LeastSquares fit = ZoneNetwork(steps, levels, grid).solve();
  const std::vector<double> log_lights = fit.solve();
  const std::vector<double> covariance = fit.covariance();
  std::vector<double> lights;
  for (std::size_t zone = 0; zone < levels.size(); ++zone) {
    if (levels[zone]) lights.push_back(std::exp(log_lights[zone]));
  }
  const Milliseconds per_light = nominal / mean_without_shutter(lights);
  for (std::size_t zone = 0; zone < levels.size(); ++zone) {
    if (!levels[zone]) continue;
    const Milliseconds value = per_light * std::exp(log_lights[zone]);
    durations[zone] = {value, 2 * value * std::sqrt(std::max(0.0, covariance[zone * levels.size() + zone]))};
  }
  return durations;
}

}  // namespace screenproof
