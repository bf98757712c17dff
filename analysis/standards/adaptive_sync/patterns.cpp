#include "analysis/standards/adaptive_sync/patterns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/pattern/text.hpp"

namespace screenproof {
namespace {

using Entry = AdaptiveSyncPatternEntry;
using KnownLimits = std::optional<FrameRateLimits>;

constexpr int sdr_white_code = 255;
constexpr int mid_gray_code = 127;
constexpr Seconds gray_warm_up = std::chrono::hours(1);                          // Clause 3.4.1.
constexpr Seconds white_warm_up = std::chrono::minutes(20);                      // Clause 3.4.2.
constexpr std::array<int, 9> g2g_codes{0, 31, 63, 95, 127, 159, 191, 223, 255};  // Table 2-2.
constexpr double g2g_patch_area = 0.1;                                           // Clause 7.2.

int rounded(double value) { return static_cast<int>(std::lround(value)); }

// Edges are rounded, not sizes, so that neighbours neither overlap nor leave a gap.
PixelRect pixels_of(const ScreenRect& area, PixelSize size) {
  const int left = rounded(area.left * size.width);
  const int top = rounded(area.top * size.height);
  return {left, top, rounded(area.right * size.width) - left, rounded(area.bottom * size.height) - top};
}

Pattern box_pattern(std::string name, PixelSize size, const std::vector<BoxFrame>& boxes, int multiplier) {
  return {
      .name = std::move(name), .size = size, .frame_count = boxes.size() * multiplier, .frame = [=](std::size_t index) {
        const BoxFrame& box = boxes.at(index / multiplier);
        const Patch patch{pixels_of(box.area, size),
                          gray_code(rounded(sdr_white_code * std::pow(box.light, 1 / adaptive_sync_cts.photos.gamma)))};
        Frame frame{.duration = box.duration / multiplier};
        if (patch.area.width > 0) frame.patches.push_back(patch);
        return frame;
      }};
}

std::vector<BoxFrame> between_black_lines(std::vector<BoxFrame> boxes) {
  for (BoxFrame& box : boxes) {
    const double reach = black_line_reach * box.area.height();
    box.area.top += reach;
    box.area.bottom -= reach;
  }
  return boxes;
}

Pattern flicker_pattern(PixelSize size, const FrameTimeline& timeline) {
  return {.size = size, .frame_count = timeline.size(), .frame = [=](std::size_t index) {
            return Frame{gray_code(mid_gray_code), {}, timeline.at(index)};
          }};
}

int multiplier_within(const KnownLimits& limits, const VideoRate& rate) {
  if (!limits) return 1;
  return frame_multiplier(rate.hz(), *limits);
}

// A frame a second. After the timer runs out, the screen stays up for a working day.
Pattern warm_up_pattern(PixelSize size, int code, Seconds timer) {
  const auto count = static_cast<std::size_t>((timer + std::chrono::hours(12)).count());
  return {.size = size, .frame_count = count, .frame = [=](std::size_t second) {
            const int left_s = rounded(timer.count()) - static_cast<int>(second);
            std::string text = "Warm-up complete";
            if (left_s > 0) text = fmt::format("Warm-up: {}:{:02} left", left_s / 60, left_s % 60);
            const int margin = 4 * text_dot_px(size);
            Frame frame{.background = gray_code(code)};
            add_text(frame, text, {margin, margin, size.width - 2 * margin, size.height - 2 * margin},
                     text_dot_px(size), gray_code(0));
            return frame;
          }};
}

// A closed walk that takes each of the 72 transitions exactly once.
std::vector<int> g2g_walk() {
  std::vector<int> codes;
  for (std::size_t home = 0; home + 1 < g2g_codes.size(); ++home) {
    codes.push_back(g2g_codes[home]);
    for (std::size_t other = home + 2; other < g2g_codes.size(); ++other) {
      codes.insert(codes.end(), {g2g_codes[other], g2g_codes[home]});
    }
  }
  codes.insert(codes.end(), g2g_codes.rbegin(), g2g_codes.rend() - 1);
  return codes;
}

Pattern g2g_pattern(PixelSize size, int surround_code, double rate_hz) {
  const int side = std::min({rounded(std::sqrt(g2g_patch_area * size.width * size.height)), size.width, size.height});
  const PixelRect patch{(size.width - side) / 2, (size.height - side) / 2, side, side};
  const int frames_held = gray_to_gray_hold_frames(rate_hz);
  const std::vector<int> codes = g2g_walk();
  return {.size = size, .frame_count = codes.size() * frames_held, .frame = [=](std::size_t index) {
            const CodeRgb level = gray_code(codes.at(index / frames_held));
            return Frame{gray_code(surround_code), {{patch, level}}, Seconds(1 / rate_hz)};
          }};
}

Entry warm_up_entry(std::string name, std::string summary, int code, Seconds timer) {
  return {std::move(name), std::move(summary), false, timer,
          [=](PixelSize size, const KnownLimits&) { return warm_up_pattern(size, code, timer); }};
}

Entry entry_with_limits(std::string name, std::string summary,
                        const std::function<Pattern(PixelSize, const FrameRateLimits&)>& build) {
  return {std::move(name), std::move(summary), true, std::nullopt,
          [=](PixelSize size, const KnownLimits& limits) { return build(size, limits.value()); }};
}

void add_flicker_entries(std::vector<Entry>& entries) {
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    entries.push_back({fmt::format("flicker-{}", rate.name),
                       fmt::format("gray 127 at {} fps, multiplied into the display's range (6.3.2)", rate.name), false,
                       std::nullopt, [=](PixelSize size, const KnownLimits& limits) {
                         const int multiplier = multiplier_within(limits, rate);
                         return flicker_pattern(size, {rate.frame_duration() / multiplier});
                       }});
  }
  const auto add = [&](std::string name, std::string summary, FrameTimeline (*timeline)(const FrameRateLimits&)) {
    entries.push_back(entry_with_limits(
        std::move(name), std::move(summary),
        [=](PixelSize size, const FrameRateLimits& limits) { return flicker_pattern(size, timeline(limits)); }));
  };
  add("flicker-min", "gray 127 at the display's lowest rate (6.3.2)",
      [](const FrameRateLimits& limits) { return FrameTimeline{Seconds(1 / limits.min_hz)}; });
  add("flicker-zigzag", "gray 127, up and down the range by 1 Hz a frame (6.3.3.1)", zigzag_timeline);
  add("flicker-square", "gray 127, 250 ms each at the highest and the lowest rate (6.3.3.2)", square_timeline);
  add("flicker-sine", "gray 127, the rate following a sine over the range (6.3.3.3)", sine_timeline);
  add("flicker-random", "gray 127, each frame at a random rate in the range (6.3.3.4)",
      [](const FrameRateLimits& limits) { return random_timeline(limits, 1); });
}

std::vector<Entry> make_entries() {
  std::vector<Entry> entries{
      warm_up_entry("warm-up-gray", "gray 127 with a one-hour timer (3.4.1)", mid_gray_code, gray_warm_up),
      warm_up_entry("warm-up-white", "white with a 20-minute timer, for HDR-1000+ displays (3.4.2)", sdr_white_code,
                    white_warm_up)};
  add_flicker_entries(entries);
  const auto add_g2g = [&](std::string name, std::string summary, int surround_code) {
    entries.push_back(
        entry_with_limits(std::move(name), std::move(summary), [=](PixelSize size, const FrameRateLimits& limits) {
          return g2g_pattern(size, surround_code, limits.max_hz);
        }));
  };
  add_g2g("g2g", "the 9x9 gray-to-gray loop on gray 127 (Table 7-1)", mid_gray_code);
  add_g2g("g2g-white", "the 9x9 gray-to-gray loop on white, for HDR-1000+ displays (Table 7-2)", sdr_white_code);
  entries.push_back(entry_with_limits(
      "framedrop", "a moving box at the display's highest rate (8.4)",
      [](PixelSize size, const FrameRateLimits& limits) { return framedrop_pattern(size, limits.max_hz); }));
  entries.push_back(
      entry_with_limits("framedrop-random", "a moving box at random rates (8.4)", random_framedrop_pattern));
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    entries.push_back({fmt::format("jitter-{}", rate.name),
                       fmt::format("a moving box at {} fps, multiplied into the display's range (9.4)", rate.name),
                       false, std::nullopt,
                       [=](PixelSize size, const KnownLimits& limits) { return jitter_pattern(size, rate, limits); }});
  }
  return entries;
}

}  // namespace

int gray_to_gray_hold_frames(double rate_hz) {
  const double frames = Seconds(adaptive_sync_cts.gray_to_gray.hold).count() * rate_hz;
  if (frames == std::floor(frames)) return std::max(1, rounded(frames));
  return 2 * rounded(std::ceil(frames / 2));
}

Pattern jitter_pattern(PixelSize size, const VideoRate& rate, const std::optional<FrameRateLimits>& limits) {
  return box_pattern(fmt::format("jitter-{}", rate.name), size, fixed_rate_boxes(rate.hz()),
                     multiplier_within(limits, rate));
}

Pattern framedrop_pattern(PixelSize size, double rate_hz) {
  return box_pattern("framedrop", size, between_black_lines(fixed_rate_boxes(rate_hz)), 1);
}

std::vector<BoxFrame> random_framedrop_cycle(const FrameRateLimits& limits) {
  constexpr unsigned seeds_tried = 256;
  std::vector<BoxFrame> best;
  Seconds least_unseen = Seconds::max();
  for (unsigned seed = 1; seed <= seeds_tried; ++seed) {
    std::vector<BoxFrame> boxes = random_rate_boxes(limits.min_hz, limits.max_hz, seed);
    // A drop cannot be seen in a frame that misses the exposure or falls off the screen's edge.
    Seconds cycle{0};
    Seconds unseen{0};
    for (const BoxFrame& box : boxes) {
      cycle += box.duration;
      if (box.area.width() <= 0) unseen += box.duration;
    }
    unseen += std::chrono::abs(cycle - adaptive_sync_cts.photos.exposure);
    if (unseen < least_unseen) {
      least_unseen = unseen;
      best = std::move(boxes);
    }
  }
  return best;
}

Pattern random_framedrop_pattern(PixelSize size, const FrameRateLimits& limits) {
  return box_pattern("framedrop-random", size, between_black_lines(random_framedrop_cycle(limits)), 1);
}

const std::vector<AdaptiveSyncPatternEntry>& adaptive_sync_pattern_entries() {
  static const std::vector<Entry> entries = make_entries();
  return entries;
}

Pattern adaptive_sync_pattern(std::string_view name, PixelSize size, const std::optional<FrameRateLimits>& limits) {
  const std::vector<Entry>& entries = adaptive_sync_pattern_entries();
  const auto entry = std::find_if(entries.begin(), entries.end(), [&](const Entry& e) { return e.name == name; });
  if (entry == entries.end()) throw UsageError(fmt::format("\"{}\" is not an Adaptive-Sync pattern", name));
  if (entry->needs_limits && !limits) {
    throw UsageError(fmt::format("{} needs the display's refresh range: give {} FILE, or {} and {}", name,
                                 name_of(pattern_edid_setting), name_of(pattern_min_rate_setting),
                                 name_of(pattern_max_rate_setting)));
  }
  Pattern pattern = entry->build(size, limits);
  pattern.name = entry->name;
  return pattern;
}

}  // namespace screenproof
