#include "analysis/photometry/samples/copies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <span>
#include <string_view>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

std::size_t hash_of_plane(const Plane& plane) {
  const std::span<const float> pixels = plane.pixels();
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(pixels.data()), pixels.size_bytes()});
}

// The IEC shows a white screen under several names, and lets one measurement of it serve for all.
bool may_share_measurement(FolderPatterns set, const std::string& first, const std::string& second) {
  const auto is_white_screen = [](const std::string& pattern) {
    return contains(" full-white window-10 warm-up ", " " + pattern + " ");
  };
  return set.displayhdr == nullptr && first != second && is_white_screen(first) && is_white_screen(second);
}

void mark_as_copy_of(SampleSource& source, const std::string& other) {
  for (Sample& sample : source.samples) {
    if (!sample.problem.empty()) continue;
    sample.problem =
        fmt::format("is the same measurement as {}, which is named for another pattern. Take each anew", other);
  }
}

}  // namespace

std::string fingerprint_of_map(const LightMap& map) {
  if (!(map.max_luminance.value_or(1) > 0)) return "";  // Any black that the instrument cannot resolve.
  return fmt::format("map {:x} {:x}", hash_of_plane(map.luminance), hash_of_plane(map.x));
}

std::string fingerprint_of_readings(const Readings& readings) {
  constexpr std::size_t fewest_rows = 3;  // A meter with few digits does repeat a reading or two.
  std::string rows;
  std::size_t count = 0;
  for (const Reading& row : readings.rows) {
    if (!row.luminance) continue;
    ++count;
    rows += fmt::format("{} {} {} {} {}\n", row.pattern, row.point, *row.luminance,
                        row.colour.value_or(Chromaticity{}).x, row.time.value_or(Seconds(-1)).count());
  }
  if (count < fewest_rows) return "";
  return fmt::format("rows {:x}", std::hash<std::string>()(rows));
}

std::vector<std::string> settle_copies(std::vector<SampleSource>& sources, FolderPatterns set) {
  std::vector<std::string> left_out;
  std::map<std::string, std::vector<SampleSource*>> by_fingerprint;
  for (SampleSource& source : sources) {
    if (source.fingerprint.empty() || source.samples.empty()) continue;
    std::vector<SampleSource*>& alike = by_fingerprint[source.fingerprint];
    const std::string pattern = source.samples[0].pattern;
    const auto original =
        std::ranges::find_if(alike, [&](const SampleSource* other) { return other->samples[0].pattern == pattern; });
    if (original != alike.end()) {
      left_out.push_back(fmt::format("{} (a copy of {})", source.file, (*original)->file));
      source.samples.clear();
      continue;
    }
    for (SampleSource* other : alike) {
      if (may_share_measurement(set, pattern, other->samples[0].pattern)) continue;
      mark_as_copy_of(source, other->file);
      mark_as_copy_of(*other, source.file);
    }
    alike.push_back(&source);
  }
  return left_out;
}

}  // namespace screenproof
