#include "analysis/assess/evidence.hpp"

#include <algorithm>

#include "analysis/batch/summary.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {
namespace {

bool has_files(const Path& folder) {
  std::error_code ignored;
  return std::filesystem::is_directory(folder, ignored) && !list_files(folder, true).empty();
}

std::optional<Path> only_file_named(const Path& folder, std::string_view stem) {
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [&](const Path& file) { return lower_case(text_of(file.stem())) != stem; });
  if (files.size() > 1)
    throw InputError(text_of(files[1]), "and " + text_of(files[0]) + " could both be meant. Keep one");
  if (files.empty()) return std::nullopt;
  return files[0];
}

// Notes may lie among them, but a damaged CSV or WAV file must not be passed over.
std::vector<Path> recordings_in(const Path& folder) {
  if (!has_files(folder)) return {};
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [](const Path& file) {
    const std::string extension = lower_case(text_of(file.extension()));
    if (extension == ".csv" || extension == ".wav") return false;
    return extension == ".json" || std::filesystem::file_size(file) == 0 || !is_waveform_file(file);
  });
  return files;
}

FlickerMeasurement attempt_flicker(const Path& file, const WaveformOptions& reading,
                                   const std::optional<Waveform>& dark) {
  try {
    const Waveform waveform = read_waveform(file, reading);
    if (!dark) return measure_flicker(waveform, 0);
    return measure_flicker(waveform, dark_level(*dark, waveform));
  } catch (const InputError& failure) {
    return {.file = {.path = text_of(file)}, .name = flicker_name_of(file), .problem = failure.what()};
  }
}

void measure_recordings(DisplayEvidence& evidence) {
  const Path& folder = evidence.folder;
  const WaveformOptions reading{.channel = evidence.options.channel};
  std::optional<Path> dark_file;
  if (has_files(folder / "flicker")) dark_file = only_file_named(folder / "flicker", "dark");
  std::optional<Waveform> dark;
  if (dark_file) {
    dark = read_waveform(*dark_file, {.channel = reading.channel, .rate_may_be_unknown = true});
    evidence.other_inputs.push_back(dark->file);
  }
  for (const Path& file : recordings_in(folder / "flicker")) {
    if (file == dark_file) continue;
    FlickerMeasurement measured = attempt_flicker(file, reading, dark);
    for (const FlickerMeasurement& earlier : evidence.flicker) {
      if (measured.problem.empty() && earlier.file.sha256 == measured.file.sha256 &&
          earlier.name.test != measured.name.test) {
        measured.problem = "it is the recording of another test, " + earlier.name.test;
      }
    }
    evidence.flicker.push_back(std::move(measured));
  }
  if (const std::optional<Path> sweep = only_file_named(folder, "hdr-sweep"))
    evidence.hdr_sweep = attempt_flicker(*sweep, reading, std::nullopt);
  for (const FlickerMeasurement& in_sdr : evidence.flicker) {
    if (evidence.hdr_sweep && evidence.hdr_sweep->problem.empty() &&
        evidence.hdr_sweep->file.sha256 == in_sdr.file.sha256) {
      evidence.hdr_sweep->problem = "the HDR sweep is the recording of another test, " + in_sdr.name.test;
    }
  }
}

std::optional<BatchOutcome> attempt_photos(const DisplayEvidence& evidence, AssessHooks& hooks,
                                           AssessHooks::Photos which, const std::vector<std::string>& names) {
  std::vector<Path> folders;
  for (const std::string& name : names) {
    if (has_files(evidence.folder / name)) folders.push_back(evidence.folder / name);
  }
  if (folders.empty()) return std::nullopt;
  BatchOptions options;
  // A damaged EDID has its own row, and must not cost a retake of the photos.
  if (evidence.edid && evidence.edid->damage.empty()) options.shape.aspect = reported_aspect(*evidence.edid);
  if (options.shape.aspect) options.shape.edid = evidence.edid;
  try {
    return hooks.judge_photos(which, folders, options);
  } catch (const InputError& failure) {
    return BatchOutcome{.result = error_result("batch", failure.what())};
  }
}

// A photo shows one test. Where two claim it, nothing says which is right.
void refuse_reused_photos(DisplayEvidence& evidence) {
  std::vector<Result*> results;
  std::vector<PhotosOfTest> tests;
  const auto add_tests = [&](BatchOutcome& batch, std::string_view mode) {
    for (std::size_t i = 0; i < batch.jobs.size(); ++i) {
      Result& part = batch.result.parts[i];
      results.push_back(&part);
      tests.push_back({part.title + std::string(mode), own_photos(batch.jobs[i], part)});
    }
  };
  if (evidence.photos) add_tests(*evidence.photos, "");
  if (evidence.hdr_photos) add_tests(*evidence.hdr_photos, " in HDR mode");
  const auto refuse = [&](std::size_t test, std::size_t other) {
    if (results[test]->find_check("reused-photos") != nullptr) return;
    results[test]->checks.push_back({.id = "reused-photos",
                                     .status = Status::invalid,
                                     .message = "its photos are also those of another test: " + tests[other].test});
  };
  for (const auto& [earlier, later] : tests_sharing_photos(tests)) {
    refuse(earlier, later);
    refuse(later, earlier);
  }
}

std::optional<Result> attempt_gray_to_gray(const DisplayEvidence& evidence, AssessHooks& hooks) {
  const std::vector<Path> files = gray_to_gray_recordings(evidence.folder);
  if (files.empty()) return std::nullopt;
  const GrayToGrayOptions options{.averaged = evidence.options.averaged};
  try {
    Result result =
        judge_gray_to_gray(measure_gray_to_gray_files(files, options, {.channel = evidence.options.channel}), options);
    hooks.gray_to_gray_judged(files, result);
    return result;
  } catch (const InputError& failure) {
    return error_result("g2g", failure.what());
  }
}

}  // namespace

std::string DisplayEvidence::path_of(std::string_view name) const {
  Path path = folder;
  if (!name.empty()) path /= name;
  if (contains(text_of(path), " ")) return "\"" + text_of(path) + "\"";
  return text_of(path);
}

std::vector<Path> gray_to_gray_recordings(const Path& folder) { return recordings_in(folder / "g2g"); }

DisplayEvidence open_evidence(const Path& folder, const AssessOptions& options, const RemedyWords& words) {
  DisplayEvidence evidence{.folder = folder, .options = options, .words = &words};
  // A guided DisplayHDR run may have put these among its own files.
  const auto find = [&](std::string_view stem) {
    std::optional<Path> file = only_file_named(folder, stem);
    if (!file && has_files(folder / "displayhdr")) file = only_file_named(folder / "displayhdr", stem);
    return file;
  };
  if (const std::optional<Path> file = find("edid")) evidence.edid = read_edid(*file);
  if (const std::optional<Path> file = find("declarations")) evidence.declarations = read_declarations(*file);
  return evidence;
}

void run_adaptive_sync_tests(DisplayEvidence& evidence, AssessHooks& hooks) {
  measure_recordings(evidence);
  evidence.photos = attempt_photos(evidence, hooks, AssessHooks::Photos::sdr, {"jitter", "framedrop"});
  evidence.hdr_photos = attempt_photos(evidence, hooks, AssessHooks::Photos::hdr, {"hdr-jitter"});
  refuse_reused_photos(evidence);
  evidence.gray_to_gray = attempt_gray_to_gray(evidence, hooks);
}

void run_displayhdr_tests(DisplayEvidence& evidence, AssessHooks& hooks, const std::optional<std::string>& tier) {
  const Path folder = evidence.folder / "displayhdr";
  if (!has_files(folder)) return;
  DisplayHdrOptions options{.tier = tier};
  // One display has one EDID and one set of declarations, whatever else lies among its readings.
  if (evidence.edid) options.evidence.edid = path_from(evidence.edid->file.path);
  if (!evidence.declarations.file.path.empty())
    options.evidence.declarations = path_from(evidence.declarations.file.path);
  try {
    const DisplayHdrMeasurement measured = measure_displayhdr_folder(folder, options);
    const DisplayHdrOutcome outcome = judge_displayhdr(measured, tier);
    evidence.displayhdr = displayhdr_result(measured, outcome);
    evidence.displayhdr_tier = outcome.tier;
    evidence.displayhdr_untimed = outcome.untimed_checks;
    hooks.displayhdr_judged(folder, options, *evidence.displayhdr);
  } catch (const InputError& failure) {
    evidence.displayhdr = error_result("displayhdr", failure.what());
  }
}

}  // namespace screenproof
