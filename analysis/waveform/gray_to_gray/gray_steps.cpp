#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_takes.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"
#include "analysis/waveform/steps/polarity.hpp"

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
  const Trace& trace = recordings[index].trace;
  const std::vector<Hold>& holds = recordings[index].holds;
  std::optional<std::size_t> last_at_a_level;
  std::size_t at_no_level = 0;  // Since then.
  for (std::size_t i = 0; i < holds.size(); ++i) {
    const std::optional<std::size_t> to = level_near(levels, holds[i].level);
    // A hold that the end of the recording cut short may not have settled.
    const bool is_cut_short =
        i > 1 && i + 1 == holds.size() &&
        holds[i].span.size() * 2 <
            std::min(holds[i - 1].span.size(), trace.samples_in(adaptive_sync_cts.gray_to_gray.hold));
    if (!to || is_cut_short || (i > 0 && holds[i].span.size() < trace.samples_in(level_limits::shortest_arrival))) {
      ++at_no_level;
      continue;
    }
    seen[*to].push_back(holds[i].level);
    const std::optional<std::size_t> from = std::exchange(last_at_a_level, to);
    if (!from) {
      found.holds_outside += std::exchange(at_no_level, 0);
    } else if (at_no_level > 0) {
      found.strays += std::exchange(at_no_level, 0);
    } else if (from != to) {
      const Step step = step_between(trace, holds[i - 1], holds[i], 2 * adaptive_sync_cts.gray_to_gray.hold);
      const bool goes_the_right_way =
          step.to_level != step.from_level && (step.to_level > step.from_level) == (to > from);
      if (goes_the_right_way) found.steps.push_back({index, *from, *to, step, trace.rate_hz, i});
      if (!goes_the_right_way) ++found.strays;
    }
  }
  // A file in which nothing is at a level has no pattern to be outside of.
  if (last_at_a_level) found.holds_outside += at_no_level;
  if (!last_at_a_level) found.strays += at_no_level;
}

void add_steps_of_takes(const Recordings& recordings, std::size_t index, GraySteps& found, LevelSamples& seen) {
  const TakeSteps takes = find_take_steps(recordings[index]);
  found.strays += takes.strays;
  for (const auto& [code, ends] : takes.levels) {
    if (const std::optional<std::size_t> level = level_of_code(code))
      seen[*level].insert(seen[*level].end(), ends.begin(), ends.end());
  }
  for (const TakeStep& take : takes.steps) {
    const std::optional<std::size_t> from = level_of_code(take.from_code);
    const std::optional<std::size_t> to = level_of_code(take.to_code);
    if (from && to && from != to) {
      found.steps.push_back({index, *from, *to, take.step, take.rate_hz});
    } else {
      found.other_steps.push_back({index, static_cast<std::size_t>(take.from_code),
                                   static_cast<std::size_t>(take.to_code), take.step, take.rate_hz});
    }
  }
}

// A file's levels must be those that the other files give for the codes in its name.
bool agrees_with(const GrayLevels& named, const GrayLevels& levels) {
  for (std::size_t level = 0; level < named.size(); ++level) {
    if (named[level] && level_near(levels, *named[level]) != level) return false;
  }
  return true;
}

// Each level must lie where some gamma would put its code.
std::string level_problem(const GrayLevels& levels) {
  const char* advice =
      "Record only the gray-to-gray pattern, DC-coupled and with one probe gain, and check the files' names. If the "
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
                          .problem = recording_problem(waveform, adaptive_sync_cts.gray_to_gray.sample_rate_hz),
                          .stated_polarity = waveform.polarity,
                          .refresh_hz = waveform.refresh_hz,
                          .left_out = unread_parts_of(waveform)};
  if (!recording.problem.empty()) return recording;
  if (!waveform.takes.empty()) {
    recording.trace = block_means(waveform.samples, waveform.sample_rate_hz, 1);
    recording.takes = waveform.takes;
    if (takes_fall_with_code(recording)) {
      turn_over(recording.trace);
      recording.polarity = ProbePolarity::inverted;
    }
    return recording;
  }
  recording.trace = step_trace(waveform, level_limits::working_rate_hz);
  recording.polarity = presumed_polarity(waveform);
  recording.holds = find_holds(recording.trace);
  if (is_ac_coupled(recording.trace) || sags_to_its_middle(recording.trace, recording.holds)) {
    recording.problem = ac_coupling_advice();
  } else if (recording.holds.size() < 2) {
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
  std::vector<std::pair<std::string, GrayLevels>> named_files;
  for (std::size_t index = 0; index < recordings.size(); ++index) {
    const GrayRecording& recording = recordings[index];
    const bool is_pair = clusters_of(hold_levels({&recording, 1})).size() <= level_limits::most_clusters_in_a_pair;
    std::optional<GrayLevels> named;
    if (is_pair) named = levels_by_name(recording);
    if (named) named_files.emplace_back(recording.file.path, *named);
    if (!recording.takes.empty()) {
      add_steps_of_takes(recordings, index, found, seen);
    } else if (named || calibrated || pooled.size() == gray_level_count) {
      add_steps_of_holds(recordings, index, named.value_or(shared), found, seen);
    } else {
      return {.usual_hold = found.usual_hold,
              .problem =
                  fmt::format("only {} of the nine levels were found, so their codes are unknown. Record the "
                              "whole loop with its 250 ms holds, or name each file for its two codes, as in 63-191.csv",
                              pooled.size()),
              .lacks_levels = true};
    }
  }
  for (std::size_t level = 0; level < gray_level_count; ++level) {
    if (!seen[level].empty()) found.levels[level] = median(seen[level]);
  }
  found.problem = level_problem(found.levels);
  for (const auto& [path, named] : named_files) {
    if (!found.problem.empty() || agrees_with(named, found.levels)) continue;
    found.problem = path +
                    ": its levels are not those that the other files have for the codes in its name. Check the "
                    "name, and record every file with one probe gain";
  }
  if (found.steps.empty() && found.other_steps.empty()) {
    found.problem =
        "no step between two of the codes 0, 31, 63, 95, 127, 159, 191, 223 and 255 was found. Record "
        "the gray-to-gray pattern with those levels";
  }
  return found;
}

}  // namespace screenproof
