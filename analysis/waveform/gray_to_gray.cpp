#include "analysis/waveform/gray_to_gray.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/waveform/edge.hpp"
#include "analysis/waveform/repeats.hpp"

namespace screenproof {
namespace {

constexpr double assumed_gamma = 2.2;

struct Evidence {
  std::vector<GrayRecording> recordings;
  GraySteps found;
  std::vector<Ripple> ripples;  // One for each recording.
};

std::string problem_with(const std::vector<GrayRecording>& recordings) {
  std::vector<std::string> problems;
  std::set<std::string> hashes;
  for (const GrayRecording& recording : recordings) {
    std::string problem = recording.problem;
    if (recording.unit != recordings[0].unit)
      problem = "its unit differs from that of " + recordings[0].file.path + ". Record all alike";
    if (!recording.file.sha256.empty() && !hashes.insert(recording.file.sha256).second) {
      problem = "it repeats another file, and would count twice. Leave it out";
    }
    if (!problem.empty()) problems.push_back(recording.file.path + ": " + problem);
  }
  return join(problems, "; ");
}

std::vector<Ripple> ripples_of(const Evidence& evidence) {
  std::vector<std::vector<SampleSpan>> plateaus(evidence.recordings.size());
  for (const GrayStep& found : evidence.found.steps) {
    plateaus[found.recording].push_back(found.step.after);
    // In a file with a single step, the ripple may show only before it.
    if (evidence.recordings[found.recording].holds.size() == 2) plateaus[found.recording].push_back(found.step.before);
  }
  std::vector<Ripple> ripples;
  for (std::size_t i = 0; i < plateaus.size(); ++i)
    ripples.push_back(find_ripple(evidence.recordings[i].trace, plateaus[i]));
  return ripples;
}

// Nothing if the transition does not occur. Repeats at another sample rate than the first cannot be averaged with it.
std::optional<AveragedStep> averaged_transition(const Evidence& evidence, std::size_t from, std::size_t to) {
  constexpr double rate_tolerance = 0.02;
  std::vector<Progress> repeats;
  double rate_hz = 0;
  for (const GrayStep& found : evidence.found.steps) {
    if (found.from != from || found.to != to ||
        (found.step.to_level - found.step.from_level) * (to > from ? 1 : -1) <= 0)
      continue;
    const Trace& trace = evidence.recordings[found.recording].trace;
    if (repeats.empty()) rate_hz = trace.rate_hz;
    if (std::abs(trace.rate_hz / rate_hz - 1) > rate_tolerance) continue;
    repeats.push_back(
        step_progress(trace, evidence.ripples[found.recording], found.step, evidence.found.levels[0].value_or(0)));
  }
  return repeats.empty() ? std::nullopt : std::optional(average_repeats(repeats, rate_hz));
}

std::vector<Point> plotted_trace(const AveragedStep& averaged, EdgeTimes times) {
  constexpr std::size_t plotted_points = 120;
  const Trace& progress = averaged.progress;
  const double shown = std::max(4 * times.length(), static_cast<double>(progress.samples_in(Milliseconds(20))));
  const auto first = static_cast<std::size_t>(std::max(0.0, times.at_10_percent - shown / 6));
  const auto end =
      std::min(progress.values.size(), static_cast<std::size_t>(std::max(0.0, times.at_10_percent) + shown));
  const double sample_ms = 1000 / progress.rate_hz;
  std::vector<Point> points =
      plot_points(std::span(progress.values).subspan(first, end - first),
                  (static_cast<double>(first) - times.at_10_percent) * sample_ms, sample_ms, plotted_points);
  for (Point& point : points) point.y *= 100;
  return points;
}

GrayTransition measure_transition(const AveragedStep& averaged, std::size_t from, std::size_t to,
                                  const GrayToGray& whole) {
  const EdgeTimes times = time_edge(averaged.progress.values, averaged.middle);
  const Overshoot overshoot = find_overshoot(averaged.calm_progress, averaged.middle);
  // Figure 7-3 for a calibrated probe, and Figure 7-4 for any other.
  const auto luminance = [&](std::size_t level) {
    const double fitted = gray_luminance(gray_to_gray_codes[level], whole.gamma.value_or(assumed_gamma));
    return whole.calibrated ? whole.levels[level].value_or(fitted) : fitted;
  };
  const auto delta_pq = [&](double share) {
    return std::abs(ten_bit_pq(luminance(to) + share * (luminance(to) - luminance(from))) - ten_bit_pq(luminance(to)));
  };
  return {.from = from,
          .to = to,
          .time = averaged.progress.time_of(std::max(times.length(), 1.0)),
          .below_resolution = times.length() < resolvable_samples,
          .overshoot_percent = 100 * overshoot.size,
          .delta_pq = delta_pq(overshoot.size),
          .delta_pq_noise = delta_pq(overshoot.noise),
          .brief_delta_pq_noise = delta_pq(overshoot.brief_noise),
          .repeats = averaged.used,
          .spoiled = averaged.spoiled,
          .trace = plotted_trace(averaged, times)};
}

}  // namespace

std::string GrayTransition::id() const {
  return fmt::format("{}-{}", gray_to_gray_codes.at(from), gray_to_gray_codes.at(to));
}

GrayToGray measure_gray_to_gray(std::vector<GrayRecording> recordings, const GrayToGrayOptions& options) {
  GrayToGray measured{.calibrated = options.calibrated, .problem = problem_with(recordings)};
  for (const GrayRecording& recording : recordings) {
    measured.inputs.push_back(recording.file);
    measured.simulated |= recording.simulated;
    measured.calibrated |= recording.is_luminance;
  }
  if (!measured.problem.empty()) return measured;
  Evidence evidence{.recordings = std::move(recordings)};
  evidence.found = find_gray_steps(evidence.recordings, measured.calibrated);
  measured.problem = evidence.found.problem;
  measured.lacks_levels = evidence.found.lacks_levels;
  if (!measured.problem.empty()) return measured;

  measured.levels = evidence.found.levels;
  measured.gamma = fit_gamma(measured.levels);
  measured.usual_hold = evidence.found.usual_hold;
  evidence.ripples = ripples_of(evidence);
  for (std::size_t i = 0; i < evidence.ripples.size() && !measured.ripple_hz; ++i) {
    const std::size_t period = evidence.ripples[i].period;
    if (period > 0) measured.ripple_hz = evidence.recordings[i].trace.rate_hz / static_cast<double>(period);
  }
  std::vector<std::optional<GrayTransition>> transitions(gray_level_count * gray_level_count);
  for_each_in_parallel(transitions.size(), [&](std::size_t index) {
    const std::size_t from = index / gray_level_count;
    const std::size_t to = index % gray_level_count;
    if (!is_timed_transition(from, to)) return;
    if (const std::optional<AveragedStep> averaged = averaged_transition(evidence, from, to)) {
      transitions[index] = measure_transition(*averaged, from, to, measured);
      transitions[index]->repeats *= options.averaged;
    }
  });
  for (std::optional<GrayTransition>& transition : transitions) {
    if (transition) measured.transitions.push_back(std::move(*transition));
  }
  return measured;
}

}  // namespace screenproof
