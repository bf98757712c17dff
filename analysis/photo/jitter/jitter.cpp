#include "analysis/photo/jitter/jitter.hpp"

#include <fmt/core.h>

#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/jitter_set.hpp"
#include "analysis/photo/photo_facts.hpp"

namespace screenproof {
namespace {

Value jitter_zone_fields(const std::optional<JitterZone>& zone) {
  if (!zone) return Value::Object{{"delta", {}}, {"duration_ms", {}}, {"uncertainty_ms", {}}};
  const auto both = [](const std::array<Milliseconds, 2>& times) {
    return Value::Array{round_to(times[0].count(), 3), round_to(times[1].count(), 3)};
  };
  // Adding zero turns a negative zero into a plain one.
  return Value::Object{{"delta", round_to(zone->delta_codes, 2) + 0.0},
                       {"duration_ms", both(zone->duration)},
                       {"uncertainty_ms", both(zone->uncertainty)}};
}

}  // namespace

JitterOutcome jitter_outcome(const Path& a, const Path& b, const JitterOptions& options) {
  const JitterSet set({{a, b, options.rate, options.corners, options.flat}},
                      {options.aspect, options.difference_only, options.with_pictures});
  return set.outcome(0);
}

Result jitter_result(JitterOutcome outcome) {
  const VideoRate& rate = outcome.rate;
  Result result = photo_test_result("jitter", fmt::format("Jitter at {} fps", rate.name), outcome.findings);
  if (outcome.difference_only) result.message = difference_only_note;
  if (outcome.flat) result.inputs.push_back(*outcome.flat);
  result.figures = std::move(outcome.figures);

  Value gain;
  if (outcome.gain) gain = round_to(*outcome.gain, 4);
  Value::Array photos;
  for (const PhotoRecord& photo : outcome.findings.photos) photos.push_back(recorded_facts(photo));
  Value::Array zones;
  for (const std::optional<JitterZone>& zone : outcome.zones) zones.push_back(jitter_zone_fields(zone));
  result.fields = Value::Object{{"rate", round_to(rate.hz(), 3)},
                                {"columns", rate.grid().columns},
                                {"rows", rate.grid().rows},
                                {"gain", gain},
                                {"recommended_iso", outcome.findings.recommended_iso},
                                {"photos", std::move(photos)},
                                {"zones", std::move(zones)}};
  return result;
}

Result judge_jitter(const Path& a, const Path& b, const JitterOptions& options) {
  return jitter_result(jitter_outcome(a, b, options));
}

}  // namespace screenproof
