#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"

namespace screenproof {
namespace {

namespace level_limits {
// Over twice what the standard asks for. More only costs time and memory.
constexpr double working_rate_hz = 25'000;
// For telling a calibrated probe's levels before any gamma is fitted.
constexpr double nominal_gamma = 2.2;
// A gap this wide parts two levels. Neighbours are a quarter apart or more, and drift is a few percent.
constexpr double gap_share_of_light = 0.05;
// Added to that, of the span from black to white, for the noise near black.
constexpr double gap_share_of_span = 0.0015;
// A hold is at a level within this share of the way to the nearest other. Further off, it is at none.
constexpr double share_of_gap = 0.3;
// Table 7-1's spacing.
constexpr double codes_per_level = 32;
// Of that spacing: added to a code before it is rounded down to a level.
constexpr double level_rounding = 0.4;
// A file of one pair of levels may also hold two strays.
constexpr std::size_t most_clusters_in_a_pair = 4;
// A shorter hold has no plateau to take its level from.
constexpr Milliseconds shortest_arrival{60};
// In samples; likewise.
constexpr std::size_t shortest_take = 32;
// In codes: under half their spacing, so that no level passes for its neighbour.
constexpr double code_tolerance = 14;
// The gammas that are tried reach well to each side of 2.2.
constexpr int lowest_gamma_thousandths = 1300;
// The other end of that range.
constexpr int highest_gamma_thousandths = 3300;
}  // namespace level_limits

using Recordings = std::vector<GrayRecording>;
using LevelSamples = std::array<std::vector<double>, gray_level_count>;

constexpr double white_code = adaptive_sync_cts.gray_to_gray.codes.back();

// Allows the 32, 64 and so on of other tools, and the 91 that Table 7-1 misprints for 95.
std::optional<std::size_t> level_of_code(int code) {
  for (std::size_t level = 0; level < gray_level_count; ++level) {
    if (code == adaptive_sync_cts.gray_to_gray.codes[level] ||
        (level > 0 && code == adaptive_sync_cts.gray_to_gray.codes[level] + 1))
      return level;
  }
  if (code == 91) return level_of_code(95);
  return std::nullopt;
}

std::set<std::size_t> levels_in_name(const std::string& path) {
  const std::string stem = text_of(path_from(path).stem());
  std::set<std::size_t> levels;
  for (std::size_t at = stem.find_first_of("0123456789"); at != std::string::npos;) {
    int code = -1;
    const char* end = std::from_chars(stem.data() + at, stem.data() + stem.size(), code).ptr;
    if (const std::optional<std::size_t> level = level_of_code(code)) levels.insert(*level);
    at = stem.find_first_of("0123456789", static_cast<std::size_t>(end - stem.data()));
  }
  return levels;
}

// Groups of like values, rising.
std::vector<std::vector<double>> clusters_of(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  std::vector<std::vector<double>> clusters;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double gap = level_limits::gap_share_of_light * (values[i] - values[0]) +
                       level_limits::gap_share_of_span * (values.back() - values[0]);
    if (i == 0 || values[i] - values[i - 1] > gap) clusters.emplace_back();
    clusters.back().push_back(values[i]);
  }
  return clusters;
}

// The medians of the fullest clusters, rising. Any others are strays, such as a menu that popped up.
std::vector<double> fullest_levels(std::vector<std::vector<double>> clusters, std::size_t most) {
  std::stable_sort(clusters.begin(), clusters.end(), [](const auto& a, const auto& b) { return a.size() > b.size(); });
  std::vector<double> levels;
  for (std::size_t i = 0; i < std::min(most, clusters.size()); ++i) levels.push_back(median(clusters[i]));
  std::sort(levels.begin(), levels.end());
  return levels;
}

std::vector<double> hold_levels(std::span<const GrayRecording> recordings) {
  std::vector<double> levels;
  for (const GrayRecording& recording : recordings) {
    for (const Hold& hold : recording.holds) levels.push_back(hold.level);
  }
  return levels;
}

// The level that `value` is near, for its distance from the others.
std::optional<std::size_t> level_near(const GrayLevels& levels, double value) {
  for (std::size_t level = 0; level < levels.size(); ++level) {
    double gap = std::numeric_limits<double>::infinity();
    for (std::size_t other = 0; other < levels.size() && levels[level]; ++other) {
      if (other != level && levels[other]) gap = std::min(gap, std::abs(*levels[other] - *levels[level]));
    }
    if (levels[level] && std::abs(value - *levels[level]) <= level_limits::share_of_gap * gap) return level;
  }
  return std::nullopt;
}

std::optional<GrayLevels> levels_by_name(const GrayRecording& recording) {
  const std::set<std::size_t> named = levels_in_name(recording.file.path);
  const std::vector<double> found = fullest_levels(clusters_of(hold_levels({&recording, 1})), 2);
  if (named.size() != 2 || found.size() != 2) return std::nullopt;
  GrayLevels levels;
  levels[*named.begin()] = found[0];
  levels[*named.rbegin()] = found[1];
  return levels;
}

GrayLevels levels_by_luminance(const std::vector<double>& found) {
  GrayLevels levels;
  for (const double luminance : found) {
    const double code =
        white_code * std::pow(std::max(0.0, luminance) / gray_luminance(255, level_limits::nominal_gamma),
                              1 / level_limits::nominal_gamma);
    const auto level = static_cast<std::size_t>(
        std::min(code / level_limits::codes_per_level + level_limits::level_rounding, gray_level_count - 1.0));
    if (!levels[level]) levels[level] = luminance;
  }
  return levels;
}

void add_steps_of_holds(const Recordings& recordings, std::size_t index, const GrayLevels& levels, GraySteps& found,
                        LevelSamples& seen) {
  const GrayRecording& recording = recordings[index];
  const std::vector<Hold>& holds = recording.holds;
  for (std::size_t i = 0; i < holds.size(); ++i) {
    const std::optional<std::size_t> to = level_near(levels, holds[i].level);
    if (to) seen[*to].push_back(holds[i].level);
    if (i == 0) continue;
    const std::optional<std::size_t> from = level_near(levels, holds[i - 1].level);
    if (!from || !to || from == to || holds[i].span.size() < recording.trace.samples_in(level_limits::shortest_arrival))
      continue;
    // A hold that the end of the recording cut short may not have settled.
    if (i > 1 && i + 1 == holds.size() &&
        holds[i].span.size() * 2 <
            std::min(holds[i - 1].span.size(), recording.trace.samples_in(adaptive_sync_cts.gray_to_gray.hold)))
      continue;
    found.steps.push_back(
        {index, *from, *to,
         step_between(recording.trace, holds[i - 1], holds[i], 2 * adaptive_sync_cts.gray_to_gray.hold)});
  }
}

double level_in(const Trace& trace, SampleSpan span) {
  return tapered_mean(std::span(trace.values).subspan(span.first, span.size()));
}

// A take starts shortly before its edge, so its first level comes from the takes that end at that level.
void add_steps_of_takes(const Recordings& recordings, std::size_t index, GraySteps& found, LevelSamples& seen) {
  const GrayRecording& recording = recordings[index];
  // The last 40% of a take has settled.
  const auto tail = [](const Waveform::Take& take) {
    return SampleSpan{take.first + take.count * 6 / 10, take.first + take.count};
  };
  LevelSamples own;
  for (const Waveform::Take& take : recording.takes) {
    const std::optional<std::size_t> to = level_of_code(take.to_code);
    if (!to || take.count < level_limits::shortest_take) continue;
    own[*to].push_back(level_in(recording.trace, tail(take)));
    seen[*to].push_back(own[*to].back());
  }
  for (const Waveform::Take& take : recording.takes) {
    const std::optional<std::size_t> from = level_of_code(take.from_code);
    const std::optional<std::size_t> to = level_of_code(take.to_code);
    if (!from || !to || from == to || take.count < level_limits::shortest_take) continue;
    double from_level = 0;
    if (own[*from].empty()) {
      // The first 4% of a take lies before its edge.
      from_level = level_in(recording.trace, {take.first, take.first + take.count / 25});
    } else {
      from_level = median(own[*from]);
    }
    Step step{.after = tail(take),
              .window = {take.first, take.first + take.count * 8 / 10},
              .from_level = from_level,
              .to_level = level_in(recording.trace, tail(take))};
    if (step.from_level == step.to_level) continue;
    const Progress rough = step_progress(recording.trace, {}, step, 0);
    step.before = {take.first, take.first + rough.middle() * 2 / 3};
    found.steps.push_back({index, *from, *to, step});
  }
}

// Each level must lie where some gamma would put its code.
std::string level_problem(const GrayLevels& levels) {
  const char* advice =
      "Record only the gray-to-gray pattern, with one probe gain throughout, and check the files' names. If the "
      "display uses PWM, record at a higher rate";
  std::optional<double> previous;
  for (const std::optional<double>& level : levels) {
    if (level && previous && *level <= *previous)
      return fmt::format("the levels do not rise with their codes. {}", advice);
    if (level) previous = level;
  }
  const std::optional<double> gamma = fit_gamma(levels);
  for (std::size_t i = 2; gamma && i < levels.size(); ++i) {
    if (!levels[i]) continue;
    const double code = white_code * std::pow((*levels[i] - *levels[0]) / (*levels.back() - *levels[0]), 1 / *gamma);
    if (std::abs(code - adaptive_sync_cts.gray_to_gray.codes[i]) > level_limits::code_tolerance) {
      return fmt::format(
          "the levels are not the nine of Table 7-1: the one taken for code {} is as bright as code {:.0f}. {}",
          adaptive_sync_cts.gray_to_gray.codes[i], code, advice);
    }
  }
  return {};
}

std::optional<Milliseconds> usual_hold(const Recordings& recordings) {
  std::vector<double> seconds;
  for (const GrayRecording& recording : recordings) {
    for (std::size_t i = 1; i + 1 < recording.holds.size(); ++i) {
      seconds.push_back(recording.trace.time_of(static_cast<double>(recording.holds[i].span.size())).count());
    }
  }
  if (seconds.empty()) return std::nullopt;
  return Seconds(median(seconds));
}

}  // namespace

GrayRecording prepare_gray_recording(const Waveform& waveform) {
  GrayRecording recording{.file = waveform.file,
                          .simulated = waveform.simulated,
                          .is_luminance = waveform.is_luminance(),
                          .unit = waveform.unit,
                          .problem = recording_problem(waveform, adaptive_sync_cts.gray_to_gray.sample_rate_hz)};
  if (!recording.problem.empty()) return recording;
  if (!waveform.takes.empty()) {
    recording.trace = block_means(waveform.samples, waveform.sample_rate_hz, 1);
    recording.takes = waveform.takes;
    return recording;
  }
  recording.trace = step_trace(waveform, level_limits::working_rate_hz);
  if (is_ac_coupled(recording.trace)) {
    recording.problem = ac_coupling_advice();
    return recording;
  }
  recording.holds = find_holds(recording.trace);
  if (recording.holds.size() < 2) {
    recording.problem = fmt::format(
        "no step between gray levels was found. Check {}, put the probe on the patch, and record at least 0.1 s on "
        "each side of every step",
        name_of(probe_channel_setting));
  }
  return recording;
}

std::optional<double> fit_gamma(const GrayLevels& levels) {
  const bool has_gray = std::any_of(levels.begin() + 2, levels.end() - 1, [](auto level) { return level.has_value(); });
  if (!levels.front() || !levels.back() || !has_gray) return std::nullopt;
  double best = 0;
  double least_error = std::numeric_limits<double>::infinity();
  for (int thousandths = level_limits::lowest_gamma_thousandths; thousandths <= level_limits::highest_gamma_thousandths;
       ++thousandths) {
    const double gamma = thousandths / 1000.0;
    double error = 0;
    for (std::size_t i = 2; i + 1 < levels.size(); ++i) {
      const double fitted = std::lerp(*levels.front(), *levels.back(),
                                      std::pow(adaptive_sync_cts.gray_to_gray.codes[i] / white_code, gamma));
      error += std::pow(levels[i].value_or(fitted) - fitted, 2);
    }
    if (error >= least_error) continue;
    least_error = error;
    best = gamma;
  }
  return best;
}

GraySteps find_gray_steps(const Recordings& recordings, bool calibrated) {
  GraySteps found{.usual_hold = usual_hold(recordings)};
  const std::vector<double> pooled = fullest_levels(clusters_of(hold_levels(recordings)), gray_level_count);
  GrayLevels shared;
  if (pooled.size() == gray_level_count) {
    std::copy(pooled.begin(), pooled.end(), shared.begin());
  } else if (calibrated) {
    shared = levels_by_luminance(pooled);
  }
  LevelSamples seen;
  for (std::size_t index = 0; index < recordings.size(); ++index) {
    const GrayRecording& recording = recordings[index];
    const bool is_pair = clusters_of(hold_levels({&recording, 1})).size() <= level_limits::most_clusters_in_a_pair;
    std::optional<GrayLevels> named;
    if (is_pair) named = levels_by_name(recording);
    if (!recording.takes.empty()) {
      add_steps_of_takes(recordings, index, found, seen);
    } else if (named || calibrated || pooled.size() == gray_level_count) {
      add_steps_of_holds(recordings, index, named.value_or(shared), found, seen);
    } else {
      return {.problem = fmt::format("only {} of the nine levels were found, so their codes are unknown. Record the "
                                     "whole loop, or name each file for its two codes, as in 63-191.csv",
                                     pooled.size()),
              .lacks_levels = true};
    }
  }
  for (std::size_t level = 0; level < gray_level_count; ++level) {
    if (!seen[level].empty()) found.levels[level] = median(seen[level]);
  }
  found.problem = level_problem(found.levels);
  if (found.steps.empty()) {
    found.problem =
        "no step between two of the codes 0, 31, 63, 95, 127, 159, 191, 223 and 255 was found. Record "
        "the gray-to-gray pattern with those levels";
  }
  return found;
}

}  // namespace screenproof
