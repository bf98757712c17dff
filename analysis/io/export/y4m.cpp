#include "analysis/io/export/y4m.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/standards/pattern/paint.hpp"

namespace screenproof {
namespace {

constexpr int bt601_line_samples = 720;

bool is_gray(CodeRgb colour) { return colour.red == colour.green && colour.green == colour.blue; }

bool is_gray(const Frame& frame) {
  return is_gray(frame.background) &&
         std::all_of(frame.patches.begin(), frame.patches.end(), [](const Patch& p) { return is_gray(p.colour); });
}

// Y', Cb and Cr, quantised as in BT.2100 Table 9. A gray's Y' is its own code.
std::array<std::uint16_t, 3> ycbcr_codes(CodeRgb colour, const Signal& signal, const Y4mFormat& format) {
  const double red_weight = format.bt2020 ? 0.2627 : 0.2126;
  const double blue_weight = format.bt2020 ? 0.0593 : 0.0722;
  const bool narrow = signal.range == Signal::Range::narrow;
  const double highest = (1 << format.bits) - 1;
  const double luma_scale = narrow ? 1 : highest / ((1 << signal.bits) - 1);
  const double chroma_scale = narrow ? 224.0 / 219 : luma_scale;
  const double neutral = 1 << (format.bits - 1);
  const auto code = [&](double value) {
    return static_cast<std::uint16_t>(std::lround(std::clamp(value, 0.0, highest)));
  };

  const double luma =
      red_weight * colour.red + (1 - red_weight - blue_weight) * colour.green + blue_weight * colour.blue;
  return {code(luma * luma_scale), code(neutral + chroma_scale * (colour.blue - luma) / (2 - 2 * blue_weight)),
          code(neutral + chroma_scale * (colour.red - luma) / (2 - 2 * red_weight))};
}

void append_samples(std::string& bytes, std::span<const std::uint16_t> samples, int bits) {
  const std::size_t start = bytes.size();
  const std::size_t width = bits > 8 ? 2 : 1;
  bytes.resize(start + samples.size() * width);
  char* out = bytes.data() + start;
  for (const std::uint16_t sample : samples) {
    *out++ = static_cast<char>(sample & 0xFF);
    if (width == 2) *out++ = static_cast<char>(sample >> 8);
  }
}

std::string frame_bytes(const Frame& frame, const Pattern& pattern, const Y4mFormat& format) {
  std::string bytes = "FRAME\n";
  bytes.reserve(format.frame_bytes(pattern.size));
  for (std::size_t plane = 0; plane < 3; ++plane) {
    // Only gray frames are subsampled, and their chroma is the same everywhere.
    const int divisor = plane > 0 && format.subsampled ? 2 : 1;
    const auto samples =
        paint_frame(frame, {pattern.size.width / divisor, pattern.size.height / divisor},
                    [&](CodeRgb colour) { return ycbcr_codes(colour, pattern.signal, format)[plane]; });
    append_samples(bytes, samples.pixels(), format.bits);
  }
  return bytes;
}

}  // namespace

std::uintmax_t Y4mFormat::frame_bytes(PixelSize size) const {
  const std::uintmax_t pixels = static_cast<std::uintmax_t>(size.width) * size.height;
  return std::string_view("FRAME\n").size() + (subsampled ? pixels * 3 / 2 : pixels * 3) * (bits > 8 ? 2 : 1);
}

Y4mFormat y4m_format(const Pattern& pattern, const VideoPlan& plan) {
  const std::set<std::size_t> used(plan.frames.begin(), plan.frames.end());
  const bool all_gray = std::all_of(used.begin(), used.end(), [&](std::size_t i) { return is_gray(pattern.frame(i)); });
  return {.bits = pattern.signal.range == Signal::Range::narrow ? pattern.signal.bits : 10,
          .subsampled = all_gray && pattern.size.width % 2 == 0 && pattern.size.height % 2 == 0,
          .bt2020 = pattern.signal.transfer != Signal::Transfer::sdr};
}

void write_y4m(OutputFile& file, const Pattern& pattern, const VideoPlan& plan, const Y4mFormat& format,
               const std::function<void()>& before_frame) {
  const bool narrow = pattern.signal.range == Signal::Range::narrow;
  // SDTV's samples are not square, and serve both 4:3 and 16:9.
  const bool square_pixels = !narrow || pattern.size.width != bt601_line_samples;
  file.write(fmt::format("YUV4MPEG2 W{} H{} F{}:{} Ip A{} C{}{} XCOLORRANGE={}\n", pattern.size.width,
                         pattern.size.height, plan.rate_numerator, plan.rate_denominator, square_pixels ? "1:1" : "0:0",
                         format.subsampled ? 420 : 444, format.bits > 8 ? fmt::format("p{}", format.bits) : "",
                         narrow ? "LIMITED" : "FULL"));
  std::string bytes;
  for (std::size_t i = 0; i < plan.frames.size(); ++i) {
    if (before_frame) before_frame();
    if (i == 0 || plan.frames[i] != plan.frames[i - 1])
      bytes = frame_bytes(pattern.frame(plan.frames[i]), pattern, format);
    file.write(bytes);
  }
}

}  // namespace screenproof
