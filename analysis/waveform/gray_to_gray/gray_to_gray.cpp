#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <tuple>

#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_pattern.hpp"
#include "analysis/waveform/gray_to_gray/gray_polarity.hpp"
#include "analysis/waveform/gray_to_gray/gray_repeats.hpp"
#include "analysis/waveform/gray_to_gray/gray_settling.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"
#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/frame_dips.hpp"
#include "analysis/waveform/steps/period_mean.hpp"
#include "analysis/waveform/steps/repeats.hpp"
#include "analysis/waveform/steps/residual_ripple.hpp"

namespace screenproof {
namespace {

namespace transition_limits {
// Where too few levels were recorded to fit one.
constexpr double assumed_gamma = 2.2;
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
// Where no step could be timed, a hold is known only from the smoothed light.
constexpr Milliseconds rough_hold_doubt{15};
// Of what bridging a gap may add to a time: the most that it may take away.
constexpr double gap_gain_share = 0.25;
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
  for (const GrayStep& found : sorted.found.other_steps) plateaus[found.recording].push_back(found.step.after);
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

using LevelPair = std::pair<std::size_t, std::size_t>;

struct GatheredTransition {
  LevelPair levels;
  std::vector<std::size_t> steps;  // Its places among all the steps.
  GrayRepeats repeats;
};

std::vector<GatheredTransition> gather_transitions(const SortedRecordings& sorted, const std::vector<GrayStep>& steps) {
  std::map<LevelPair, std::vector<std::size_t>> places;
  for (std::size_t i = 0; i < steps.size(); ++i) places[{steps[i].from, steps[i].to}].push_back(i);
  std::vector<GatheredTransition> gathered;
  for (const auto& [levels, own] : places) gathered.push_back({levels, own});
  for_each_in_parallel(gathered.size(), [&](std::size_t index) {
    std::vector<GrayStep> own;
    for (const std::size_t place : gathered[index].steps) own.push_back(steps[place]);
    gathered[index].repeats =
        gather_gray_repeats(own, sorted.recordings, sorted.ripples, sorted.found.levels[0].value_or(0));
  });
  return gathered;
}

// On each recording's brightest plateau.
std::optional<double> lowest_dip_rate_hz(const SortedRecordings& sorted) {
  std::map<std::size_t, Step> brightest;
  for (const GrayStep& found : sorted.found.steps) {
    Step& step = brightest.try_emplace(found.recording, found.step).first->second;
    if (found.step.to_level > step.to_level) step = found.step;
  }
  std::optional<double> lowest_hz;
  for (const auto& [recording, step] : brightest) {
    const std::optional<double> rate_hz =
        frame_dip_rate_hz(sorted.recordings[recording].trace, step.after, sorted.found.levels[0].value_or(0));
    if (rate_hz) lowest_hz = std::min(*rate_hz, lowest_hz.value_or(*rate_hz));
  }
  return lowest_hz;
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

// `delta_pq` is that of an overshoot, from its share of the step.
GrayTransition measure_response(const GrayRepeats& repeats, const std::function<double(double)>& delta_pq,
                                bool has_ripple, const GrayToGrayOptions& options) {
  const MeanResponses& responses = repeats.responses;
  const AveragedStep& averaged = responses.counted.averaged;
  const Overshoot overshoot = find_overshoot(averaged.calm_progress, averaged.middle);
  const double length = unblurred_length(responses.counted.length, repeats.blur.count() * averaged.progress.rate_hz);
  GrayTransition transition{
      .time = averaged.progress.time_of(std::max(length, 1.0)),
      .below_resolution =
          length<resolvable_samples, .overshoot_percent = 100 * overshoot.size, .delta_pq = delta_pq(overshoot.size),
                 .delta_pq_noise = delta_pq(overshoot.noise), .brief_delta_pq_noise = delta_pq(overshoot.brief_noise),
                 .repeats = averaged.used * options.averaged, .spoiled = averaged.spoiled,
                 .trace = plotted_trace(averaged, time_edge(averaged.progress.values, averaged.middle)),
                 .time_doubt = transition_limits::gap_gain_share * repeats.doubt,
                 .time_excess = (1 - transition_limits::gap_gain_share) * repeats.doubt,
                 .ripple_slipped = repeats.slipped> 0 ||
          repeats.settles_unlike,
      .copies = repeats.copies};
  if (transition.ripple_slipped) transition.time_excess = transition.time - transition.time_doubt;
  // The mean that stands in for a slipped ripple times an edge well, but may have a spike where the pulses moved.
  if (repeats.blur > Seconds(0)) transition.ripple_slipped = true;
  if (has_ripple) transition.ripple_left_percent = 100 * ripple_left(averaged.calm_progress, averaged.middle);
  // With enough repeats, no glitch may be what a pass rests on. With fewer, no single repeat may be what a fail does.
  const bool has_enough = transition.repeats >= adaptive_sync_cts.gray_to_gray.repeats;
  if (const std::optional<MeanResponse>& rival = has_enough ? responses.with_glitches : responses.without_lone_strays) {
    transition.rival_delta_pq = delta_pq(find_overshoot(rival->averaged.calm_progress, rival->averaged.middle).size);
    transition.time_doubt += averaged.progress.time_of(std::abs(rival->length - responses.counted.length));
  }
  return transition;
}

GrayTransition measure_transition(const GatheredTransition& gathered, double unsettled, const GrayToGray& whole,
                                  const GrayToGrayOptions& options) {
  // Figure 7-3 for a calibrated probe, and Figure 7-4 for any other.
  const auto luminance = [&](std::size_t level) {
    const double fitted = gray_luminance(adaptive_sync_cts.gray_to_gray.codes[level],
                                         whole.gamma.value_or(transition_limits::assumed_gamma));
    if (whole.calibrated) return whole.levels[level].value_or(fitted);
    return fitted;
  };
  const double from = luminance(gathered.levels.first);
  const double to = luminance(gathered.levels.second);
  const auto delta_pq = [&](double share) { return std::abs(ten_bit_pq(to + share * (to - from)) - ten_bit_pq(to)); };
  GrayTransition transition = measure_response(gathered.repeats, delta_pq, whole.ripple_hz.has_value(), options);
  if (unsettled > 0) {
    const double share = (1 + transition.overshoot_percent / 100) * (1 + unsettled) - 1;
    if (transition.rival_delta_pq) *transition.rival_delta_pq += delta_pq(share) - transition.delta_pq;
    transition.overshoot_percent = 100 * share;
    transition.delta_pq = delta_pq(share);
  }
  std::tie(transition.from, transition.to) = gathered.levels;
  return transition;
}

// Returns the number of timed transitions from most of whose repeats the ripple could not be taken out.
std::size_t measure_transitions(const SortedRecordings& sorted, const GrayToGrayOptions& options,
                                GrayToGray& measured) {
  std::vector<Seconds> edges(sorted.found.steps.size());
  std::size_t slipped = 0;
  for (const GatheredTransition& gathered : gather_transitions(sorted, sorted.found.steps)) {
    for (std::size_t i = 0; i < gathered.steps.size(); ++i) edges[gathered.steps[i]] = gathered.repeats.edges[i];
    if (!is_timed_transition(gathered.levels.first, gathered.levels.second)) continue;
    const double unsettled =
        unsettled_share(sorted.found.steps, sorted.recordings, gathered.levels.first, gathered.levels.second);
    measured.transitions.push_back(measure_transition(gathered, unsettled, measured, options));
    if (2 * gathered.repeats.slipped >= gathered.steps.size() || gathered.repeats.settles_unlike) ++slipped;
  }
  measure_gray_holds(sorted.found.steps, edges, measured);
  for (const GatheredTransition& gathered : gather_transitions(sorted, sorted.found.other_steps)) {
    measured.other_transitions.push_back(
        {static_cast<int>(gathered.levels.first), static_cast<int>(gathered.levels.second),
         measure_response(
             gathered.repeats, [](double) { return 0.0; }, measured.ripple_hz.has_value(), options)});
  }
  return slipped;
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
void refuse_residual_ripple(const std::vector<GrayRecording>& recordings, std::size_t slipped, GrayToGray& measured) {
  const auto folding = std::find_if(recordings.begin(), recordings.end(), [&](const GrayRecording& one) {
    return (measured.ripple_hz && (levels_wander(one, measured.levels) || pulses_slip_between_samples(one.trace))) ||
           (measured.transitions.size() < timed_transition_count && ripple_beats_with_sampling(one.trace));
  });
  auto ragged = std::count_if(measured.transitions.begin(), measured.transitions.end(), [](const GrayTransition& one) {
    return one.ripple_left_percent > transition_limits::ragged_percent;
  });
  ragged = std::max(ragged, static_cast<std::ptrdiff_t>(slipped));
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
  measured.other_transitions.clear();
  measured.usual_hold.reset();
  measured.short_holds = 0;
}

}  // namespace

std::string GrayTransition::id() const {
  return fmt::format("{}-{}", adaptive_sync_cts.gray_to_gray.codes.at(from),
                     adaptive_sync_cts.gray_to_gray.codes.at(to));
}

std::string OtherGrayTransition::id() const { return fmt::format("{}-{}", from_code, to_code); }

GrayToGray measure_gray_to_gray(std::vector<GrayRecording> recordings, const GrayToGrayOptions& options) {
  GrayToGray measured{.calibrated = options.calibrated, .problem = problem_with(recordings)};
  for (const GrayRecording& recording : recordings) {
    measured.inputs.push_back(recording.file);
    measured.simulated |= recording.simulated;
    measured.calibrated |= recording.is_luminance;
    note_unread_parts(recording.file.path, recording.left_out, measured.samples);
    if (recording.refresh_hz) measured.saved_refresh_hz.push_back(*recording.refresh_hz);
  }
  if (recordings.empty()) measured.problem = "there is no recording";
  if (!measured.problem.empty()) return measured;
  SortedRecordings sorted{.recordings = std::move(recordings)};
  UprightGraySteps upright = find_upright_gray_steps(sorted.recordings, measured.calibrated);
  sorted.found = std::move(upright.found);
  measured.polarity = upright.polarity;
  measured.problem = sorted.found.problem;
  measured.lacks_levels = sorted.found.lacks_levels;
  if (measured.lacks_levels) {
    measured.usual_hold = sorted.found.usual_hold;
    measured.hold_doubt = transition_limits::rough_hold_doubt;
  }
  if (!measured.problem.empty()) {
    refuse_residual_ripple(sorted.recordings, 0, measured);
    return measured;
  }

  measured.levels = sorted.found.levels;
  measured.gamma = fit_gamma(measured.levels);
  measured.strays = sorted.found.strays;
  measured.holds_outside = sorted.found.holds_outside;
  sorted.ripples = ripples_of(sorted);
  for (std::size_t i = 0; i < sorted.ripples.size() && !measured.ripple_hz; ++i) {
    const std::size_t period = sorted.ripples[i].period;
    if (period > 0) measured.ripple_hz = sorted.recordings[i].trace.rate_hz / static_cast<double>(period);
  }
  measured.dip_hz = lowest_dip_rate_hz(sorted);
  refuse_residual_ripple(sorted.recordings, measure_transitions(sorted, options, measured), measured);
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
