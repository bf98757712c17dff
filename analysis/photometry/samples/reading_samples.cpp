#include "analysis/photometry/samples/reading_samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "analysis/standards/displayhdr/layout.hpp"

namespace screenproof {
namespace {

// A .ti3 from dispread has signal levels and no names. Its file's name says how the patches were shown.
std::string pattern_of_signal(std::string_view file_name, const Vector3& signal) {
  const double level = *std::max_element(signal.begin(), signal.end());
  const auto lit = [&](std::size_t channel) { return signal[channel] == level; };
  const bool gray = lit(0) && lit(1) && lit(2);
  const bool primary = std::count(signal.begin(), signal.end(), 0.0) == 2;
  if (level > 1 || level < 0) return "";
  if (file_name == "gray" && gray) return fmt::format("gray-{}", std::lround(level * highest_pq_code));
  if ((file_name != "full" && file_name != "patch") || (!gray && !primary)) return "";
  const long percent = std::lround(level * 100);
  const char* colour = percent == 0     ? "black"
                       : !gray          ? (lit(0)   ? "red"
                                           : lit(1) ? "green"
                                                    : "blue")
                       : percent == 100 ? "white"
                                        : "gray";
  return fmt::format("{}-{}{}", file_name, colour, percent % 100 == 0 ? "" : fmt::format("-{}pct", percent));
}

void correct(Sample& sample, const MeterCorrection& correction) {
  // Without a colour, as for a black, the light is taken to be white.
  const Xyz read = to_xyz(sample.colour.value_or(d65_white), sample.luminance);
  const Vector3 corrected = multiply(correction.matrix, Vector3{read.x, read.y, read.z});
  sample.luminance = corrected[1];
  if (sample.colour) sample.colour = to_chromaticity({corrected[0], corrected[1], corrected[2]});
}

// A clock that is restarted for each test goes back to nearly zero; a session's clock never does.
bool has_running_clock(const Samples& samples) {
  constexpr std::size_t fewest_patterns = 3;
  constexpr Seconds late_start{120};
  std::set<std::string> patterns;
  Seconds latest{};
  Seconds last_start{};
  for (const Sample& sample : samples) {
    if (!sample.time) continue;
    if (*sample.time < latest) return false;
    latest = *sample.time;
    if (patterns.insert(sample.pattern).second) last_start = latest;
  }
  return patterns.size() >= fewest_patterns && last_start > late_start;
}

void count_from_first_readings(Samples& samples) {
  std::map<std::string, Seconds> starts;
  for (Sample& sample : samples) {
    if (!sample.time) continue;
    const bool is_series =
        sample.pattern == "white-patch" || sample.pattern == "full-white" || sample.pattern == "warm-up";
    *sample.time -= starts.try_emplace(sample.pattern, *sample.time).first->second;
    if (!is_series) sample.time.reset();
  }
}

}  // namespace

ReadingSamples samples_from_readings(const Readings& readings, const Path& file, PatternSet set,
                                     std::optional<double> black_floor,
                                     const std::optional<MeterCorrection>& correction) {
  if (!readings.absolute) {
    throw InputError(text_of(file),
                     "is scaled to a white of 100 and has no LUMINANCE_XYZ_CDM2, so its luminances "
                     "are unknown. Measure again with dispread -w");
  }
  const std::string file_name = canonical_stem(file);
  ReadingSamples found;
  for (const Reading& reading : readings.rows) {
    if (!reading.luminance) {
      if (reading.time) found.image_times[reading.image] = *reading.time;
      continue;
    }
    const std::string source = fmt::format("{} line {}", text_of(file.filename()), reading.line);
    std::optional<std::string> pattern = pattern_named(set, reading.pattern);
    if (!pattern && (reading.pattern.empty() || reading.signal)) pattern = pattern_named(set, file_name);
    if (!pattern && reading.signal) pattern = pattern_named(set, pattern_of_signal(file_name, *reading.signal));
    const std::optional<LayoutSpot> spot = pattern ? spot_named(set, *pattern, reading.point) : std::nullopt;
    if (!spot) {
      found.unused.push_back(pattern ? fmt::format("{} ({} has no point \"{}\")", source, *pattern, reading.point)
                                     : fmt::format("{} (no pattern is named \"{}\")", source, reading.pattern));
      continue;
    }
    Sample sample{*pattern, spot->point, *reading.luminance, reading.below, reading.colour, reading.time, source, ""};
    if (correction) correct(sample, *correction);
    apply_black_floor(sample, black_floor);
    if (spot->lit) check_lit_sample(sample);
    found.samples.push_back(std::move(sample));
  }
  found.running_clock = has_running_clock(found.samples);
  if (found.running_clock) count_from_first_readings(found.samples);
  return found;
}

}  // namespace screenproof
