#include "analysis/photo/desaturate.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Gamma encoding by a table over the leading bits of a float, good to a thousandth of a code value. It takes a
// fifth of the time of pow().
class GammaTable {
 public:
  GammaTable() {
    for (std::uint32_t i = 0; i < codes_.size(); ++i) {
      const auto light = std::bit_cast<float>(std::bit_cast<std::uint32_t>(darkest) + (i << fraction_bits));
      codes_[i] = static_cast<float>(255 * std::pow(light, 1 / adaptive_sync_cts.photos.gamma));
    }
    codes_[0] = 0;
  }

  float operator()(float light) const {
    const float bounded = std::min(std::max(darkest, light), brightest);
    const std::uint32_t position = std::bit_cast<std::uint32_t>(bounded) - std::bit_cast<std::uint32_t>(darkest);
    const std::uint32_t index = position >> fraction_bits;
    const float fraction =
        static_cast<float>(static_cast<int>(position & fraction_mask)) * (1.0F / (fraction_mask + 1));
    return codes_[index] + fraction * (codes_[index + 1] - codes_[index]);
  }

 private:
  static constexpr float darkest = 0x1p-24F;
  static constexpr float brightest = 0x1p8F;
  static constexpr std::uint32_t fraction_bits = 17;  // Which leaves 64 entries an octave.
  static constexpr std::uint32_t fraction_mask = (1U << fraction_bits) - 1;
  std::array<float, 32 * 64 + 2> codes_{};
};

}  // namespace

Plane desaturate(const Photo& photo) {
  const GammaTable encoded;
  const auto gain = [&](int channel) { return photo.white_balance[channel] * photo.baseline_gain; };
  const std::array<float, 3> gains{gain(0), gain(1), gain(2)};
  Plane codes(photo.size());
  for (std::size_t i = 0; i < codes.pixels().size(); ++i) {
    const float red = gains[0] * photo.channels[0].pixels()[i];
    const float green = gains[1] * photo.channels[1].pixels()[i];
    const float blue = gains[2] * photo.channels[2].pixels()[i];
    codes.pixels()[i] =
        (encoded(std::max(std::max(red, green), blue)) + encoded(std::min(std::min(red, green), blue))) / 2;
  }
  return codes;
}

void remove_hot_pixels(Plane& codes, Mask& clipped) {
  // Over its brightest neighbour. The ratio leaves real detail in bright parts, and the margin leaves noise in dark
  // ones.
  constexpr float hot_ratio = 1.08F;
  constexpr float hot_margin_codes = 6;
  for (int y = 1; y + 1 < codes.height(); ++y) {
    const float* above = codes.row(y - 1);
    const float* below = codes.row(y + 1);
    float* row = codes.row(y);
    for (int x = 1; x + 1 < codes.width(); ++x) {
      const float around = std::max(std::max(row[x - 1], row[x + 1]), std::max(above[x], below[x]));
      if (row[x] < hot_ratio * around + hot_margin_codes) continue;
      row[x] = (row[x - 1] + row[x + 1] + above[x] + below[x]) / 4;
      clipped(x, y) = 0;
    }
  }
}

double light_of_code(double code) { return std::pow(std::max(0.0, code) / 255, adaptive_sync_cts.photos.gamma); }

}  // namespace screenproof
