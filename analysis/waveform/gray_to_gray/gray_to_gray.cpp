#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/repeats.hpp"
#include "analysis/waveform/steps/residual_ripple.hpp"

namespace screenproof {
namespace {

namespace transition_limits {
// Where too few levels were recorded to fit one.
constexpr double assumed_gamma = 2.2;
// Of the sample rate. Repeats that differ by more would blur their average.
constexpr double rate_tolerance = 0.02;
// A hold is a stray if it lies this far from every level, which is more than drift,
constexpr double stray_share_of_light = 0.06;
// plus this much of the span from black to white, for the noise near black.
constexpr double stray_share_of_span = 0.002;
// The levels wander if more than one hold in this many is a stray,
constexpr std::size_t holds_per_stray = 16;
// and there are more strays than this, which glitches could explain.
constexpr std::size_t most_chance_strays = 2;
// Of the step. This much ripple left on a trace reaches its 90% point.
constexpr double ragged_percent = 10;
// Transitions. A glitch may have hit a few.
constexpr std::ptrdiff_t most_ragged = 2;
}  // namespace transition_limits

struct SortedRecordings {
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

std::vector<Ripple> ripples_of(const SortedRecordings& sorted) {
  std::vector<std::vector<SampleSpan>> plateaus(sorted.recordings.size());
  for (const GrayStep& found : sorted.found.steps) {
    plateaus[found.recording].push_back(found.step.after);
    // In a file with a single step, the ripple may show only before it.
    if (sorted.recordings[found.recording].holds.size() == 2) plateaus[found.recording].push_back(found.step.before);
  }
  std::vector<Ripple> ripples;
  for (std::size_t i = 0; i < plateaus.size(); ++i)
    ripples.push_back(find_ripple(sorted.recordings[i].trace, plateaus[i]));
  return ripples;
}

bool goes_the_right_way(const GrayStep& found) {
  if (found.to > found.from) return found.step.to_level > found.step.from_level;
  return found.step.to_level < found.step.from_level;
}

// Nothing if the transition does not occur. Repeats at another sample rate than the first cannot be averaged with it.
std::optional<AveragedStep> averaged_transition(const SortedRecordings& sorted, std::size_t from, std::size_t to) {
  std::vector<Progress> repeats;
  double rate_hz = 0;
  for (const GrayStep& found : sorted.found.steps) {
    if (found.from != from || found.to != to || !goes_the_right_way(found)) continue;
    const Trace& trace = sorted.recordings[found.recording].trace;
    if (repeats.empty()) rate_hz = trace.rate_hz;
    if (std::abs(trace.rate_hz / rate_hz - 1) > transition_limits::rate_tolerance) continue;
    repeats.push_back(
        step_progress(trace, sorted.ripples[found.recording], found.step, sorted.found.levels[0].value_or(0)));
  }
  if (repeats.empty()) return std::nullopt;
  return average_repeats(repeats, rate_hz);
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
    const double fitted = gray_luminance(adaptive_sync_cts.gray_to_gray.codes[level],
                                         whole.gamma.value_or(transition_limits::assumed_gamma));
    if (whole.calibrated) return whole.levels[level].value_or(fitted);
    return fitted;
  };
  const auto delta_pq = [&](double share) {
    return std::abs(ten_bit_pq(luminance(to) + share * (luminance(to) - luminance(from))) - ten_bit_pq(luminance(to)));
  };
  double ripple_left_percent = 0;
  if (whole.ripple_hz) ripple_left_percent = 100 * ripple_left(averaged.calm_progress, averaged.middle);
  return {.from = from,
          .to = to,
          .time = averaged.progress.time_of(std::max(times.length(), 1.0)),
          .below_resolution = times.length() < resolvable_samples,
          .overshoot_percent = 100 * overshoot.size,
          .delta_pq = delta_pq(overshoot.size),
          .delta_pq_noise = delta_pq(overshoot.noise),
          .brief_delta_pq_noise = delta_pq(overshoot.brief_noise),
          .ripple_left_percent = ripple_left_percent,
          .repeats = averaged.used,
          .spoiled = averaged.spoiled,
          .trace = plotted_trace(averaged, times)};
}

// True where too many holds lie at none of the levels for drift or a glitch to explain it.
bool levels_wander(const GrayRecording& recording, const GrayLevels& levels) {
  if (!levels.front() || !levels.back() || recording.holds.size() < transition_limits::holds_per_stray) return false;
  const auto is_stray = [&](const Hold& hold) {
    const double allowed = transition_limits::stray_share_of_light * (hold.level - *levels.front()) +
                           transition_limits::stray_share_of_span * (*levels.back() - *levels.front());
    return std::none_of(levels.begin(), levels.end(), [&](const std::optional<double>& level) {
      return level && std::abs(hold.level - *level) <= allowed;
    });
  };
  const auto strays = static_cast<std::size_t>(std::count_if(recording.holds.begin(), recording.holds.end(), is_stray));
  return strays > transition_limits::most_chance_strays &&
         strays * transition_limits::holds_per_stray > recording.holds.size();
}

// A ripple that cannot be taken out shows as false levels, missing transitions or ragged traces. Name it instead.
void refuse_residual_ripple(const std::vector<GrayRecording>& recordings, GrayToGray& measured) {
  const auto folding = std::find_if(recordings.begin(), recordings.end(), [&](const GrayRecording& one) {
    return (measured.ripple_hz && (levels_wander(one, measured.levels) || pulses_slip_between_samples(one.trace))) ||
           (measured.transitions.size() < timed_transition_count && ripple_beats_with_sampling(one.trace));
  });
  const auto ragged = std::count_if(
      measured.transitions.begin(), measured.transitions.end(),
      [](const GrayTransition& one) { return one.ripple_left_percent > transition_limits::ragged_percent; });
  if (folding != recordings.end()) {
    measured.problem = folding->file.path +
                       ": the backlight's PWM beats with the sample rate, which makes false levels and edges. Record "
                       "at a higher rate, such as 100 kHz";
  } else if (ragged > transition_limits::most_ragged) {
    measured.problem = fmt::format(
        "the ripple near {:.0f} Hz could not be taken out of {} transitions: it beats with the sample rate or with a "
        "second ripple, or is unsteady. Record at a higher rate, such as 100 kHz, or with more repeats",
        measured.ripple_hz.value_or(0), ragged);
  } else {
    return;
  }
  measured.lacks_levels = false;
  measured.transitions.clear();
}

}  // namespace

std::string GrayTransition::id() const {
  return fmt::format("{}-{}", adaptive_sync_cts.gray_to_gray.codes.at(from),
                     adaptive_sync_cts.gray_to_gray.codes.at(to));
}

GrayToGray measure_gray_to_gray(std::vector<GrayRecording> recordings, const GrayToGrayOptions& options) {
  GrayToGray measured{.calibrated = options.calibrated, .problem = problem_with(recordings)};
  for (const GrayRecording& recording : recordings) {
    measured.inputs.push_back(recording.file);
    measured.simulated |= recording.simulated;
    measured.calibrated |= recording.is_luminance;
  }
  if (!measured.problem.empty()) return measured;
  SortedRecordings sorted{.recordings = std::move(recordings)};
  sorted.found = find_gray_steps(sorted.recordings, measured.calibrated);
  measured.problem = sorted.found.problem;
  measured.lacks_levels = sorted.found.lacks_levels;
  if (!measured.problem.empty()) {
    refuse_residual_ripple(sorted.recordings, measured);
    return measured;
  }

  measured.levels = sorted.found.levels;
  measured.gamma = fit_gamma(measured.levels);
  measured.usual_hold = sorted.found.usual_hold;
  sorted.ripples = ripples_of(sorted);
  for (std::size_t i = 0; i < sorted.ripples.size() && !measured.ripple_hz; ++i) {
    const std::size_t period = sorted.ripples[i].period;
    if (period > 0) measured.ripple_hz = sorted.recordings[i].trace.rate_hz / static_cast<double>(period);
  }
  std::vector<std::optional<GrayTransition>> transitions(gray_level_count * gray_level_count);
  for_each_in_parallel(transitions.size(), [&](std::size_t index) {
    const std::size_t from = index / gray_level_count;
    const std::size_t to = index % gray_level_count;
    if (!is_timed_transition(from, to)) return;
    if (const std::optional<AveragedStep> averaged = averaged_transition(sorted, from, to)) {
      transitions[index] = measure_transition(*averaged, from, to, measured);
      transitions[index]->repeats *= options.averaged;
    }
  });
  for (std::optional<GrayTransition>& transition : transitions) {
    if (transition) measured.transitions.push_back(std::move(*transition));
  }
  refuse_residual_ripple(sorted.recordings, measured);
  return measured;
}

GrayToGray measure_gray_to_gray_files(const std::vector<Path>& files, const GrayToGrayOptions& options,
                                      const WaveformOptions& reading) {
  // Each is reduced as it is read, so that only one file's raw samples are in memory.
  std::vector<GrayRecording> recordings;
  for (const Path& path : files) recordings.push_back(prepare_gray_recording(read_waveform(path, reading)));
  return measure_gray_to_gray(std::move(recordings), options);
}

}  // namespace screenproof
