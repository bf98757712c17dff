#include "analysis/standards/displayhdr/patterns.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "analysis/core/strings.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/still.hpp"

namespace screenproof {
namespace {

// Tests B.1b, B.2b and B.3b.
constexpr DeclaredDisplay whole_pq_range{.max_luminance = 10000, .primaries = bt2020_primaries};

constexpr unsigned patch_motion_seed = 2084;

// The patch starts at the centre. Each later position is drawn evenly from an ellipse that reaches the revision's part
// of the screen each way. The standard fixes mt19937's output but not that of the distributions, so none is used.
std::vector<Frame> moving_patch_frames(const DisplayHdrRevision& revision, const Frame& at_rest, PixelSize size) {
  const Seconds test_time = revision.method.long_test_interval * revision.method.long_test_readings;
  std::mt19937 random(patch_motion_seed);
  const auto between_plus_and_minus_one = [&] { return 2.0 * static_cast<double>(random()) / std::mt19937::max() - 1; };
  const auto shift_px = [&](double part, int side) {
    return static_cast<int>(std::lround(part * std::floor(revision.patterns.patch_shift_fraction * side)));
  };
  Frame first = at_rest;
  first.duration = revision.patterns.patch_shift_interval;
  std::vector<Frame> frames{first};
  while (static_cast<double>(frames.size()) < test_time / first.duration) {
    const Point shift{between_plus_and_minus_one(), between_plus_and_minus_one()};
    if (dot(shift, shift) > 1) continue;
    PixelRect& area = frames.emplace_back(first).patches.front().area;
    area.x += shift_px(shift.x, size.width);
    area.y += shift_px(shift.y, size.height);
  }
  return frames;
}

std::vector<Frame> lit_then_black(Frame lit, Seconds lit_time, Seconds black_time) {
  lit.duration = lit_time;
  return {lit, Frame{.duration = black_time}};
}

// Clause B.7 gives linear light in scRGB (clause D.1), where 1 is 80 cd/m2.
int ramp_code(double position, int quantisation_bits) {
  constexpr double scrgb_white_luminance = 80;
  constexpr double encoding_power = 0.45454;
  constexpr double decoding_power = 2.2;
  constexpr double brightest_level = 0.25;
  double level = brightest_level * std::pow(position, encoding_power);
  if (quantisation_bits > 0) level = std::ldexp(std::trunc(std::ldexp(level, quantisation_bits)), -quantisation_bits);
  return nearest_pq_code(scrgb_white_luminance * std::pow(level, decoding_power));
}

Frame bit_depth_frame(PixelSize size) {
  constexpr std::array<int, 5> bits_of_bar{6, 0, 8, 0, 10};  // 0: as fine as the signal allows.
  constexpr int bar_count = bits_of_bar.size();
  Frame frame;
  for (int bar = 0; bar < bar_count; ++bar) {
    const int top = size.height * bar / bar_count;
    const int height = size.height * (bar + 1) / bar_count - top;
    for (int x = 0; x < size.width; ++x) {
      const CodeRgb colour = gray_code(ramp_code((x + 0.5) / size.width, bits_of_bar[bar]));
      if (x > 0 && frame.patches.back().colour == colour) {
        ++frame.patches.back().area.width;
      } else {
        frame.patches.push_back({{x, top, 1, height}, colour});
      }
    }
  }
  return frame;
}

CodeRgb lit_colour(const DisplayHdrPatterns& patterns, std::string_view name, const DeclaredDisplay& display,
                   std::optional<int> white_code) {
  if (name.ends_with("-red")) return primary_codes(display)[0];
  if (name.ends_with("-green")) return primary_codes(display)[1];
  if (name.ends_with("-blue")) return primary_codes(display)[2];
  if (const std::optional<int> code = gray_patch_code(name)) return gray_code(*code);
  if (white_code) return gray_code(*white_code);
  if (name == "warm-up") return gray_code(nearest_pq_code(patterns.warm_up_luminance));
  if (name.starts_with("checker-") && contains(name, "-50")) return gray_code(patterns.checker_50_code);
  if (name.starts_with("checker-") && contains(name, "-5")) return gray_code(patterns.checker_5_code);
  return gray_code(nearest_pq_code(display.max_luminance));
}

// MaxFALL over MaxLuminance. Black keeps the patch's metadata, since a display may blank when metadata changes.
double average_fraction_of(const DisplayHdrPatterns& patterns, std::string_view name) {
  if (name.starts_with("checker-")) return 0.5;
  const bool full_screen = name.starts_with("full-") || name.starts_with("flash") || name == "warm-up";
  if (full_screen && name != "full-black") return 1;
  return patterns.patch_area;
}

std::optional<std::vector<Frame>> frames_of(const DisplayHdrRevision& revision, std::string_view name, PixelSize size,
                                            CodeRgb colour) {
  if (name == "bit-depth") return std::vector{bit_depth_frame(size)};
  std::optional<PatternLayout> layout = revision.layout(name, static_cast<double>(size.width) / size.height);
  if (!layout) return std::nullopt;
  if (name.starts_with("checker-4x3")) layout = cropped_checker_layout(size, name.ends_with("-mirrored"));

  const Frame lit = layout_frame(*layout, size, colour);
  if (name.starts_with("white-patch")) return moving_patch_frames(revision, lit, size);
  if (name.starts_with("flash")) return lit_then_black(lit, revision.method.flash_on, revision.method.flash_rest);
  const Seconds half_cycle = revision.patterns.rise_time_half_cycle;
  if (name == "rise-time") return lit_then_black(lit, half_cycle, half_cycle);
  return std::vector{lit};
}

}  // namespace

int nearest_pq_code(double luminance) {
  return std::min(static_cast<int>(std::lround(pq_from_luminance(luminance) * highest_pq_code)), highest_pq_code);
}

std::array<CodeRgb, 3> primary_codes(const DeclaredDisplay& display) {
  Primaries balanced = display.primaries;
  balanced.white = d65_white;
  const Matrix3 bt2020_from_panel = multiply(inverse(xyz_from_rgb(bt2020_primaries)), xyz_from_rgb(balanced));
  const auto code = [&](int channel, int primary) {
    // Keeps a whole code, such as 1023, from falling to the one below through rounding error.
    constexpr double slack = 1e-6;
    const double signal = std::min(pq_from_luminance(bt2020_from_panel[channel][primary] * display.max_luminance), 1.0);
    return static_cast<std::uint16_t>(std::floor(signal * highest_pq_code + slack));
  };
  std::array<CodeRgb, 3> codes;
  for (int primary = 0; primary < 3; ++primary) codes[primary] = {code(0, primary), code(1, primary), code(2, primary)};
  return codes;
}

Hdr10Metadata hdr10_metadata(const DeclaredDisplay& display, double average_fraction) {
  return {.mastering_primaries = display.primaries,
          .mastering_max_luminance = display.max_luminance,
          .mastering_min_luminance = display.min_luminance,
          .max_content_light_level = display.max_luminance,
          .max_frame_average_light_level = display.max_luminance * average_fraction};
}

std::optional<Pattern> appendix_b_pattern(const DisplayHdrRevision& revision, std::string_view name, PixelSize size,
                                          const DeclaredDisplay& display, std::optional<int> white_code) {
  DeclaredDisplay target = display;
  if (name.ends_with("-10000")) target = whole_pq_range;
  std::optional<std::vector<Frame>> frames =
      frames_of(revision, name, size, lit_colour(revision.patterns, name, target, white_code));
  if (!frames) return std::nullopt;
  Pattern pattern = pattern_of_frames(name, size, hdr10_signal, std::move(*frames));
  pattern.metadata = hdr10_metadata(target, average_fraction_of(revision.patterns, name));
  return pattern;
}

}  // namespace screenproof
