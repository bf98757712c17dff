#include "analysis/waveform/flicker/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/checks.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/named_pattern.hpp"

namespace screenproof {
namespace {

// In cd/m2. The luminance is set at the centre, and a panel may be this uneven.
constexpr double outer_luminance_tolerance = 14;

// Each id is kept once, with the worst that any recording gives.
void keep_worse(std::vector<Check>& checks, const Check& check) {
  const auto same = std::find_if(checks.begin(), checks.end(), [&](const Check& kept) { return kept.id == check.id; });
  if (same == checks.end()) return checks.push_back(check);
  *same = worse_of(*same, check);
}

void keep_weaker(std::vector<Premise>& premises, const Premise& premise) {
  const auto same =
      std::find_if(premises.begin(), premises.end(), [&](const Premise& kept) { return kept.id == premise.id; });
  if (same == premises.end()) return premises.push_back(premise);
  *same = weaker_of(*same, premise);
}

Basis judge_pattern(const FlickerMeasurement& measured, const std::optional<FrameRateLimits>& range, bool all_sweeps,
                    FlickerConditions& conditions) {
  const bool is_sweep = all_sweeps || measured.name.is_sweep();
  const std::vector<std::string> named = measured.name.patterns();
  if (!is_sweep && named.empty()) return Basis::stated;
  const PatternFinding finding = find_named_pattern(measured, range, is_sweep);
  keep_weaker(conditions.premises, {"flicker-pattern", finding.basis, finding.message});
  Check check{.id = "frame-rate",
              .status = Status::pass,
              .clause = adaptive_sync_cts.clause("6.3"),
              .message = finding.message};
  if (is_sweep) {
    check.id = "variable-refresh";
    check.clause = adaptive_sync_cts.clause("3.11.1");
  }
  if (finding.basis == Basis::contradicted) {
    check.status = Status::invalid;
  } else if (named.size() > 1) {
    check.status = Status::warn;
    check.message =
        fmt::format("the name of {} gives several tests ({}), so it counts for none of them in a logo claim",
                    measured.file.path, join(named, ", "));
  } else if (finding.basis == Basis::stated) {
    if (!is_sweep) return finding.basis;
    check.status = Status::warn;
  }
  keep_worse(conditions.checks, check);
  return finding.basis;
}

Basis judge_luminance(const FlickerMeasurement& measured, FlickerConditions& conditions) {
  const double wanted = adaptive_sync_cts.gray_to_gray.reference_luminance;
  if (!measured.luminance) {
    keep_weaker(conditions.premises,
                {"flicker-luminance", Basis::stated,
                 fmt::format("The gray is taken to be at {:g} cd/m2, since the probe is not calibrated.", wanted)});
    return Basis::stated;
  }
  double tolerance = outer_luminance_tolerance;
  if (measured.name.at_centre()) tolerance = adaptive_sync_cts.gray_to_gray.reference_tolerance;
  Check check{.id = "luminance",
              .status = Status::pass,
              .value = measured.luminance,
              .unit = "cd/m2",
              .clause = adaptive_sync_cts.clause("6.3.1"),
              .message = fmt::format("{} is at {:.1f} cd/m2", measured.file.path, *measured.luminance)};
  Basis basis = Basis::measured;
  if (std::abs(round_to(*measured.luminance, 1) - wanted) > tolerance) {
    basis = Basis::contradicted;
    check.status = Status::invalid;
    check.message += fmt::format(", outside {:g} to {:g}. Set gray 127 to {:g} cd/m2 at the centre, and record again",
                                 wanted - tolerance, wanted + tolerance, wanted);
  }
  keep_weaker(conditions.premises, {"flicker-luminance", basis, check.message});
  keep_worse(conditions.checks, check);
  return basis;
}

}  // namespace

FlickerConditions judge_flicker_conditions(const std::vector<FlickerMeasurement>& sound,
                                           const std::optional<FrameRateLimits>& range, bool all_sweeps) {
  FlickerConditions conditions;
  std::vector<std::string> left_out;
  for (const FlickerMeasurement& measured : sound) {
    const Basis pattern = judge_pattern(measured, range, all_sweeps, conditions);
    const Basis luminance = judge_luminance(measured, conditions);
    conditions.contradicted.push_back(std::max(pattern, luminance) == Basis::contradicted);
    keep_weaker(conditions.premises,
                {"flicker-dark", Basis::stated,
                 fmt::format("The probe is taken to be linear, and to read {:.4g} in the dark.", measured.dark)});
    if (!measured.caution.empty()) {
      keep_worse(conditions.checks, {.id = "probe",
                                     .status = Status::warn,
                                     .clause = adaptive_sync_cts.clause("3.5"),
                                     .message = measured.file.path + ": " + measured.caution});
    }
    if (!measured.left_out.empty()) left_out.push_back(fmt::format("in {}, {}", measured.file.path, measured.left_out));
  }
  if (!left_out.empty()) {
    conditions.premises.push_back(
        {"flicker-samples", Basis::stated, "What was read is taken to be the light: " + join(left_out, "; ") + "."});
  }
  return conditions;
}

}  // namespace screenproof
