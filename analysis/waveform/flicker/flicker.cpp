#include "analysis/waveform/flicker/flicker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"
#include "analysis/waveform/signal/steady_light.hpp"

namespace screenproof {
namespace {

using Measurements = std::vector<FlickerMeasurement>;
using Finding = FramePeriods::Finding;

// Three samples to a cycle of the highest frequency that counts.
constexpr double least_sample_rate_hz = 200;
constexpr std::size_t outer_positions = 4;

struct Spelling {
  std::string words;
  std::string position;
};

std::vector<Spelling> position_spellings() {
  std::vector<Spelling> spellings{{"center", "center"}, {"centre", "center"}};
  for (const std::string side : {"left", "right"}) {
    for (const std::string height : {"upper", "top", "lower", "bottom"}) {
      const std::string position = (height == "upper" || height == "top" ? "upper-" : "lower-") + side;
      for (const std::string& words :
           {height + "-" + side, height + side, side + "-" + height, std::string{height[0], side[0]}}) {
        spellings.push_back({words, position});
      }
    }
  }
  const std::array<std::string, outer_positions> numbered{"upper-left", "upper-right", "lower-left", "lower-right"};
  for (std::size_t i = 0; i < numbered.size(); ++i) {
    spellings.push_back({fmt::format("corner-{}", i + 1), numbered[i]});
    spellings.push_back({fmt::format("corner{}", i + 1), numbered[i]});
  }
  return spellings;
}

bool remove_words(std::string& dashed, const std::string& words) {
  const std::size_t at = dashed.find("-" + words + "-");
  if (at != std::string::npos) dashed.erase(at, words.size() + 1);
  return at != std::string::npos;
}

double mean_level(std::span<const FlickerWindow> windows) {
  double sum = 0;
  for (const FlickerWindow& window : windows) sum += window.level_db;
  return sum / static_cast<double>(windows.size());
}

Check flicker_check(const Measurements& sound, bool any_spoiled) {
  Check check{.id = "flicker",
              .limit = adaptive_sync_cts.flicker.limit_db,
              .unit = "dB",
              .clause = adaptive_sync_cts.clause("Table 2-1 and 6.4")};
  const auto worst = std::max_element(sound.begin(), sound.end(),
                                      [](const auto& a, const auto& b) { return a.level_db < b.level_db; });
  if (worst == sound.end()) return check;
  check.value = worst->level_db;
  check.status = worst->level_db > adaptive_sync_cts.flicker.limit_db ? Status::fail : Status::pass;
  check.message = fmt::format("strongest at {:.1f} Hz", worst->frequency_hz);
  if (sound.size() > 1 || any_spoiled) check.message += " in " + worst->file.path;
  for (const FlickerMeasurement& measured : sound) {
    if (check.status != Status::pass || measured.worst_stretch_db <= adaptive_sync_cts.flicker.limit_db) continue;
    check.status = Status::warn;
    check.message += fmt::format("; the first 20 s are judged, but a later 20 s of {} reach {:.1f} dB",
                                 measured.file.path, measured.worst_stretch_db);
  }
  return check;
}

Check window_repeats_check(const Measurements& sound) {
  Check check{.id = "repeats",
              .limit = adaptive_sync_cts.flicker.repeats,
              .unit = "windows",
              .clause = adaptive_sync_cts.clause("6.4")};
  std::vector<std::string> short_files;
  for (const FlickerMeasurement& measured : sound) {
    const std::size_t windows = std::min(measured.spectrum.windows.size(), adaptive_sync_cts.flicker.repeats);
    check.value =
        std::min<double>(check.value.value_or(adaptive_sync_cts.flicker.repeats), static_cast<double>(windows));
    if (windows < adaptive_sync_cts.flicker.repeats) short_files.push_back(measured.file.path);
  }
  if (sound.empty()) return check;
  check.status = short_files.empty() ? Status::pass : Status::incomplete;
  if (!short_files.empty()) check.message = "record at least 20 s, for ten 2 s windows: " + join(short_files, ", ");
  return check;
}

Check positions_check(const Measurements& sound) {
  Check check{.id = "positions", .clause = adaptive_sync_cts.clause("6.4.1")};
  if (sound.empty()) return check;
  struct Test {
    const FlickerMeasurement* centre = nullptr;
    std::set<std::string> outer;
  };
  const auto is_central = [](const FlickerMeasurement& measured) { return measured.name.at_centre(); };
  const bool one_centre = std::count_if(sound.begin(), sound.end(), is_central) == 1;
  std::map<std::pair<Path, std::string>, Test> tests;
  for (const FlickerMeasurement& measured : sound) {
    // A file that is named for its position alone goes with the only recording of the centre.
    const FlickerMeasurement& owner =
        one_centre && measured.name.test.empty() ? *std::find_if(sound.begin(), sound.end(), is_central) : measured;
    Test& test = tests[{path_from(owner.file.path).lexically_normal().parent_path(), owner.name.test}];
    if (!measured.name.at_centre()) {
      test.outer.insert(measured.name.position);
    } else if (test.centre == nullptr || measured.level_db > test.centre->level_db) {
      test.centre = &measured;
    }
  }
  std::vector<std::string> gaps;
  for (const auto& [key, test] : tests) {
    if (test.centre == nullptr) {
      gaps.push_back(fmt::format("the test \"{}\" has no recording at the screen's centre", key.second));
    } else if (test.centre->level_db > adaptive_sync_cts.flicker.five_positions_db &&
               test.outer.size() < outer_positions) {
      const Path centre = path_from(test.centre->file.path);
      std::vector<std::string> lacking;
      for (const char* position : {"upper-left", "upper-right", "lower-left", "lower-right"}) {
        if (!test.outer.contains(position)) lacking.emplace_back(position);
      }
      gaps.push_back(
          fmt::format("{} is above {:g} dB, so also record halfway to these corners: {} (name the files like {}-{}{})",
                      text_of(centre.filename()), adaptive_sync_cts.flicker.five_positions_db, join(lacking, ", "),
                      text_of(centre.stem()), lacking[0], text_of(centre.extension())));
    }
  }
  check.status = gaps.empty() ? Status::pass : Status::incomplete;
  check.message = gaps.empty() ? "every position that is due was recorded" : join(gaps, "; ");
  return check;
}

std::optional<Check> variation_check(const Measurements& sound, bool all_sweeps) {
  std::optional<Check> worst;
  for (const FlickerMeasurement& measured : sound) {
    if (!all_sweeps && !measured.name.is_sweep()) continue;
    const FramePeriods& frames = measured.frames;
    Check check{.id = "variable-refresh", .status = Status::pass, .clause = adaptive_sync_cts.clause("3.11.1")};
    check.message =
        fmt::format("the frame rate moves between about {:.0f} and {:.0f} Hz", frames.lowest_hz, frames.highest_hz);
    if (frames.finding == Finding::fixed) {
      check.status = Status::invalid;
      check.message = fmt::format(
          "{} is a sweep, but its light repeats at a fixed {:.0f} Hz. Turn Adaptive-Sync on and "
          "record again. If that is a backlight's PWM, use the 24 and 25 Hz jitter photos instead",
          measured.file.path, (frames.lowest_hz + frames.highest_hz) / 2);
    } else if (frames.finding == Finding::not_visible) {
      check.status = Status::warn;
      check.message =
          fmt::format("frames do not show in {}. The 24 and 25 Hz jitter photos can prove Adaptive-Sync instead",
                      measured.file.path);
    }
    if (!worst || check.status > worst->status) worst = check;
  }
  return worst;
}

Value recording_fields(const FlickerMeasurement& measured) {
  Value fields =
      Value::Object{{"path", measured.file.path}, {"test", measured.name.test}, {"position", measured.name.position}};
  if (!measured.problem.empty()) {
    fields.set("problem", measured.problem);
    return fields;
  }
  fields.set("flicker_db", measured.level_db);
  fields.set("frequency_hz", measured.frequency_hz);
  fields.set("windows", measured.spectrum.windows.size());
  fields.set("iec_amplitude_percent", measured.iec_amplitude_percent);
  fields.set("iec_frequency_hz", measured.iec_frequency_hz);
  const FramePeriods& frames = measured.frames;
  fields.set("frame_period", name_of(frames.finding));
  fields.set("frame_rate_hz", frames.rates.empty() ? Value() : Value::Array{frames.lowest_hz, frames.highest_hz});
  return fields;
}

}  // namespace

bool FlickerName::is_sweep() const {
  const std::array words{"zigzag", "sine", "square", "sweep"};
  return !contains(test, "random") && std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    return contains("-" + test, "-" + word);
  });
}

FlickerName flicker_name_of(const Path& path) {
  std::string dashed = "-" + lower_case(text_of(path.stem())) + "-";
  std::replace_if(
      dashed.begin(), dashed.end(), [](char c) { return c == '_' || c == ' ' || c == '(' || c == ')'; }, '-');
  FlickerName name;
  for (const Spelling& spelling : position_spellings()) {
    if (!remove_words(dashed, spelling.words)) continue;
    name.position = spelling.position;
    break;
  }
  remove_words(dashed, "flicker");
  std::vector<std::string> words;
  for (const std::string_view word : split(dashed, '-')) {
    if (!word.empty()) words.emplace_back(word);
  }
  name.test = join(words, "-");
  return name;
}

double dark_level(const Waveform& dark, const Waveform& lit) {
  if (dark.unit != lit.unit) {
    throw InputError(dark.file.path, fmt::format("is in \"{}\", but {} is in \"{}\". Record both alike", dark.unit,
                                                 lit.file.path, lit.unit));
  }
  return std::accumulate(dark.samples.begin(), dark.samples.end(), 0.0) / static_cast<double>(dark.samples.size());
}

FlickerMeasurement measure_flicker(const Waveform& waveform, double dark) {
  SteadyLight light = steady_light(waveform, dark, least_sample_rate_hz, adaptive_sync_cts.flicker.window);
  FlickerMeasurement measured{.file = waveform.file,
                              .name = flicker_name_of(path_from(waveform.file.path)),
                              .simulated = waveform.simulated,
                              .problem = light.problem};
  if (!measured.problem.empty()) return measured;
  measured.spectrum = flicker_spectrum(light.trace);
  const std::span<const FlickerWindow> windows = measured.spectrum.windows;
  const std::span<const FlickerWindow> judged =
      windows.first(std::min(windows.size(), adaptive_sync_cts.flicker.repeats));
  measured.worst_stretch_db = measured.level_db = mean_level(judged);
  for (std::size_t first = 1; first + adaptive_sync_cts.flicker.repeats <= windows.size(); ++first) {
    measured.worst_stretch_db =
        std::max(measured.worst_stretch_db, mean_level(windows.subspan(first, adaptive_sync_cts.flicker.repeats)));
  }
  measured.frequency_hz = std::max_element(judged.begin(), judged.end(), [](auto a, auto b) {
                            return a.level_db < b.level_db;
                          })->frequency_hz;

  std::vector<double>& values = light.trace.values;
  values.resize(std::min(values.size(),
                         light.trace.samples_in(adaptive_sync_cts.flicker.window * adaptive_sync_cts.flicker.repeats)));
  // A probe that was covered or moved for a while would otherwise read as a quiet display.
  const std::vector<double> slow = moving_average(values, light.trace.samples_in(adaptive_sync_cts.flicker.window / 2));
  const auto [dimmest, brightest] = std::minmax_element(slow.begin(), slow.end());
  if (*dimmest < *brightest / 2) {
    return {
        .file = measured.file,
        .name = measured.name,
        .simulated = measured.simulated,
        .problem =
            "the light level changes by more than half. Keep the probe still on the gray pattern, and record again"};
  }
  const FlickerModulation modulation = flicker_modulation(light.trace);
  measured.iec_amplitude_percent = modulation.amplitude_percent();
  measured.iec_frequency_hz = modulation.light.main_frequency_hz;
  measured.frames = find_frame_periods(light.trace);
  return measured;
}

Result judge_flicker(const Measurements& measurements, bool all_sweeps) {
  Result result{.test = "flicker", .title = "Flicker"};
  Measurements sound;
  std::vector<std::string> problems;
  Value::Array recordings;
  std::map<std::string, std::string> path_by_hash;
  for (const FlickerMeasurement& measured : measurements) {
    result.inputs.push_back(measured.file);
    result.simulated |= measured.simulated;
    recordings.push_back(recording_fields(measured));
    const auto [first, is_new] = path_by_hash.emplace(measured.file.sha256, measured.file.path);
    if (!is_new && first->second != measured.file.path && !measured.file.sha256.empty()) {
      problems.push_back(fmt::format("{} is a copy of {}. Each test and position needs its own recording",
                                     measured.file.path, first->second));
    }
    if (measured.problem.empty()) {
      sound.push_back(measured);
    } else {
      problems.push_back(measured.file.path + ": " + measured.problem);
    }
  }
  result.checks = {flicker_check(sound, !problems.empty()),
                   window_repeats_check(sound),
                   positions_check(sound),
                   {.id = "recording",
                    .status = problems.empty() ? Status::pass : Status::invalid,
                    .clause = adaptive_sync_cts.clause("3.5 and 6.4"),
                    .message = problems.empty() ? "sample rate, range and DC level are sound" : join(problems, "; ")}};
  if (std::optional<Check> variation = variation_check(sound, all_sweeps)) result.checks.push_back(*variation);
  result.fields.set("recordings", std::move(recordings));
  result.figures = flicker_figures(sound);
  return result;
}

}  // namespace screenproof
