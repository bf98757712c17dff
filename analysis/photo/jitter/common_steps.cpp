#include "analysis/photo/jitter/common_steps.hpp"

#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {

void remove_steps_common_to_rates(const ZoneLayout& layout, std::span<const StepReference> references,
                                  std::vector<BorderStep>& steps) {
  constexpr double least_rate_ratio = 1.5;
  constexpr double agreement = 0.25;
  const LineGrid lines = LineGrid::of(layout, LineDirection::upright);
  const StepWindow window{static_cast<int>(std::ceil(lines.border_px)), 8};
  for (int border = 1; border < lines.zones_across; ++border) {
    const auto is_open_on_line = [&](const BorderStep& step) {
      return !step.is_flattened && step.to_zone == step.from_zone + 1 && step.to_zone % lines.zones_across == border;
    };
    std::vector<double> own;
    for (const BorderStep& step : steps) {
      if (is_open_on_line(step)) own.push_back(step.step);
    }
    std::vector<double> others;
    for (const StepReference& reference : references) {
      if (own.empty() || std::abs(std::log(reference.room_light_ratio)) < std::log(least_rate_ratio)) continue;
      const std::vector<float> sizes =
          reference.profiles->steps_across(LineDirection::upright, border * lines.zone_px, window);
      if (const auto size = typical_of(sizes, {0, static_cast<int>(sizes.size())})) others.push_back(*size);
    }
    if (others.empty() || !(std::abs(median(others) / median(own) - 1) < agreement)) continue;
    for (BorderStep& step : steps) {
      if (!is_open_on_line(step)) continue;
      step.step -= median(others);
      step.line_sigma = std::hypot(step.line_sigma, robust_deviation(others));
      step.is_flattened = true;
    }
  }
}

}  // namespace screenproof
