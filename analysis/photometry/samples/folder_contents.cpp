#include "analysis/photometry/samples/folder_contents.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "analysis/core/strings.hpp"
#include "analysis/io/own_files.hpp"
#include "analysis/io/readings/readings.hpp"
#include "analysis/photometry/samples/instrument_settings.hpp"
#include "analysis/photometry/samples/resemblance.hpp"

namespace screenproof {
namespace {

// Space-separated, so that a look-up is a search for " ext ". Maps come by preference: the LMK saves luminance and
// colour side by side, and both are one measurement.
constexpr std::string_view image_extensions = " pcf tif tiff pf hdr pic ";
constexpr std::string_view text_extensions = " csv tsv txt dat ti3 ";
constexpr std::string_view raw_extensions =
    " 3fr arw cr2 cr3 crw dcr dng erf fff iiq kdc mef mos mrw nef nrw orf pef raf raw rw2 rwl sr2 srf srw ";
constexpr std::string_view photo_extensions = " jpg jpeg png ";
constexpr std::string_view document_extensions = " bak html json md ods pdf svg xls xlsx xmp y4m ";
constexpr std::string_view workbook_extensions = " ods xls xlsx ";
// What other tests read, and what people keep beside their measurements.
constexpr std::string_view displayhdr_companions = " declarations edid rise-time readme notes license ";
constexpr std::string_view iec_companions =
    " declarations edid flicker judder judder-white judder-black probe-dark readme notes license ";

std::string extension_key(const Path& path) {
  std::string extension = lower_case(text_of(path.extension()));
  extension.erase(0, 1);  // The dot.
  return " " + extension + " ";
}

bool has_extension(const Path& path, std::string_view extensions) { return contains(extensions, extension_key(path)); }

void add_measurement(FolderContents& contents, PatternFiles added) {
  const auto same = std::find_if(contents.measurements.begin(), contents.measurements.end(),
                                 [&](const PatternFiles& other) { return other.name == added.name; });
  if (same == contents.measurements.end()) {
    contents.measurements.push_back(std::move(added));
  } else if (same->raw && added.raw) {
    same->files.push_back(added.files[0]);
  } else {
    contents.unused.push_back(text_of(added.files[0].filename()) + " (the same name as " +
                              text_of(same->files[0].filename()) + ")");
    contents.strays.push_back(std::move(added));
  }
}

bool is_companion(FolderPatterns set, const std::string& name) {
  const std::string key = " " + std::string(without_repeat_number(name)) + " ";
  if (set.displayhdr != nullptr) return contains(displayhdr_companions, key);
  return contains(iec_companions, key) || name.starts_with("power-");
}

// Patches that are told apart by their signal levels: see samples_of_readings().
bool is_name_of_readings(std::string_view name) {
  return contains(" readings gray patch full ", " " + std::string(without_repeat_number(name)) + " ");
}

bool is_taken(const FolderContents& contents, const std::string& name) {
  return std::ranges::count(contents.measurements, name, &PatternFiles::name) > 0 ||
         std::ranges::count(contents.readings, name, canonical_stem) > 0;
}

void sort_file(const Path& path, FolderPatterns set, FolderContents& contents) {
  const bool raw = has_extension(path, raw_extensions);
  const bool image = raw || has_extension(path, image_extensions);
  const bool text = has_extension(path, text_extensions);
  const bool argyll = has_extension(path, " ti3 ");
  std::string name = canonical_stem(path);
  if (raw) name = without_exposure_number(name);
  const std::optional<std::string> pattern = known_pattern(set, name);
  const std::string file = text_of(path.filename());
  if (!argyll && !image && is_companion(set, name)) return;
  if (pattern == "rise-time" || file.starts_with('.')) return;
  const std::optional<std::string> guess = resembled_pattern(set, name);
  if (pattern && (image || text)) {
    add_measurement(contents, {name, *pattern, {path}, raw});
  } else if (argyll || (text && is_name_of_readings(name))) {
    contents.readings.push_back(path);
  } else if (image || text) {
    contents.unused.push_back(file + " (not the name of a pattern)");
    if (text || guess) contents.strays.push_back({name, guess.value_or(""), {path}, raw});
  } else if (has_extension(path, " ccmx ")) {
    contents.unused.push_back(file + " (applied only with " + name_of(instrument_correction_setting) + ")");
  } else if (is_taken(contents, name)) {
    return;  // A preview, or the workbook that it was saved from.
  } else if (pattern && has_extension(path, photo_extensions)) {
    contents.unused.push_back(file + " (a JPEG or PNG holds no luminances)");
  } else if (has_extension(path, workbook_extensions)) {
    contents.unused.push_back(file + " (a workbook: save it as CSV)");
  } else if (has_extension(path, " wav ")) {
    contents.unused.push_back(file + " (not the name of a recording)");
  } else if (may_hold_data(path) && (pattern || guess || is_name_of_readings(name))) {
    contents.unused.push_back(file + " (a format that is not read: export TIFF or CSV)");
  }
}

// A second run is often kept in one. Reports, and what was moved to "rejected", are no measurements.
void note_subfolders(const Path& folder, FolderPatterns set, FolderContents& contents) {
  const auto is_measurement = [&](const Path& file) {
    const std::string name = canonical_stem(file);
    return may_hold_light(file) && (is_name_of_readings(name) || known_pattern(set, name));
  };
  std::set<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = text_of(entry.path().filename());
    if (!entry.is_directory(ignored) || name == "rejected" || !own_files_in(entry.path()).empty()) continue;
    const std::filesystem::directory_iterator files(entry.path(), ignored);
    if (std::any_of(begin(files), end(files), is_measurement)) names.insert(name);
  }
  for (const std::string& name : names) contents.unused.push_back(name + "/ (subfolders are not read)");
}

}  // namespace

std::string without_exposure_number(const std::string& name) {
  constexpr std::string_view mark = "-exp";
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const bool numbered = digits < name.size() && std::string_view(name).substr(0, digits).ends_with(mark);
  if (!numbered) return name;
  return name.substr(0, digits - mark.size());
}

std::string canonical_stem(const Path& path) {
  std::string name = canonical_name(text_of(path.stem()));
  // HCFR adds these to the name that it is given.
  for (const std::string_view sheet : {".grayscalesheet", ".primariessheet"}) {
    if (!name.ends_with(sheet)) continue;
    name.resize(name.size() - sheet.size());
    if (name.ends_with(".csv")) name.resize(name.rfind('.'));
  }
  return name;
}

bool may_hold_data(const Path& path) {
  return !has_extension(path, photo_extensions) && !has_extension(path, document_extensions);
}

bool may_hold_light(const Path& path) {
  return has_extension(path, image_extensions) || has_extension(path, text_extensions);
}

FolderContents sort_folder_files(const Path& folder, FolderPatterns set) {
  std::vector<Path> files = list_files(folder, false);
  const std::string by_preference = std::string(image_extensions).append(raw_extensions).append(text_extensions);
  std::stable_sort(files.begin(), files.end(), [&](const Path& a, const Path& b) {
    return by_preference.find(extension_key(a)) < by_preference.find(extension_key(b));
  });
  FolderContents contents;
  std::set<std::string> report_files = own_files_in(folder);
  report_files.emplace(own_files_list_name);
  for (const Path& path : files) {
    if (!report_files.contains(text_of(path.filename()))) sort_file(path, set, contents);
  }
  note_subfolders(folder, set, contents);
  std::sort(contents.measurements.begin(), contents.measurements.end(), [](const auto& a, const auto& b) {
    return std::forward_as_tuple(a.pattern, a.name.size(), a.name) <
           std::forward_as_tuple(b.pattern, b.name.size(), b.name);
  });
  return contents;
}

std::vector<Path> files_named(const Path& folder, std::string_view name) {
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [&](const Path& path) {
    return without_repeat_number(canonical_stem(path)) != name || !may_hold_data(path);
  });
  return files;
}

}  // namespace screenproof
