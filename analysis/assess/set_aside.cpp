#include "analysis/assess/set_aside.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/batch/flats.hpp"
#include "analysis/batch/names.hpp"
#include "analysis/batch/shots.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/own_files.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

bool mentions_any(std::string_view path, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return contains(path, word); });
}

std::string path_within(const DisplayEvidence& evidence, const Path& file) {
  return text_of(file.lexically_normal().lexically_relative(evidence.folder.lexically_normal()));
}

// By its place or name, together with its kind. `path` is in lower case, and starts with a slash.
std::optional<LogoFamily> family_it_looks_like(const Path& file, const std::string& path) {
  // Shots that a guided run or a person discarded, other tests' files, and what file browsers leave.
  if (mentions_any(path,
                   {"/rejected/", "/backlight/", "/calibration/", "/previews/", "/__macosx/", "/@eadir/", "thumb"}))
    return std::nullopt;
  if (mentions_any(path, {"jitter", "framedrop", "frame-drop"}) && photo_rank(file) && !is_named_flat(file))
    return LogoFamily::adaptive_sync;
  if (mentions_any(path, {"flicker", "g2g", "sweep"}) && may_be_recording(file)) return LogoFamily::adaptive_sync;
  if (path.starts_with("/flicker/") && may_hold_data(file) && !flicker_name_of(file).patterns().empty())
    return LogoFamily::adaptive_sync;
  if (mentions_any(path, {"rise-time", "rise_time", "risetime"}) && may_be_recording(file))
    return LogoFamily::displayhdr;
  const bool may_be_notes = path.ends_with(".txt") && !contains(path, "readings");
  if (mentions_any(path, {"displayhdr", "/readings"}) && may_hold_light(file) && !may_be_notes)
    return LogoFamily::displayhdr;
  return std::nullopt;
}

// A camera saves one shot as RAW and as JPEG, side by side or in a folder for each.
Path shot_of(const Path& file) {
  Path folder = file.lexically_normal().parent_path();
  if (sorts_by_format(folder)) folder = folder.parent_path();
  return folder / file.stem();
}

class FilesInUse {
 public:
  explicit FilesInUse(const DisplayEvidence& evidence) {
    for (const Path& file : evidence.opened) add(file);
    for (const FlickerMeasurement& measured : evidence.flicker) add(path_from(measured.file.path));
    for (const FlickerMeasurement& measured : evidence.hdr_sweeps()) add(path_from(measured.file.path));
    for (const InputFile& input : inputs_of(evidence)) {
      add(path_from(input.path));
      digests_.insert(input.sha256);
    }
  }

  bool holds(const Path& file) const { return paths_.contains(file.lexically_normal()); }

  bool holds_the_same_as(const Path& file) const {
    if (!may_be_recording(file) && shots_.contains(shot_of(file))) return true;
    try {
      return digests_.contains(hash_input(file).sha256);
    } catch (const InputError&) {
      return false;
    }
  }

 private:
  void add(const Path& file) {
    paths_.insert(file.lexically_normal());
    shots_.insert(shot_of(file));
  }

  std::set<Path> paths_;
  std::set<Path> shots_;
  std::set<std::string> digests_;
};

}  // namespace

std::vector<InputFile> inputs_of(const DisplayEvidence& evidence) {
  std::vector<InputFile> inputs;
  std::set<std::string> listed;
  const auto add = [&](const InputFile& input) {
    if (!input.sha256.empty() && listed.insert(input.path).second) inputs.push_back(input);
  };
  std::ranges::for_each(evidence.other_inputs, add);
  add(evidence.declarations.file);
  if (evidence.edid) add(evidence.edid->file);
  for (const FlickerMeasurement& sweep : evidence.hdr_sweeps()) add(sweep.file);
  for (const FlickerMeasurement& measured : evidence.flicker) add(measured.file);
  if (evidence.gray_to_gray) std::ranges::for_each(evidence.gray_to_gray->inputs, add);
  if (evidence.photos) std::ranges::for_each(evidence.photos->result.inputs, add);
  if (evidence.hdr_photos) std::ranges::for_each(evidence.hdr_photos->result.inputs, add);
  if (evidence.displayhdr) std::ranges::for_each(evidence.displayhdr->inputs, add);
  for (const Edid& edid : evidence.other_edids) add(edid.file);
  for (const Declarations& declared : evidence.other_declarations) add(declared.file);
  return inputs;
}

void set_aside_unread_files(DisplayEvidence& evidence) {
  const FilesInUse used(evidence);
  std::map<Path, std::set<std::string>> reports;
  for (const Path& file : list_files(evidence.folder, true)) {
    const auto [report, is_new] = reports.try_emplace(file.parent_path());
    if (is_new) report->second = own_files_in(file.parent_path());
    const bool is_of_a_report =
        file.filename() == own_files_list_name || report->second.contains(text_of(file.filename()));
    if (is_of_a_report || used.holds(file)) continue;
    SetAside aside{.file = file};
    const std::optional<LogoFamily> family = family_it_looks_like(file, "/" + lower_case(path_within(evidence, file)));
    const bool is_tested = family && evidence.is_tested_for(*family);
    if (is_tested && used.holds_the_same_as(file)) {
      aside.reason = "a copy of a file that is used";
    } else if (is_tested) {
      aside.reason = "no test reads it in this place, under this name or in this format";
      aside.could_decide = family;
    }
    evidence.set_aside.push_back(std::move(aside));
  }
}

std::optional<MandateRow> stray_evidence_row(const DisplayEvidence& evidence, LogoFamily family) {
  std::vector<SetAside> strays = evidence.set_aside;
  std::erase_if(strays, [&](const SetAside& aside) { return aside.could_decide != family; });
  if (strays.empty()) return std::nullopt;
  std::string clause = adaptive_sync_cts.clause("2.4");
  if (family == LogoFamily::displayhdr) clause = displayhdr_revision().clause("Table 2-1");
  return MandateRow{
      .id = "stray-evidence",
      .clause = std::move(clause),
      .finding = "this serves no mandate, but could hold a failure: " + set_aside_text(evidence, strays),
      .remedy = fmt::format("give it the name and the place of its test. If it is no evidence, move it to {}",
                            evidence.path_of("rejected"))};
}

std::string set_aside_text(const DisplayEvidence& evidence, const std::vector<SetAside>& files) {
  constexpr std::size_t most_named = 8;
  std::vector<SetAside> ordered = files;
  std::stable_partition(ordered.begin(), ordered.end(), [](const SetAside& aside) { return !aside.reason.empty(); });
  std::vector<std::string> names;
  for (const SetAside& aside : ordered) {
    if (names.size() == most_named) return fmt::format("{}, and {} more", join(names, ", "), files.size() - most_named);
    names.push_back(path_within(evidence, aside.file));
    if (!aside.reason.empty()) names.back() += " (" + aside.reason + ")";
  }
  return join(names, ", ");
}

}  // namespace screenproof
