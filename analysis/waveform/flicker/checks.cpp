#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/conditions.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {
namespace {

using FlickerMeasurements = std::vector<FlickerMeasurement>;

// The mean in dB hides a dip that some windows lack. Nothing unless the mean of their amplitudes would fail.
std::optional<double> level_of_rare_dips(const FlickerMeasurement& measured) {
  constexpr double least_gap_db = 2;  // Noise alone parts the two means by a few tenths.
  const std::size_t count = std::min(measured.spectrum.windows.size(), adaptive_sync_cts.flicker.repeats);
  if (count == 0) return std::nullopt;
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) sum += std::pow(10.0, measured.spectrum.windows[i].level_db / 20);
  const double level_db = 20 * std::log10(sum / static_cast<double>(count));
  if (level_db <= std::max(adaptive_sync_cts.flicker.limit_db, measured.level_db + least_gap_db)) return std::nullopt;
  return level_db;
}

// Only a recording that is the test it should be can fail the display.
Check flicker_check(const FlickerMeasurements& sound, const std::vector<bool>& contradicted, bool any_spoiled) {
  Check check{.id = "flicker",
              .limit = adaptive_sync_cts.flicker.limit_db,
              .unit = "dB",
              .clause = adaptive_sync_cts.clause("Table 2-1 and 6.4")};
  for (std::size_t i = 0; i < sound.size(); ++i) {
    const FlickerMeasurement& measured = sound[i];
    Status status = Status::pass;
    std::string message = fmt::format("strongest at {:.1f} Hz", measured.frequency_hz);
    if (sound.size() > 1 || any_spoiled) message += " in " + measured.file.path;
    if (measured.level_db > adaptive_sync_cts.flicker.limit_db) {
      status = Status::fail;
      if (contradicted[i]) {
        status = Status::invalid;
        message += "; over the limit, but not recorded as the test demands. Record it again";
      }
    } else if (measured.worst_stretch_db > adaptive_sync_cts.flicker.limit_db) {
      status = Status::invalid;
      message += fmt::format(
          "; the first 20 s pass, but a later 20 s reach {:.1f} dB. If the pattern still ran and the probe lay still, "
          "that part fails. Cut the recording to the test itself, or record again",
          measured.worst_stretch_db);
    } else if (!measured.beat.empty() && measured.level_db > adaptive_sync_cts.flicker.five_positions_db) {
      message += "; it may be less: " + measured.beat;
    } else if (const std::optional<double> dips_db = level_of_rare_dips(measured)) {
      status = Status::warn;
      message += fmt::format("; it passes only by its quiet windows, and their mean amplitude is {:.1f} dB", *dips_db);
      // Clause 6.4 allows any interval up to 0.5 Hz, so a pass must not turn on which.
      if (measured.long_window_db > adaptive_sync_cts.flicker.limit_db) {
        status = Status::invalid;
        message += fmt::format(
            ". With 5 s windows, which the standard also allows, it fails at {:.1f} dB. If the probe lay still and "
            "nothing else changed on the screen, the display flickers now and then",
            *measured.long_window_db);
      }
    }
    if (check.value && std::pair(status, measured.level_db) <= std::pair(check.status, *check.value)) continue;
    check.status = status;
    check.value = measured.level_db;
    check.message = std::move(message);
  }
  return check;
}

Check window_repeats_check(const FlickerMeasurements& sound) {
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
  check.status = Status::pass;
  if (!short_files.empty()) {
    check.status = Status::incomplete;
    check.message = "record at least 20 s, for ten 2 s windows: " + join(short_files, ", ");
  }
  return check;
}

Check positions_check(const FlickerMeasurements& sound) {
  Check check{.id = "positions", .clause = adaptive_sync_cts.clause("6.4.1")};
  if (sound.empty()) return check;
  struct PositionsOfTest {
    const FlickerMeasurement* centre = nullptr;
    std::set<std::string> outer;
  };
  const auto is_central = [](const FlickerMeasurement& measured) { return measured.name.at_centre(); };
  const bool one_centre = std::count_if(sound.begin(), sound.end(), is_central) == 1;
  std::map<std::pair<Path, std::string>, PositionsOfTest> tests;
  for (const FlickerMeasurement& measured : sound) {
    // A file that is named for its position alone goes with the only recording of the centre.
    const FlickerMeasurement* owner = &measured;
    if (one_centre && measured.name.test.empty()) owner = &*std::find_if(sound.begin(), sound.end(), is_central);
    PositionsOfTest& test = tests[{path_from(owner->file.path).lexically_normal().parent_path(), owner->name.test}];
    if (!measured.name.at_centre()) {
      test.outer.insert(measured.name.position);
    } else if (test.centre == nullptr || measured.level_db > test.centre->level_db) {
      test.centre = &measured;
    }
  }
  std::vector<std::string> gaps;
  Status if_gaps = Status::incomplete;
  for (const auto& [key, test] : tests) {
    if (test.centre == nullptr) {
      gaps.push_back(fmt::format("the test \"{}\" has no recording at the screen's centre", key.second));
    } else if (test.centre->level_db > adaptive_sync_cts.flicker.five_positions_db &&
               test.outer.size() < flicker_outer_positions.size()) {
      const Path centre = path_from(test.centre->file.path);
      std::vector<std::string> lacking;
      for (const char* position : flicker_outer_positions) {
        if (!test.outer.contains(position)) lacking.emplace_back(position);
      }
      gaps.push_back(
          fmt::format("{} is above {:g} dB, so also record halfway to these corners: {} (name the files like {}-{}{})",
                      text_of(centre.filename()), adaptive_sync_cts.flicker.five_positions_db, join(lacking, ", "),
                      text_of(centre.stem()), lacking[0], text_of(centre.extension())));
      if (!test.centre->beat.empty()) {
        if_gaps = Status::invalid;
        gaps.back() += "; but " + test.centre->beat;
      }
    }
  }
  check.status = Status::pass;
  check.message = "every position that is due was recorded";
  if (!gaps.empty()) {
    check.status = if_gaps;
    check.message = join(gaps, "; ");
  }
  return check;
}

Check soundness_check(const std::vector<std::string>& problems) {
  Check check{.id = "recording",
              .status = Status::pass,
              .clause = adaptive_sync_cts.clause("3.5 and 6.4"),
              .message = "sample rate, range and DC level are sound"};
  if (problems.empty()) return check;
  check.status = Status::invalid;
  check.message = join(problems, "; ");
  return check;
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
  Value range_hz;
  if (!frames.rates.empty()) range_hz = Value::Array{frames.lowest_hz, frames.highest_hz};
  fields.set("frame_rate_hz", std::move(range_hz));
  return fields;
}

}  // namespace

Result judge_flicker(const FlickerMeasurements& measurements, bool all_sweeps) {
  return judge_flicker_in_range(measurements, std::nullopt, all_sweeps);
}

Result judge_flicker_in_range(const FlickerMeasurements& measurements, const std::optional<FrameRateLimits>& range,
                              bool all_sweeps) {
  Result result{.test = "flicker", .title = "Flicker"};
  FlickerMeasurements sound;
  std::vector<std::string> problems;
  std::map<std::string, std::string> path_by_hash;
  for (const FlickerMeasurement& measured : measurements) {
    result.inputs.push_back(measured.file);
    result.simulated |= measured.simulated;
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
  const FlickerConditions conditions = judge_flicker_conditions(sound, range, all_sweeps);
  result.checks = {flicker_check(sound, conditions.contradicted, !problems.empty()), window_repeats_check(sound),
                   positions_check(sound), soundness_check(problems)};
  result.checks.insert(result.checks.end(), conditions.checks.begin(), conditions.checks.end());
  result.premises = conditions.premises;
  result.figures = flicker_figures(sound);
  Value::Array recordings;
  for (const FlickerMeasurement& measured : measurements) recordings.push_back(recording_fields(measured));
  result.fields.set("recordings", std::move(recordings));
  return result;
}

Result judge_flicker_files(const FlickerFiles& measured, const FlickerOptions& options) {
  Result result = judge_flicker(measured.recordings, options.all_sweeps);
  if (measured.dark_file) result.inputs.push_back(*measured.dark_file);
  result.simulated |= measured.dark_is_simulated;
  result.fields.set("dark", measured.dark);
  return result;
}

}  // namespace screenproof
