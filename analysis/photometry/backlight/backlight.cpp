#include "analysis/photometry/backlight/backlight.hpp"

#include <array>
#include <map>
#include <numeric>
#include <utility>

#include "analysis/core/error.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

// A copy would count as one more of the three screens that a judder count is the mean of.
void refuse_copied_recordings(const std::vector<Path>& recordings, BacklightMeasurement& measured) {
  std::map<std::string, Path> by_digest;
  for (const Path& path : recordings) {
    const std::string digest = hash_input(path).sha256;
    const auto [first, is_new] = by_digest.try_emplace(digest, path);
    if (is_new) continue;
    const std::string message = text_of(path.filename()) + " is a copy of " + text_of(first->second.filename()) +
                                ", and not a second measurement. Record each anew";
    for (JudderRecording& recording : measured.judder) {
      if (recording.file.sha256 == digest) recording.problem = "has the bytes of another recording. Record each anew";
    }
    measured.folder.record.checks.push_back(
        {.id = "distinct-recordings", .status = Status::invalid, .message = message});
    return;
  }
}

// What the covered probes read in probe-dark.csv or .wav. With one channel, it serves for both.
std::array<double, 2> probe_dark_levels(const Path& folder, BacklightMeasurement& measured) {
  const std::vector<Path> files = files_named(folder, "probe-dark");
  if (files.empty()) return {};
  if (files.size() > 1) throw InputError(text_of(files[1]), "is a second recording of the covered probe. Keep one");
  const auto level_of = [](const Waveform& dark) {
    return std::accumulate(dark.samples.begin(), dark.samples.end(), 0.0) / static_cast<double>(dark.samples.size());
  };
  const Waveform first = read_waveform(files[0], {.rate_may_be_unknown = true});
  measured.folder.record.inputs.push_back(first.file);
  measured.folder.record.simulated |= first.simulated;
  if (first.channels.size() < 2) return {level_of(first), level_of(first)};
  const Waveform second = read_waveform(files[0], {.rate_may_be_unknown = true, .channel_index = 1});
  return {level_of(first), level_of(second)};
}

void measure_probe_recordings(const Path& folder, BacklightMeasurement& measured) {
  const std::array<double, 2> dark = probe_dark_levels(folder, measured);
  const std::vector<Path> flicker = files_named(folder, "flicker");
  if (flicker.size() > 1) {
    throw InputError(text_of(flicker[1]), "is a second flicker recording. The standard takes one: keep that one here");
  }
  if (!flicker.empty()) measured.flicker = measure_iec_flicker_above(read_waveform(flicker[0]), dark[0]);
  std::vector<Path> recordings;
  for (const char* name : {"judder", "judder-white", "judder-black"}) {
    for (Path& path : files_named(folder, name)) recordings.push_back(std::move(path));
  }
  if (!recordings.empty()) measured.judder = measure_judder_above(recordings, dark, measured.judder_options);
  recordings.insert(recordings.end(), flicker.begin(), flicker.end());
  refuse_copied_recordings(recordings, measured);
}

void judge_probe_recordings(const BacklightMeasurement& measured, BacklightOutcome& outcome) {
  if (measured.flicker) {
    merge_into(outcome.waveforms, judge_iec_flicker(*measured.flicker));
  } else {
    outcome.not_measured.push_back({"flicker-amplitude", "a light probe's recording, flicker.csv or flicker.wav"});
  }
  if (!measured.judder.empty()) {
    merge_into(outcome.waveforms, judge_judder(measured.judder, measured.judder_options));
  } else {
    outcome.not_measured.push_back({"judder", "two-probe recordings, judder-white.csv and judder-black.csv"});
  }
  for (const Check& check : outcome.waveforms.checks) outcome.checks.push_back(check);
}

void list_not_measured(const BacklightOutcome& outcome, Result& result) {
  Table table{.columns = {"result", "needs"}};
  Value::Array ids;
  for (const BacklightOutcome::Unmeasured& gap : outcome.not_measured) {
    table.rows.push_back({gap.id, gap.needs});
    ids.emplace_back(gap.id);
  }
  result.fields.set("not_measured", std::move(ids));
  if (table.rows.empty()) return;
  result.figures.push_back({.id = "not-measured",
                            .title = "Not measured",
                            .caption = "The folder holds no input for these results of the standard.",
                            .content = std::move(table),
                            .in_terminal = true});
}

}  // namespace

BacklightMeasurement measure_backlight(const Path& folder, const BacklightOptions& options) {
  BacklightMeasurement measured{.folder = measure_folder_samples(folder, PatternSet::iec, options.instrument),
                                .judder_options = options.judder};
  measured.warm_up = measure_iec_warm_up(measured.folder.samples);
  measured.dark_room = measure_iec_dark_room(measured.folder.samples);
  const Samples samples = without_background(measured.folder.samples, measured.dark_room);
  measured.checkerboards = measure_iec_checkerboards(samples);
  measured.chromaticity = measure_iec_chromaticity(samples);
  measured.windows = measure_iec_windows(samples);
  measure_probe_recordings(folder, measured);
  measured.power = measure_iec_power(folder, samples);
  if (!measured.flicker && measured.judder.empty() && measured.power.empty()) {
    require_measurements(folder, measured.folder, "checker-3x3-white.tif");
  }
  return measured;
}

BacklightOutcome judge_backlight(const BacklightMeasurement& measured) {
  BacklightOutcome outcome;
  judge_iec_warm_up(measured.warm_up, outcome);
  judge_iec_dark_room(measured.dark_room, outcome);
  judge_iec_checkerboards(measured.checkerboards, outcome);
  judge_iec_chromaticity(measured.chromaticity, outcome);
  judge_iec_windows(measured.windows, outcome);
  judge_probe_recordings(measured, outcome);
  judge_iec_power(measured.power, outcome);
  for (const Check& warning : measured.folder.record.checks) outcome.checks.push_back(warning);
  return outcome;
}

Result backlight_result(const BacklightMeasurement& measured, const BacklightOutcome& outcome) {
  Result result{.test = "backlight", .title = "Dynamic backlight, IEC 61747-30-4"};
  result.fields.set("revision", "IEC 61747-30-4:2016");
  merge_into(result, {.figures = iec_warm_up_figures(measured.warm_up)});
  merge_into(result, {.figures = iec_checkerboard_figures(measured.checkerboards)});
  merge_into(result, {.figures = iec_chromaticity_figures(measured.chromaticity)});
  merge_into(result, {.figures = iec_window_figures(measured.windows)});
  merge_into(result, outcome.waveforms);
  for (const IecPower& power : measured.power) {
    if (power.file) result.inputs.push_back(*power.file);
    result.simulated = result.simulated || power.simulated;
  }
  list_not_measured(outcome, result);
  merge_into(result, measured.folder.record);
  result.checks = outcome.checks;
  return result;
}

Result backlight_result(const Path& folder, const BacklightOptions& options) {
  const BacklightMeasurement measured = measure_backlight(folder, options);
  return backlight_result(measured, judge_backlight(measured));
}

}  // namespace screenproof
