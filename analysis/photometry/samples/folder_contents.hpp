#pragma once

// Sorts the files of a photometric folder by their names. No measurement is read here.

#include <string>
#include <string_view>
#include <vector>

#include "analysis/io/file.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"

namespace screenproof {

// One measurement: PATTERN.ext, PATTERN-NN.ext, or the bracketed RAW files PATTERN-NN-exp1.ext, -exp2 and so on.
struct PatternFiles {
  std::string name;  // Canonical, without the exposure's number and the extension.
  std::string pattern;
  std::vector<Path> files;
  bool raw = false;
};

struct FolderContents {
  std::vector<PatternFiles> measurements;  // By name, with numbers in their natural order.
  std::vector<Path> readings;
  std::vector<std::string> unused;  // Files that look like measurements and are not taken, each with the reason.
  // Those of `unused` that may hold light readings. Their `pattern` is a guess, and may be empty.
  std::vector<PatternFiles> strays;
};

FolderContents sort_folder_files(const Path& folder, FolderPatterns set);

// The file's name without its extension, as canonical_name() gives it, and without the name of an HCFR sheet.
std::string canonical_stem(const Path& path);
// "corner-box" from "corner-box-exp2".
std::string without_exposure_number(const std::string& name);
// The files NAME.ext and NAME-NN.ext, other than spreadsheets, pictures and notes.
std::vector<Path> files_named(const Path& folder, std::string_view name);
// Whether files_named() would take a file with this extension.
bool may_hold_data(const Path& path);
// Whether the extension is that of a map or of readings.
bool may_hold_light(const Path& path);

}  // namespace screenproof
