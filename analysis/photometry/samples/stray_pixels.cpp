#include "analysis/photometry/samples/stray_pixels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace screenproof {
namespace {

// At either end. It allows for a bad column, and for a hot pixel that demosaicing has spread.
constexpr double most_stray_part = 0.1;
// In widths of the range that the other pixels span. For Gaussian noise that is nine standard deviations from the mean.
constexpr double stray_distance = 3;
constexpr double negligible_shift = 0.001;  // Of the mean: a twentieth of the instrument's tolerance.

// The values of one channel that are not stray lie within this.
std::pair<double, double> sound_range(const std::vector<Xyz>& pixels, double Xyz::*channel) {
  std::vector<double> values;
  values.reserve(pixels.size());
  for (const Xyz& pixel : pixels) values.push_back(pixel.*channel);
  const auto trimmed = static_cast<std::ptrdiff_t>(std::ceil(most_stray_part * static_cast<double>(values.size())));
  std::nth_element(values.begin(), values.begin() + trimmed, values.end());
  const double low = values[trimmed];
  std::nth_element(values.begin(), values.end() - 1 - trimmed, values.end());
  const double high = *(values.end() - 1 - trimmed);
  return {low - stray_distance * (high - low), high + stray_distance * (high - low)};
}

double channel_mean(const std::vector<Xyz>& pixels, double Xyz::*channel) {
  double sum = 0;
  for (const Xyz& pixel : pixels) sum += pixel.*channel;
  return sum / static_cast<double>(pixels.size());
}

}  // namespace

int remove_stray_pixels(std::vector<Xyz>& pixels) {
  constexpr std::size_t fewest_pixels = 6;  // With fewer, the others have no range to speak of.
  if (pixels.size() < fewest_pixels) return 0;
  std::vector<Xyz> sound = pixels;
  for (const auto channel : {&Xyz::x, &Xyz::y, &Xyz::z}) {
    const std::pair<double, double> range = sound_range(pixels, channel);
    std::erase_if(sound,
                  [&](const Xyz& pixel) { return pixel.*channel < range.first || pixel.*channel > range.second; });
  }
  if (sound.empty() || sound.size() == pixels.size()) return 0;
  double shift = 0;
  for (const auto channel : {&Xyz::x, &Xyz::y, &Xyz::z}) {
    shift = std::max(shift, std::abs(channel_mean(pixels, channel) - channel_mean(sound, channel)));
  }
  if (shift <= negligible_shift * std::abs(channel_mean(sound, &Xyz::y))) return 0;
  const auto removed = static_cast<int>(pixels.size() - sound.size());
  pixels = std::move(sound);
  return removed;
}

}  // namespace screenproof
