#include "analysis/standards/iec_61747/patterns.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/standards/iec_61747/layout.hpp"
#include "analysis/standards/pattern/name.hpp"
#include "analysis/standards/pattern/still.hpp"

namespace screenproof {
namespace {

constexpr Signal iec_signal{Signal::Transfer::sdr, Signal::Range::full, 8};
constexpr int white_level = 255;
constexpr CodeRgb white = gray_code(white_level);

Frame full_screen_frame(const FullScreenLevels& levels) {
  const auto code = [](int percent) { return static_cast<std::uint16_t>((white_level * percent + 50) / 100); };
  return {.background = {code(levels.red_percent), code(levels.green_percent), code(levels.blue_percent)}};
}

Frame vertical_lines_frame(PixelSize size, int line_px) {
  Frame frame;
  for (int left = 0; left < size.width; left += 2 * line_px) {
    frame.patches.push_back({{left, 0, std::min(line_px, size.width - left), size.height}, white});
  }
  return frame;
}

Frame horizontal_lines_frame(PixelSize size, int line_px) {
  Frame frame;
  for (int top = 0; top < size.height; top += 2 * line_px) {
    frame.patches.push_back({{0, top, size.width, std::min(line_px, size.height - top)}, white});
  }
  return frame;
}

std::vector<Frame> window_sequence_frames(PixelSize size, Seconds interval) {
  std::vector<Frame> frames;
  for (int step = 1; step <= iec_window_count; ++step) {
    frames.push_back(layout_frame(*iec_layout("window-" + std::to_string(step)), size, white));
    frames.back().duration = interval;
  }
  return frames;
}

// What leaves at the right edge comes back at the left, so the picture level that the backlight sees never changes.
std::vector<Frame> moving_bar_frames(PixelSize size, CodeRgb bar_colour, CodeRgb background, const IecMotion& motion) {
  const std::int64_t count = std::llround(motion.bar_crossing_time.count() * motion.frame_rate_hz);
  const int bar_width = std::max((size.width + motion.bars_per_screen / 2) / motion.bars_per_screen, 1);
  std::vector<Frame> frames;
  for (std::int64_t index = 0; index < count; ++index) {
    const auto left = static_cast<int>(index * size.width / count);
    const int on_screen = std::min(bar_width, size.width - left);
    Frame frame{.background = background,
                .patches = {{{left, 0, on_screen, size.height}, bar_colour}},
                .duration = Seconds(1 / motion.frame_rate_hz)};
    if (on_screen < bar_width) frame.patches.push_back({{0, 0, bar_width - on_screen, size.height}, bar_colour});
    frames.push_back(std::move(frame));
  }
  return frames;
}

std::vector<Frame> iec_frames_of(std::string_view name, PixelSize size, const IecMotion& motion) {
  if (name == "warm-up") return {Frame{.background = white}};
  if (name == "dark-room") return {Frame{}};
  if (const auto levels = full_screen_levels(name)) return {full_screen_frame(*levels)};
  if (const auto layout = iec_layout(name)) return {layout_frame(*layout, size, white)};
  if (name == "window-sequence") return window_sequence_frames(size, motion.window_interval);
  if (name == "judder-white") return moving_bar_frames(size, white, CodeRgb{}, motion);
  if (name == "judder-black") return moving_bar_frames(size, CodeRgb{}, white, motion);
  if (const auto line_px = number_between(name, "lines-horizontal-", "", 1, iec_widest_line_px)) {
    return {horizontal_lines_frame(size, *line_px)};
  }
  if (const auto line_px = number_between(name, "lines-vertical-", "", 1, iec_widest_line_px)) {
    return {vertical_lines_frame(size, *line_px)};
  }
  return {};
}

}  // namespace

std::optional<Pattern> iec_pattern(std::string_view name, PixelSize size, const IecMotion& motion) {
  std::vector<Frame> frames = iec_frames_of(name, size, motion);
  if (frames.empty()) return std::nullopt;
  return pattern_of_frames(name, size, iec_signal, std::move(frames));
}

}  // namespace screenproof
