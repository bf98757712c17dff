#pragma once

// What the name of a file or folder says about the photos in it.
//
// A name is cut into runs of digits and of letters. Numbers that a camera, a date or a model name explains are set
// aside. Of the rest, those that a unit or a word marks as a rate come before bare ones.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/io/file.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

struct NameReading {
  std::vector<VideoRate> rates;  // More than one if the name is ambiguous.
  // False for a bare number among other words, which may be a size, as in "Dell 24".
  bool surely_a_rate = false;
  bool is_marked = false;  // By "fps", decimals or "jitter", so that it cannot be a shot's number.
  std::string label;       // What comes before the rate and may name the display. Without a rate, the whole name.
  bool says_framedrop = false;
  bool says_random = false;
  bool says_nothing = false;             // Only words such as "jitter", "RAW" or "DCIM".
  std::vector<double> refresh_rates_hz;  // Every number that could be one.
};

// `name` has no extension. Counters, dates and times in it are not rates.
NameReading read_name(std::string_view name);

// By extension: 0 for RAW, then TIFF, PNG, JPEG, and photos that cannot be read, which must give an error and not be
// passed over. Nothing for other files.
std::optional<int> photo_rank(const Path& path);

// "shot2" comes before "shot10".
bool naturally_before(std::string_view a, std::string_view b);

}  // namespace screenproof
