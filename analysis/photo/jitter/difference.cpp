#include "analysis/photo/jitter/difference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// The median where most zones agree with it. The mean alone would pass two of clause 9.6's failing examples.
double common_gain(const ZoneLevels& a, const ZoneLevels& b) {
  constexpr double agreement_codes = 0.5;
  constexpr double dark_part = 0.5;
  const double least_code = std::max(1.0, dark_part * median(known_values(a)));
  std::vector<double> log_ratios;
  std::vector<double> levels;
  for (std::size_t zone = 0; zone < a.size(); ++zone) {
    if (a[zone].value_or(0) < least_code || b[zone].value_or(0) < least_code) continue;
    log_ratios.push_back(std::log(*b[zone] / *a[zone]));
    levels.push_back(*a[zone]);
  }
  if (log_ratios.empty()) return 1;
  const double middle = median(log_ratios);
  std::size_t agreeing = 0;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (std::abs(log_ratios[i] - middle) * levels[i] <= agreement_codes) ++agreeing;
  }
  if (2 * agreeing > levels.size()) return std::exp(middle);
  return std::exp(mean(log_ratios));
}

std::string zones_with_verb(std::size_t count, std::string_view singular, std::string_view plural) {
  if (count == 1) return fmt::format("1 zone {}", singular);
  return fmt::format("{} zones {}", count, plural);
}

}  // namespace

ZoneDifferences zone_differences(const ZoneLevels& a, const ZoneLevels& b) {
  ZoneDifferences differences{common_gain(a, b)};
  // Split evenly, so that swapping the photos only changes the signs.
  const double half_gain = std::sqrt(differences.gain);
  for (std::size_t zone = 0; zone < a.size(); ++zone) {
    differences.deltas.emplace_back();
    if (a[zone] && b[zone]) differences.deltas.back() = *b[zone] / half_gain - *a[zone] * half_gain;
  }
  return differences;
}

std::vector<int> zones_at_limit(const ZoneDifferences& differences, int limit) {
  std::vector<int> zones;
  for (std::size_t zone = 0; zone < differences.deltas.size(); ++zone) {
    if (std::abs(std::lround(differences.deltas[zone].value_or(0))) >= limit) zones.push_back(static_cast<int>(zone));
  }
  return zones;
}

std::vector<Check> difference_checks(const ZoneDifferences& differences, int limit) {
  constexpr double nearly_rounds_up = 0.6;
  std::vector<double> sizes;
  for (const std::optional<double>& delta : differences.deltas) sizes.push_back(std::abs(delta.value_or(0)));
  std::sort(sizes.rbegin(), sizes.rend());
  const double deciding = sizes.at(adaptive_sync_cts.jitter.zones_allowed_over_limit);
  const std::size_t reaching = zones_at_limit(differences, limit).size();
  const auto hidden =
      static_cast<std::size_t>(std::count(differences.deltas.begin(), differences.deltas.end(), std::nullopt));
  std::string message =
      fmt::format("{} the limit, and {} are allowed to", zones_with_verb(reaching, "reaches", "reach"),
                  adaptive_sync_cts.jitter.zones_allowed_over_limit);
  if (hidden > 0) message += fmt::format(". {} hidden", zones_with_verb(hidden, "is", "are"));

  Status status = Status::pass;
  if (reaching > adaptive_sync_cts.jitter.zones_allowed_over_limit) status = Status::fail;
  std::vector<Check> checks{{.id = "difference",
                             .status = status,
                             .value = round_to(deciding, 2),
                             .limit = limit,
                             .unit = "code values",
                             .clause = adaptive_sync_cts.clause("Table 9-2"),
                             .message = message}};
  if (deciding > limit - nearly_rounds_up && deciding < limit) {
    checks.push_back(
        {.id = "rounding",
         .status = Status::warn,
         .clause = adaptive_sync_cts.clause("clause 9.5 step 10"),
         .message = fmt::format(
             "the verdict hangs on rounding {:.2f} to {}, as an editor would. Take another pair to confirm it",
             deciding, std::lround(deciding))});
  }
  return checks;
}

}  // namespace screenproof
