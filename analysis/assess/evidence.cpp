#include "analysis/assess/evidence.hpp"

#include <algorithm>

#include "analysis/core/checks.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/own_files.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

// A guided DisplayHDR run puts the EDID and the declarations among its own files.
std::vector<Path> files_about_the_display(const Path& folder) {
  // This throws for a folder that is not there.
  list_files(folder, false);
  std::vector<Path> files = evidence_files_in(folder);
  for (const Path& file : evidence_files_in(folder / "displayhdr")) files.push_back(file);
  return files;
}

bool has_stem(const Path& file, std::string_view stem) {
  return lower_case(text_of(file.stem())) == stem && may_hold_data(file);
}

// The first that is named edid is the display's. Any other, under any name, must meet the mandates as well.
void read_edids(const std::vector<Path>& files, DisplayEvidence& evidence) {
  const auto is_named_edid = [](const Path& file) { return has_stem(file, "edid") && file.extension() != ".csv"; };
  const auto first = std::ranges::find_if(files, is_named_edid);
  if (first == files.end()) return;
  evidence.edid = read_edid(*first);
  for (const Path& file : files) {
    if (file != *first && (is_named_edid(file) || is_edid_file(file))) evidence.other_edids.push_back(read_edid(file));
  }
}

void read_all_declarations(const std::vector<Path>& files, DisplayEvidence& evidence) {
  const auto first = std::ranges::find_if(files, [](const Path& file) { return has_stem(file, "declarations"); });
  if (first == files.end()) return;
  evidence.declarations = read_declarations(*first);
  for (const Path& file : files) {
    if (file != *first && is_named(file, "declarations") && may_hold_data(file))
      evidence.other_declarations.push_back(read_declarations(file));
  }
}

// What a second EDID or a second set of declarations breaks is not hidden by the first.
void judge_other_hdr_evidence(DisplayEvidence& evidence, const DisplayHdrOptions& options) {
  std::vector<std::pair<std::string, HdrEvidenceOptions>> others;
  for (const Edid& edid : evidence.other_edids) {
    if (edid.file.sha256 == evidence.edid->file.sha256) continue;
    others.emplace_back(edid.file.path, options.evidence).second.edid = path_from(edid.file.path);
  }
  for (const Declarations& declared : evidence.other_declarations) {
    if (declared.file.sha256 == evidence.declarations.file.sha256) continue;
    others.emplace_back(declared.file.path, options.evidence).second.declarations = path_from(declared.file.path);
  }
  for (const auto& [file, files] : others) {
    const HdrEvidence other(evidence.folder / "displayhdr", files);
    for (Check& check : other.judge(displayhdr_revision(), *evidence.displayhdr_tier)) {
      if (check.status < Status::invalid) continue;
      check.message = "by " + file + ", " + check.message;
      for (Check& own : evidence.displayhdr->checks) {
        if (own.id == check.id) own = worse_of(own, check);
      }
    }
  }
}

}  // namespace

std::string DisplayEvidence::path_of(std::string_view name) const {
  Path path = folder;
  if (!name.empty()) path /= name;
  if (contains(text_of(path), " ")) return "\"" + text_of(path) + "\"";
  return text_of(path);
}

std::vector<FlickerMeasurement> DisplayEvidence::hdr_sweeps() const {
  std::vector<FlickerMeasurement> sweeps = other_hdr_sweeps;
  if (hdr_sweep) sweeps.insert(sweeps.begin(), *hdr_sweep);
  return sweeps;
}

bool DisplayEvidence::is_tested_for(LogoFamily family) const {
  return !options.claim || lower_case(*options.claim).starts_with("displayhdr-") == (family == LogoFamily::displayhdr);
}

bool DisplayEvidence::is_only_for_displayhdr(const InputFile& file) const {
  return path_from(file.path).parent_path() == folder / "displayhdr";
}

bool holds_any_file(const Path& folder) {
  std::error_code ignored;
  return std::filesystem::is_directory(folder, ignored) && !list_files(folder, true).empty();
}

std::vector<Path> evidence_files_in(const Path& folder) {
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored)) return {};
  const std::set<std::string> report = own_files_in(folder);
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [&](const Path& file) { return report.contains(text_of(file.filename())); });
  return files;
}

bool is_named(const Path& file, std::string_view name) {
  std::string stem = lower_case(text_of(file.stem())) + "-";
  std::ranges::replace_if(
      stem, [](char c) { return c == '_' || c == ' ' || c == '(' || c == '.'; }, '-');
  return stem.starts_with(std::string(name) + "-");
}

DisplayEvidence open_evidence(const Path& folder, const AssessOptions& options, const RemedyWords& words) {
  DisplayEvidence evidence{.folder = folder, .options = options, .words = &words};
  const std::vector<Path> files = files_about_the_display(folder);
  read_edids(files, evidence);
  read_all_declarations(files, evidence);
  return evidence;
}

void run_adaptive_sync_tests(DisplayEvidence& evidence, AssessHooks& hooks) {
  run_flicker_tests(evidence);
  run_photo_tests(evidence, hooks);
  run_gray_to_gray_test(evidence, hooks);
}

void run_displayhdr_tests(DisplayEvidence& evidence, AssessHooks& hooks, const std::optional<std::string>& tier) {
  const Path folder = evidence.folder / "displayhdr";
  if (!holds_any_file(folder)) return;
  DisplayHdrOptions options{.tier = tier, .evidence = {.polarity = evidence.options.polarity}};
  options.instrument = evidence.options.instrument;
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
    judge_other_hdr_evidence(evidence, options);
  } catch (const InputError& failure) {
    evidence.displayhdr = error_result("displayhdr", failure.what());
    for (const Path& file : evidence_files_in(folder)) evidence.opened.insert(file);
  }
}

}  // namespace screenproof
