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

struct LumaWeights {
  double red = 0;
  double blue = 0;
};

LumaWeights luma_weights(const Y4mFormat& format) {
  if (format.bt2020) return {0.2627, 0.0593};
  return {0.2126, 0.0722};  // BT.709.
}

std::size_t sample_bytes(int bits) { return static_cast<std::size_t>(bits + 7) / 8; }

// The header's C parameter, such as 420p10.
std::string sampling_tag(const Y4mFormat& format) {
  std::string tag = "444";
  if (format.subsampled) tag = "420";
  if (format.bits > 8) tag += fmt::format("p{}", format.bits);
  return tag;
}

// Y', Cb and Cr, quantised as in BT.2100 Table 9. A gray's Y' is its own code.
std::array<std::uint16_t, 3> ycbcr_codes(CodeRgb colour, const Signal& signal, const Y4mFormat& format) {
  const LumaWeights weights = luma_weights(format);
  const double red_weight = weights.red;
  const double blue_weight = weights.blue;
  const double highest = (1 << format.bits) - 1;
  // Narrow range keeps its depth, and gives chroma 224 steps for luma's 219. Full range is stretched to the file's.
  double luma_scale = 1;
  double chroma_scale = 224.0 / 219;
  if (signal.range != Signal::Range::narrow) luma_scale = chroma_scale = highest / ((1 << signal.bits) - 1);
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
  const std::size_t width = sample_bytes(bits);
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
    int divisor = 1;
    if (plane > 0 && format.subsampled) divisor = 2;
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
  std::uintmax_t samples = pixels * 3;
  if (subsampled) samples /= 2;
  return std::string_view("FRAME\n").size() + samples * sample_bytes(bits);
}

Y4mFormat y4m_format(const Pattern& pattern, const VideoPlan& plan) {
  const std::set<std::size_t> used(plan.frames.begin(), plan.frames.end());
  const bool all_gray = std::all_of(used.begin(), used.end(), [&](std::size_t i) { return is_gray(pattern.frame(i)); });
  int bits = 10;
  if (pattern.signal.range == Signal::Range::narrow) bits = pattern.signal.bits;
  return {.bits = bits,
          .subsampled = all_gray && pattern.size.width % 2 == 0 && pattern.size.height % 2 == 0,
          .bt2020 = pattern.signal.transfer != Signal::Transfer::sdr};
}

void write_y4m(OutputFile& file, const Pattern& pattern, const VideoPlan& plan, const Y4mFormat& format,
               const std::function<void()>& before_frame) {
  const bool narrow = pattern.signal.range == Signal::Range::narrow;
  // SDTV's samples are not square, and serve both 4:3 and 16:9.
  const bool square_pixels = !narrow || pattern.size.width != bt601_line_samples;
  file.write(fmt::format("YUV4MPEG2 W{} H{} F{}:{} Ip A{} C{} XCOLORRANGE={}\n", pattern.size.width,
                         pattern.size.height, plan.rate_numerator, plan.rate_denominator, square_pixels ? "1:1" : "0:0",
                         sampling_tag(format), narrow ? "LIMITED" : "FULL"));
  std::string bytes;
  for (std::size_t i = 0; i < plan.frames.size(); ++i) {
    if (before_frame) before_frame();
    if (i == 0 || plan.frames[i] != plan.frames[i - 1])
      bytes = frame_bytes(pattern.frame(plan.frames[i]), pattern, format);
    file.write(bytes);
  }
}

}  // namespace screenproof
