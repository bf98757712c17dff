#pragma once

// Writes a pattern as a file for a hardware generator or a player, with a description beside it as FILE.json.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/core/value.hpp"
#include "analysis/io/file.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

constexpr std::int64_t max_export_pixels = 40'000'000;
// A larger video is written only if its duration is asked for.
constexpr std::uintmax_t max_unasked_video_bytes = 8'000'000'000;

// How messages name the path, the pattern's size, and the options below.
constexpr Setting export_file_setting{"export", "the file's name"};
constexpr Setting export_size_setting{"size", "picture size"};
constexpr Setting export_frame_setting{"frame", "the frame number"};
constexpr Setting export_rate_setting{"fps", "frame rate"};
constexpr Setting export_duration_setting{"duration", "a duration"};

struct ExportOptions {
  std::optional<std::size_t> frame;    // Stills: which frame, from 0.
  std::optional<double> rate_hz;       // Video.
  std::optional<Seconds> duration;     // Video.
  std::vector<std::string> notes;      // Go into the description.
  std::function<void()> before_frame;  // Video. It may throw, and then no file is left.
};

struct PatternExport {
  Path description_file;
  Value description;
  std::vector<std::string> warnings;  // What the file could not keep.
  std::vector<std::string> ffmpeg;    // The words of the command that makes an HDR10 clip; empty if none applies.
};

// The format follows the extension: .png, .tif, .tiff or .y4m. It replaces no file.
PatternExport export_pattern(const Pattern& pattern, const Path& path, const ExportOptions& options = {});

// The signal, the size and any HDR10 metadata, as JSON members.
Value describe_pattern(const Pattern& pattern);

}  // namespace screenproof
