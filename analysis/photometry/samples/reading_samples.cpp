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

// Times are taken for a session's clock only after this many patterns, the last of which starts later than any reading
// that is timed from its own pattern could.
constexpr std::size_t fewest_patterns_on_one_clock = 3;
constexpr Seconds latest_own_start{120};

// `signal` is gray or a primary.
std::string_view colour_of_signal(const Vector3& signal, bool gray, long percent) {
  if (percent == 0) return "black";
  if (gray && percent == 100) return "white";
  if (gray) return "gray";
  if (signal[0] > 0) return "red";
  if (signal[1] > 0) return "green";
  return "blue";
}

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
  std::string pattern = fmt::format("{}-{}", file_name, colour_of_signal(signal, gray, percent));
  if (percent % 100 != 0) pattern += fmt::format("-{}pct", percent);
  return pattern;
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
  std::set<std::string> patterns;
  Seconds latest{};
  Seconds last_start{};
  for (const Sample& sample : samples) {
    if (!sample.time) continue;
    if (*sample.time < latest) return false;
    latest = *sample.time;
    if (patterns.insert(sample.pattern).second) last_start = latest;
  }
  return patterns.size() >= fewest_patterns_on_one_clock && last_start > latest_own_start;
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

ReadingSamples samples_of_readings(const Readings& readings, const Path& file, FolderPatterns set,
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
    std::optional<std::string> pattern = known_pattern(set, reading.pattern);
    if (!pattern && (reading.pattern.empty() || reading.signal)) pattern = known_pattern(set, file_name);
    if (!pattern && reading.signal) pattern = known_pattern(set, pattern_of_signal(file_name, *reading.signal));
    if (!pattern) {
      found.unused.push_back(fmt::format("{} (no pattern is named \"{}\")", source, reading.pattern));
      continue;
    }
    const std::optional<LayoutSpot> spot = known_spot(set, *pattern, reading.point);
    if (!spot) {
      found.unused.push_back(fmt::format("{} ({} has no point \"{}\")", source, *pattern, reading.point));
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
