// Measures the light probe's recordings in a display's folder, and holds each to one test.

#include <fmt/core.h>

#include <algorithm>

#include "analysis/assess/evidence.hpp"
#include "analysis/assess/fingerprint.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {
namespace {

struct ProbeRecording {
  FlickerMeasurement measured;
  std::optional<RecordingFingerprint> fingerprint;  // Nothing if the file cannot be read.
  bool in_hdr_mode = false;
};

// Notes may lie among them, but a damaged CSV or WAV file must not be passed over.
std::vector<Path> recordings_in(const Path& folder) {
  std::vector<Path> files = evidence_files_in(folder);
  std::erase_if(files, [](const Path& file) { return !may_be_recording(file); });
  return files;
}

ProbeRecording attempt_flicker(const Path& file, const WaveformOptions& reading, const std::optional<Waveform>& dark) {
  try {
    const Waveform waveform = read_waveform(file, reading);
    double dark_reading = 0;
    if (dark) dark_reading = dark_level(*dark, waveform);
    return {measure_flicker(waveform, dark_reading), RecordingFingerprint(waveform)};
  } catch (const InputError& failure) {
    return {{.file = {.path = text_of(file)}, .name = flicker_name_of(file), .problem = failure.what()}};
  }
}

std::vector<ProbeRecording> measure_flicker_folder(DisplayEvidence& evidence) {
  const WaveformOptions reading{.channel = evidence.options.channel};
  std::vector<Path> files = recordings_in(evidence.folder / "flicker");
  const auto darks = std::stable_partition(files.begin(), files.end(),
                                           [](const Path& file) { return lower_case(text_of(file.stem())) != "dark"; });
  if (files.end() - darks > 1)
    throw InputError(text_of(darks[1]), "and " + text_of(darks[0]) + " could both be meant. Keep one");
  std::optional<Waveform> dark;
  if (darks != files.end()) {
    dark = read_waveform(files.back(), {.channel = reading.channel, .rate_may_be_unknown = true});
    evidence.other_inputs.push_back(dark->file);
    files.pop_back();
  }
  std::vector<ProbeRecording> recordings;
  recordings.reserve(files.size());
  for (const Path& file : files) recordings.push_back(attempt_flicker(file, reading, dark));
  return recordings;
}

// Clause 6.3.2 has a test at the lowest rate. Where that is a video rate, the two tests are one.
std::string test_and_place(const ProbeRecording& recording, const std::optional<RefreshRange>& range) {
  if (recording.in_hdr_mode) return "hdr";
  const FlickerName& name = recording.measured.name;
  if (name.mandate() == "min" && range) return fmt::format("{} {}", range->min_hz, name.position);
  return name.mandate() + " " + name.position;
}

bool claims_a_mandate(const ProbeRecording& recording) {
  return recording.in_hdr_mode || !recording.measured.name.mandate().empty();
}

// Where two tests have the same samples, nothing says whose they are.
void refuse_copies(std::vector<ProbeRecording>& recordings, const std::optional<RefreshRange>& range) {
  const auto refuse = [](FlickerMeasurement& copy, const FlickerMeasurement& other) {
    if (!copy.problem.empty()) return;
    copy = {.file = copy.file, .name = copy.name, .simulated = copy.simulated};
    copy.problem =
        fmt::format("it has the same samples as {}. Each test and position needs its own recording", other.file.path);
  };
  for (auto a = recordings.begin(); a != recordings.end(); ++a) {
    for (auto b = a + 1; b != recordings.end(); ++b) {
      if (!a->fingerprint || !b->fingerprint || !claims_a_mandate(*a) || !claims_a_mandate(*b)) continue;
      if (test_and_place(*a, range) == test_and_place(*b, range)) continue;
      if (!a->fingerprint->has_samples_of(*b->fingerprint, RecordingFingerprint::Scale::any)) continue;
      refuse(a->measured, b->measured);
      refuse(b->measured, a->measured);
    }
  }
}

// Every test shows one gray. A steady level far from that of the recordings which show the display is not its light.
void refuse_idle_probes(std::vector<ProbeRecording>& recordings) {
  constexpr double most_level_ratio = 1.5;  // A corner may be a third dimmer than the centre.
  std::vector<double> levels;
  for (const ProbeRecording& recording : recordings) {
    if (recording.measured.problem.empty() && !recording.measured.is_featureless)
      levels.push_back(recording.measured.mean_light);
  }
  if (levels.empty()) return;
  const double usual = median(levels);
  for (ProbeRecording& recording : recordings) {
    FlickerMeasurement& measured = recording.measured;
    const double ratio = measured.mean_light / usual;
    if (!measured.is_featureless || std::max(ratio, 1 / ratio) <= most_level_ratio) continue;
    const std::string problem = fmt::format(
        "it is a steady {:.3g} with no sign of a display, where the other recordings read {:.3g}. Check that the probe "
        "is on the screen and not saturated, and record again",
        measured.mean_light, usual);
    measured = {.file = measured.file, .name = measured.name, .simulated = measured.simulated, .problem = problem};
  }
}

// It could be of any test, so it matters if it would not pass.
SetAside nameless_recording(const FlickerMeasurement& measured) {
  const std::vector<std::string> patterns = measured.name.patterns();
  SetAside aside{.file = path_from(measured.file.path), .reason = "its name gives no flicker test"};
  if (!patterns.empty()) aside.reason = "its name gives more than one test: " + join(patterns, " and ");
  if (measured.problem.empty() && measured.level_db > adaptive_sync_cts.flicker.limit_db) {
    aside.reason += fmt::format(", and it flickers at {:.1f} dB", measured.level_db);
    aside.could_decide = LogoFamily::adaptive_sync;
  }
  if (!measured.problem.empty() && !patterns.empty()) aside.could_decide = LogoFamily::adaptive_sync;
  return aside;
}

// A copy would count each of its repeats twice. Of the two, the longer is kept.
std::vector<Path> without_copies(const std::vector<Path>& files, const WaveformOptions& reading,
                                 std::vector<SetAside>& set_aside) {
  if (files.size() < 2) return files;
  std::vector<RecordingFingerprint> fingerprints;
  std::vector<std::size_t> lengths;
  for (const Path& file : files) {
    const Waveform waveform = read_waveform(file, reading);
    fingerprints.emplace_back(waveform);
    lengths.push_back(waveform.samples.size());
  }
  std::vector<Path> kept;
  for (std::size_t i = 0; i < files.size(); ++i) {
    std::optional<std::size_t> original;
    for (std::size_t other = 0; other < files.size() && !original; ++other) {
      const bool comes_first = lengths[other] > lengths[i] || (lengths[other] == lengths[i] && other < i);
      if (comes_first && fingerprints[i].has_samples_of(fingerprints[other], RecordingFingerprint::Scale::same))
        original = other;
    }
    if (!original) {
      kept.push_back(files[i]);
      continue;
    }
    set_aside.push_back({files[i], "it has the same samples as " + text_of(files[*original].filename())});
    // They may only overlap, and then the shorter holds repeats that nobody has judged.
    if (lengths[*original] != lengths[i]) set_aside.back().could_decide = LogoFamily::adaptive_sync;
  }
  return kept;
}

// Clause 7.3: the top of the display's range, whatever the claim. Range limits may be rounded up from it.
std::optional<double> gray_to_gray_rate_hz(const DisplayEvidence& evidence) {
  if (!evidence.edid || !evidence.edid->damage.empty()) return std::nullopt;
  const std::optional<RefreshRange> fastest = choose_refresh_range(*evidence.edid);
  if (!fastest || !fastest->proves_variable_refresh()) return std::nullopt;
  return fastest->max_hz;
}

}  // namespace

bool may_be_recording(const Path& file) {
  const std::string extension = lower_case(text_of(file.extension()));
  if (extension == ".csv" || extension == ".wav") return true;
  std::error_code ignored;
  return extension != ".json" && std::filesystem::is_regular_file(file, ignored) &&
         std::filesystem::file_size(file, ignored) > 0 && is_waveform_file(file);
}

std::vector<Path> gray_to_gray_recordings(const Path& folder) { return recordings_in(folder / "g2g"); }

void run_flicker_tests(DisplayEvidence& evidence) {
  std::vector<ProbeRecording> recordings = measure_flicker_folder(evidence);
  refuse_idle_probes(recordings);
  for (const Path& file : evidence_files_in(evidence.folder)) {
    if (!is_named(file, "hdr-sweep") || !may_be_recording(file)) continue;
    recordings.push_back(attempt_flicker(file, {.channel = evidence.options.channel}, std::nullopt));
    recordings.back().in_hdr_mode = true;
  }
  refuse_copies(recordings, evidence.tested_range);
  for (ProbeRecording& recording : recordings) {
    if (!claims_a_mandate(recording)) evidence.set_aside.push_back(nameless_recording(recording.measured));
    if (!recording.in_hdr_mode) {
      evidence.flicker.push_back(std::move(recording.measured));
    } else if (!evidence.hdr_sweep) {
      evidence.hdr_sweep = std::move(recording.measured);
    } else {
      evidence.other_hdr_sweeps.push_back(std::move(recording.measured));
    }
  }
}

void run_gray_to_gray_test(DisplayEvidence& evidence, AssessHooks& hooks) {
  const std::vector<Path> found = gray_to_gray_recordings(evidence.folder);
  if (found.empty()) return;
  evidence.opened.insert(found.begin(), found.end());
  const GrayToGrayOptions options{.refresh_hz = gray_to_gray_rate_hz(evidence), .averaged = evidence.options.averaged};
  const WaveformOptions reading{.channel = evidence.options.channel, .polarity = evidence.options.polarity};
  try {
    const std::vector<Path> files = without_copies(found, reading, evidence.set_aside);
    evidence.gray_to_gray = judge_gray_to_gray(measure_gray_to_gray_files(files, options, reading), options);
    hooks.gray_to_gray_judged_with(files, options, *evidence.gray_to_gray);
  } catch (const InputError& failure) {
    evidence.gray_to_gray = error_result("g2g", failure.what());
  }
}

}  // namespace screenproof
