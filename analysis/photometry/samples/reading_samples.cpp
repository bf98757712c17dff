#include "analysis/photometry/samples/reading_samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"
#include "analysis/photometry/samples/resemblance.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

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

// A file that is named for one pattern may hold patches of others, as dispread's whites and blacks.
bool could_be_signal_of(FolderPatterns set, const std::string& pattern, const Vector3& signal) {
  constexpr double tolerance = 0.003;  // What an 8-bit generator's nearest level may be off by.
  constexpr double least_white = 0.5;  // 92 cd/m2 on the PQ curve.
  const auto is_near = [&](const Vector3& levels) {
    return std::ranges::equal(signal, levels, [](double a, double b) { return std::abs(a - b) <= tolerance; });
  };
  if (const std::optional<int> code = gray_patch_code(pattern)) {
    const double level = static_cast<double>(*code) / highest_pq_code;
    return is_near({level, level, level});
  }
  const std::optional<FullScreenLevels> levels = full_screen_levels(pattern);
  if (levels && (set.displayhdr == nullptr || pattern == "full-black")) {
    return is_near({levels->red_percent / 100.0, levels->green_percent / 100.0, levels->blue_percent / 100.0});
  }
  // A display's own primary is a mixture in BT.2020, in which its channel leads.
  constexpr std::array<std::string_view, 3> channels{"red", "green", "blue"};
  for (std::size_t i = 0; i < channels.size(); ++i) {
    if (split(pattern, '-').back() == channels[i])
      return signal[i] > std::max(signal[(i + 1) % 3], signal[(i + 2) % 3]);
  }
  const bool is_white = pattern == "white-patch" || pattern == "full-white" || pattern == "flash";
  return !is_white || (signal[0] >= least_white && is_near({signal[0], signal[0], signal[0]}));
}

std::optional<std::string> pattern_of_row(FolderPatterns set, const Reading& reading, const std::string& file_name) {
  std::optional<std::string> pattern = known_pattern(set, reading.pattern);
  if (!pattern && (reading.pattern.empty() || reading.signal)) pattern = known_pattern(set, file_name);
  if (!reading.signal) return pattern;
  if (!pattern) return known_pattern(set, pattern_of_signal(without_repeat_number(file_name), *reading.signal));
  if (!could_be_signal_of(set, *pattern, *reading.signal)) return std::nullopt;
  return pattern;
}

std::string why_unmatched(const Reading& reading) {
  if (reading.signal) {
    const auto [red, green, blue] = *reading.signal;
    return fmt::format("its signal of {:.4g}, {:.4g}, {:.4g}% is of no pattern that the file is named for", 100 * red,
                       100 * green, 100 * blue);
  }
  if (reading.pattern.empty()) return "neither it nor the file names a pattern";
  return fmt::format("no pattern is named \"{}\"", reading.pattern);
}

std::optional<std::string> guessed_pattern(FolderPatterns set, const Reading& reading, const std::string& file_name) {
  std::optional<std::string> pattern = resembled_pattern(set, reading.pattern);
  if (reading.pattern.empty()) pattern = resembled_pattern(set, file_name);
  if (pattern && reading.signal && !could_be_signal_of(set, *pattern, *reading.signal)) return std::nullopt;
  return pattern;
}

void correct(Sample& sample, const MeterCorrection& correction) {
  // Without a colour, as for a black, the light is taken to be white.
  const Xyz read = to_xyz(sample.colour.value_or(d65_white), sample.luminance);
  const Vector3 corrected = multiply(correction.matrix, Vector3{read.x, read.y, read.z});
  sample.luminance = corrected[1];
  if (sample.colour) sample.colour = to_chromaticity({corrected[0], corrected[1], corrected[2]});
}

void check_reading(Sample& sample, const LayoutSpot& spot, std::optional<double> black_floor) {
  // cd/m2: five times the top of the PQ curve. Meters show 65535 or 99999 when they have no reading.
  constexpr double brightest_display = 50'000;
  if (sample.luminance > brightest_display && !sample.above) {
    sample.problem = fmt::format("reads {:.0f} cd/m2, which no display reaches. Check its unit, or measure it again",
                                 sample.luminance);
  }
  // A lit spot that reads nothing was missed, and is not under the meter's floor.
  if (spot.lit && sample.luminance <= 0) check_lit_sample(sample);
  apply_black_floor(sample, black_floor);
  if (spot.lit) check_lit_sample(sample);
}

// A clock that is restarted for each test goes back to nearly zero; a session's clock never does.
// A smaller step back within one test is a fault in its order, which the test's own checks name.
bool has_running_clock(const Samples& samples) {
  std::set<std::string> patterns;
  const Sample* previous = nullptr;
  Seconds last_start{};
  for (const Sample& sample : samples) {
    if (!sample.time) continue;
    if (previous != nullptr && sample.time < previous->time) {
      const bool are_grays = gray_patch_code(sample.pattern) && gray_patch_code(previous->pattern);
      if (*sample.time <= latest_own_start || !(are_grays || sample.pattern == previous->pattern)) return false;
    }
    previous = &sample;
    if (patterns.insert(sample.pattern).second) last_start = *sample.time;
  }
  return patterns.size() >= fewest_patterns_on_one_clock && last_start > latest_own_start;
}

void count_from_first_readings(Samples& samples) {
  std::map<std::string, Seconds> starts;
  for (Sample& sample : samples) {
    if (!sample.time) continue;
    const bool is_series =
        sample.pattern == "white-patch" || sample.pattern == "full-white" || sample.pattern == "warm-up";
    sample.session_time = sample.time;
    *sample.time -= starts.try_emplace(sample.pattern, *sample.time).first->second;
    if (!is_series) sample.time.reset();
  }
}

}  // namespace

void note_image_time(std::map<std::string, Seconds>& times, const std::string& image, Seconds time) {
  Seconds& kept = times.try_emplace(image, time).first->second;
  kept = std::max(kept, time);
}

ReadingSamples samples_of_readings(const Readings& readings, const Path& file, FolderPatterns set,
                                   std::optional<double> black_floor,
                                   const std::optional<MeterCorrection>& correction) {
  if (!readings.absolute) {
    throw InputError(text_of(file),
                     "is scaled to a white of 100 and has no LUMINANCE_XYZ_CDM2, so its luminances "
                     "are unknown. Measure again with dispread -w");
  }
  const std::string file_name = canonical_stem(file);
  const std::string sheet = text_of(file.filename());
  ReadingSamples found;
  for (const std::string& row : readings.empty_rows) found.unused.push_back(fmt::format("{} {}", sheet, row));
  for (const Reading& reading : readings.rows) {
    if (!reading.luminance) {
      if (reading.time) note_image_time(found.image_times, reading.image, *reading.time);
      continue;
    }
    const std::string source = fmt::format("{} line {}", sheet, reading.line);
    std::optional<std::string> pattern = pattern_of_row(set, reading, file_name);
    std::string left_out;
    if (!pattern) {
      left_out = why_unmatched(reading);
      pattern = guessed_pattern(set, reading, file_name);
    }
    std::optional<LayoutSpot> spot;
    if (pattern && *pattern != locator_pattern) spot = known_spot(set, *pattern, reading.point);
    if (pattern && !spot) {
      if (left_out.empty()) left_out = fmt::format("{} has no point \"{}\"", *pattern, reading.point);
      spot = resembled_spot(set, *pattern, reading.point, *reading.luminance);
    }
    if (!left_out.empty()) found.unused.push_back(fmt::format("{} ({})", source, left_out));
    if (!spot) continue;
    Sample sample{*pattern, spot->point, *reading.luminance, reading.below, reading.colour, reading.time, source};
    sample.above = reading.above;
    sample.sheet = sheet;
    if (left_out.empty() && reading.point != spot->point) {
      sample.place = place_of_spot(layouts_accepted_for(set, *pattern).at(0), *spot);
    }
    if (reading.time && *reading.time < Seconds()) {
      sample.problem = "has a time before its pattern appeared. Check the clock, or measure it again";
    }
    if (correction) correct(sample, *correction);
    check_reading(sample, *spot, black_floor);
    if (left_out.empty()) {
      found.samples.push_back(std::move(sample));
    } else {
      found.doubtful.push_back(std::move(sample));
    }
  }
  found.running_clock = has_running_clock(found.samples);
  if (found.running_clock) count_from_first_readings(found.samples);
  return found;
}

}  // namespace screenproof
