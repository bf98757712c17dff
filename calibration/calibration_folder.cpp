#include "calibration/calibration_folder.hpp"

#include <fmt/core.h>

#include <map>

#include "analysis/core/error.hpp"
#include "analysis/io/readings/readings.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

using FilesByName = std::map<std::string, std::vector<Path>>;

// The repeated readings of one patch, averaged as light.
struct ReadingSum {
  double luminance = 0;
  int count = 0;
  Xyz coloured;
};

std::map<std::string, ReadingSum> read_reference(CalibrationFolder& contents) {
  const std::string file = text_of(contents.readings);
  const std::optional<Readings> readings = read_readings(contents.readings);
  if (!readings || !readings->names_patterns || !readings->absolute) {
    throw InputError(file, "must have the columns pattern, Y, x and y (or pattern, X, Y and Z), in cd/m2");
  }
  contents.simulated_readings = readings->simulated;
  std::map<std::string, ReadingSum> sums;
  for (const Reading& row : readings->rows) {
    if (!row.luminance) continue;
    const bool at_centre = row.point.empty() || row.point == "center";
    if (!at_centre || row.below || *row.luminance <= 0) {
      const char* reason = "not at the centre";
      if (at_centre) reason = "a black";
      contents.unused.push_back(fmt::format("line {} of the readings ({})", row.line, reason));
      continue;
    }
    ReadingSum& sum = sums[row.pattern];
    sum.luminance += *row.luminance;
    ++sum.count;
    if (!row.colour) continue;
    const Xyz xyz = to_xyz(*row.colour, *row.luminance);
    sum.coloured = {sum.coloured.x + xyz.x, sum.coloured.y + xyz.y, sum.coloured.z + xyz.z};
  }
  return sums;
}

void pair_with_readings(FilesByName photos, CalibrationFolder& contents) {
  for (const auto& [name, sum] : read_reference(contents)) {
    const auto found = photos.find(name);
    if (found == photos.end()) {
      contents.unused.push_back(fmt::format("the reading of {} (no photo has that name)", name));
      continue;
    }
    ReferencePatch patch{.name = name, .luminance = sum.luminance / sum.count};
    if (sum.coloured.y > 0) patch.colour = to_chromaticity(sum.coloured);
    contents.patches.push_back({std::move(patch), std::move(found->second)});
    photos.erase(found);
  }
  photos.erase("screen");
  for (const auto& [name, files] : photos)
    contents.unused.push_back(text_of(files[0].filename()) + " (it has no reading)");
}

}  // namespace

CalibrationFolder read_calibration_folder(const Path& folder) {
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [](const Path& path) { return !may_hold_data(path); });
  if (files.size() > max_calibration_images) {
    throw InputError(text_of(folder), fmt::format("holds more than the limit of {} files", max_calibration_images));
  }
  CalibrationFolder contents;
  FilesByName photos;
  for (const Path& path : files) {
    const std::string name = without_exposure_number(canonical_stem(path));
    const auto is_of = [&](const std::string& step) { return name == step || name.starts_with(step + "-"); };
    if (name == "readings" && contents.readings.empty()) {
      contents.readings = path;
    } else if (is_of("dark") && name != "dark-room") {
      contents.darks.push_back(path);
    } else if (is_of("linearity")) {
      contents.series.push_back(path);
    } else if (is_of("flat")) {
      contents.flats.push_back(path);
    } else if (name == "stray-light") {
      contents.stray_light.push_back(path);
    } else {
      photos[name].push_back(path);
    }
  }
  if (contents.series.size() > max_series_images) {
    throw InputError(text_of(folder),
                     fmt::format("holds more than the limit of {} linearity photos", max_series_images));
  }
  if (contents.readings.empty()) {
    throw InputError(text_of(folder),
                     "has no readings.csv with the reference meter's readings. See: screenproof calibrate --help");
  }
  if (photos.contains("screen")) contents.screen = photos.at("screen");
  pair_with_readings(std::move(photos), contents);
  if (contents.patches.empty()) {
    throw InputError(text_of(folder),
                     "has no RAW file or map that is named for a row of its readings, as "
                     "full-white.nef is for full-white. A JPEG cannot be calibrated");
  }
  return contents;
}

}  // namespace screenproof
