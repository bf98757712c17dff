#pragma once

// Every pattern of the Adaptive-Sync Display CTS r1.1, in 8-bit SDR. A frame of a pattern is one refresh: a video
// frame that clause 3.8 multiplies appears that many times.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// Where a pattern's FrameRateLimits can come from.
constexpr Setting pattern_edid_setting{"edid", "an EDID"};
constexpr Setting pattern_min_rate_setting{"min-rate", "its lowest rate"};
constexpr Setting pattern_max_rate_setting{"max-rate", "its highest rate"};

// Clause 7.5.1.2: a quarter of the rate and, unless that is a whole number, rounded up to an even one.
int gray_to_gray_hold_frames(double rate_hz);

// Clause 9.4. Without limits the rate is not multiplied.
Pattern jitter_pattern(PixelSize size, const VideoRate& rate, const std::optional<FrameRateLimits>& limits);
// Clause 8.4. The successive-frame limits do not apply to these (Table 2-1, note e).
Pattern framedrop_pattern(PixelSize size, double rate_hz);
Pattern random_framedrop_pattern(PixelSize size, const FrameRateLimits& limits);
// The boxes of that pattern: of many seeded cycles, the one that a one-second exposure shows best.
std::vector<BoxFrame> random_framedrop_cycle(const FrameRateLimits& limits);

struct AdaptiveSyncPatternEntry {
  std::string name;
  std::string summary;  // One line, with the clause.
  bool needs_limits = false;
  std::optional<Seconds> timer;  // A warm-up screen has done its job after this long.
  std::function<Pattern(PixelSize, const std::optional<FrameRateLimits>&)> build;
};

// Throws a UsageError for an unknown name, or if the pattern needs limits and there are none.
Pattern adaptive_sync_pattern(std::string_view name, PixelSize size, const std::optional<FrameRateLimits>& limits);

}  // namespace screenproof
