#include "analysis/assess/evidence.hpp"

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "src/batch/summary.hpp"
#include "src/cli/command.hpp"
#include "src/cli/screen_shape.hpp"

namespace screenproof {
namespace {

using ArgumentList = std::vector<Invocation::Argument>;

bool has_files(const Path& folder) {
  std::error_code ignored;
  return std::filesystem::is_directory(folder, ignored) && !list_files(folder, true).empty();
}

std::optional<Path> only_file_named(const Path& folder, std::string_view stem) {
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [&](const Path& file) { return lower_case(text_of(file.stem())) != stem; });
  if (files.size() > 1)
    throw InputError(text_of(files[1]), "and " + text_of(files[0]) + " could both be meant. Keep one");
  return files.empty() ? std::nullopt : std::optional(files[0]);
}

// Notes may lie among them, but a damaged CSV or WAV file must not be passed over.
std::vector<Path> recordings_in(const Path& folder) {
  std::vector<Path> files = has_files(folder) ? list_files(folder, false) : std::vector<Path>();
  std::erase_if(files, [](const Path& file) {
    const std::string extension = lower_case(text_of(file.extension()));
    if (extension == ".csv" || extension == ".wav") return false;
    return extension == ".json" || std::filesystem::file_size(file) == 0 || !is_waveform_file(file);
  });
  return files;
}

Result attempt(std::string_view command, ArgumentList arguments) {
  try {
    return run_analysis(command, Arguments(std::move(arguments)));
  } catch (const InputError& failure) {
    return error_result(std::string(command), failure.what());
  }
}

FlickerMeasurement attempt_flicker(const Path& file, const WaveformOptions& reading,
                                   const std::optional<Waveform>& dark) {
  try {
    const Waveform waveform = read_waveform(file, reading);
    return measure_flicker(waveform, dark ? dark_level(*dark, waveform) : 0);
  } catch (const InputError& failure) {
    return {.file = {.path = text_of(file)}, .name = flicker_name_of(file), .problem = failure.what()};
  }
}

void measure_recordings(Evidence& evidence) {
  const Path& folder = evidence.options.folder;
  const WaveformOptions reading{.channel = evidence.options.channel};
  const std::optional<Path> dark_file =
      has_files(folder / "flicker") ? only_file_named(folder / "flicker", "dark") : std::nullopt;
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

std::optional<Result> judge_photos(const Evidence& evidence, const std::vector<std::string>& folders,
                                   const Path& out_name) {
  const EvidenceOptions& options = evidence.options;
  ArgumentList arguments;
  for (const std::string& name : folders) {
    if (has_files(options.folder / name)) arguments.push_back({"folder", text_of(options.folder / name), true});
  }
  if (arguments.empty()) return std::nullopt;
  if (options.out) arguments.push_back({"out", text_of(*options.out / out_name), true});
  // A damaged EDID has its own row, and must not cost a retake of the photos.
  if (evidence.edid && evidence.edid->damage.empty() && reported_aspect(*evidence.edid))
    arguments.push_back({"edid", evidence.edid->file.path, true});
  return attempt("batch", std::move(arguments));
}

// A photo shows one test. Where two claim it, nothing says which is right.
void refuse_reused_photos(Evidence& evidence) {
  std::vector<Result*> tests;
  std::vector<Result> labelled;
  for (std::optional<Result>* batch : {&evidence.photos, &evidence.hdr_photos}) {
    for (std::size_t i = 0; *batch && i < (*batch)->parts.size(); ++i) {
      tests.push_back(&(*batch)->parts[i]);
      labelled.push_back({.title = tests.back()->title + (batch == &evidence.hdr_photos ? " in HDR mode" : ""),
                          .inputs = own_photos(*tests.back())});
    }
  }
  const auto refuse = [&](std::size_t test, std::size_t other) {
    if (tests[test]->find_check("reused-photos") != nullptr) return;
    tests[test]->checks.push_back({.id = "reused-photos",
                                   .status = Status::invalid,
                                   .message = "its photos are also those of another test: " + labelled[other].title});
  };
  for (const auto& [earlier, later] : tests_sharing_photos(labelled)) {
    refuse(earlier, later);
    refuse(later, earlier);
  }
}

}  // namespace

std::string Evidence::path_of(std::string_view name) const {
  const std::string text = text_of(name.empty() ? options.folder : options.folder / name);
  return contains(text, " ") ? "\"" + text + "\"" : text;
}

Evidence open_evidence(const EvidenceOptions& options) {
  Evidence evidence{.options = options};
  // A guided DisplayHDR run may have put these among its own files.
  const auto find = [&](std::string_view stem) {
    const std::optional<Path> own = only_file_named(options.folder, stem);
    return own || !has_files(options.folder / "displayhdr") ? own
                                                            : only_file_named(options.folder / "displayhdr", stem);
  };
  if (const std::optional<Path> file = find("edid")) evidence.edid = read_edid(*file);
  if (const std::optional<Path> file = find("declarations")) evidence.declarations = read_declarations(*file);
  return evidence;
}

void run_adaptive_sync_tests(Evidence& evidence) {
  const EvidenceOptions& options = evidence.options;
  measure_recordings(evidence);
  evidence.photos = judge_photos(evidence, {"jitter", "framedrop"}, "photos");
  evidence.hdr_photos = judge_photos(evidence, {"hdr-jitter"}, "hdr-photos");
  refuse_reused_photos(evidence);

  ArgumentList arguments;
  for (const Path& file : recordings_in(options.folder / "g2g")) arguments.push_back({"file", text_of(file), true});
  if (arguments.empty()) return;
  if (options.channel) arguments.push_back({"channel", *options.channel});
  if (options.averaged) arguments.push_back({"averaged", *options.averaged});
  evidence.gray_to_gray = attempt("g2g", std::move(arguments));
}

void run_displayhdr_tests(Evidence& evidence, const std::optional<std::string>& tier) {
  const Path folder = evidence.options.folder / "displayhdr";
  if (!has_files(folder)) return;
  ArgumentList arguments{{"folder", text_of(folder), true}};
  if (tier) arguments.push_back({"tier", *tier});
  // One display has one EDID and one set of declarations, whatever else lies among its readings.
  if (evidence.edid) arguments.push_back({"edid", evidence.edid->file.path, true});
  if (!evidence.declarations.file.path.empty())
    arguments.push_back({"declarations", evidence.declarations.file.path, true});
  evidence.displayhdr = attempt("displayhdr", std::move(arguments));
}

}  // namespace screenproof
