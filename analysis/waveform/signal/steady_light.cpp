#include "analysis/waveform/signal/steady_light.hpp"

#include <fmt/core.h>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"

namespace screenproof {
namespace {

namespace steady_limits {
// Keeps the brief dip that marks each frame.
constexpr double working_rate_hz = 4000;
// A recorder may stop a few samples short.
constexpr double duration_allowance = 0.995;
}  // namespace steady_limits

}  // namespace

SteadyLight steady_light(const Waveform& waveform, double dark, double least_rate_hz, Seconds least_duration) {
  if (!waveform.takes.empty())
    return {.problem = "an OSRTT file holds short takes, and this test needs one unbroken recording"};
  SteadyLight light{.problem = recording_problem(waveform, least_rate_hz, dark)};
  if (light.problem.empty() && waveform.duration() < steady_limits::duration_allowance * least_duration) {
    light.problem = fmt::format("the recording lasts {:.3g} s, and this test needs at least {:g} s. Record for longer",
                                waveform.duration().count(), least_duration.count());
  }
  if (!light.problem.empty()) return light;
  light.trace = decimate(waveform.samples, waveform.sample_rate_hz, steady_limits::working_rate_hz);
  const double polarity = mean(light.trace.values) < dark ? -1 : 1;
  for (double& value : light.trace.values) value = polarity * (value - dark);
  light.problem = dc_level_problem(light.trace.values);
  return light;
}

}  // namespace screenproof
