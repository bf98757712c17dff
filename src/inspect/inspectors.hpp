#pragma once

// One function for each kind of input. Each gives nothing if the content is not of its kind, and throws an
// InputError if it is but cannot be read. It fills in `fields` (with `kind`) and `simulated`.

#include <optional>
#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

std::optional<Result> inspect_edid(const Path& path);
std::optional<Result> inspect_map(const Path& path);
std::optional<Result> inspect_readings(const Path& path);
std::optional<Result> inspect_waveform(const Path& path);
std::optional<Result> inspect_photo(const Path& path);

// What a file does not give is null in the JSON.
inline Value text_or_null(const std::string& text) {
  if (text.empty()) return {};
  return text;
}

// A RAW file or a map, as the map that this profile makes of it.
Result inspect_with_profile(const Path& path, const Path& profile);

}  // namespace screenproof
