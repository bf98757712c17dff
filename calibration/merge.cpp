#include "calibration/merge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "calibration/dark_frame.hpp"
#include "calibration/exposure.hpp"

namespace screenproof {
namespace {

struct Exposure {
  SensorImage image;  // Straightened.
  double amount = 1;
};

// Away from edges, which move between shots of the shifting white patch.
bool is_even_and_lit(const SensorImage& image, int x, int y, int reach) {
  constexpr float lowest_compared_signal = 0.01F;  // Of saturation: clear of the noise.
  constexpr float widest_step = 0.15F;             // Relative, among the pixel's neighbours.
  const Plane& green = image.signal[1];
  const float level = green(x, y);
  const auto [lowest, highest] =
      std::minmax({green(x - reach, y), green(x + reach, y), green(x, y - reach), green(x, y + reach)});
  return image.flaws(x, y) == 0 && level > lowest_compared_signal && highest - lowest < widest_step * level;
}

std::string disagreement(const Exposure& shorter, const Exposure& longer) {
  constexpr int stride = 3;
  constexpr std::size_t fewest_compared = 20;  // Pixels, for their median to be trusted.
  constexpr double widest_mismatch = 0.05;     // Relative: more than a shutter's own error.
  const PixelSize size = shorter.image.size();
  std::vector<double> ratios;
  for (int y = stride; y < size.height - stride; y += stride) {
    for (int x = stride; x < size.width - stride; x += stride) {
      if (!is_even_and_lit(shorter.image, x, y, stride) || !is_even_and_lit(longer.image, x, y, stride)) continue;
      ratios.push_back(longer.image.signal[1](x, y) / shorter.image.signal[1](x, y));
    }
  }
  if (ratios.size() < fewest_compared) return {};
  const double mismatch = median(ratios) * shorter.amount / longer.amount - 1;
  if (std::abs(mismatch) <= widest_mismatch) return {};
  return fmt::format(
      "has exposures that disagree by {:.0f}%, so the light changed or flickers. Retake them with "
      "shutter times of many refreshes, stopping the lens down if need be",
      100 * std::abs(mismatch));
}

SensorImage summed(const std::vector<Exposure>& exposures) {
  SensorImage sum = exposures.front().image;
  const std::span<std::uint8_t> flaws = sum.flaws.pixels();
  for (std::size_t i = 0; i < flaws.size(); ++i) {
    // What clips in the shortest exposure clips in all, and keeps that one's value as a lower bound.
    auto amount = static_cast<float>(exposures.front().amount);
    for (std::size_t k = 1; flaws[i] == 0 && k < exposures.size() && exposures[k].image.flaws.pixels()[i] == 0; ++k) {
      amount += static_cast<float>(exposures[k].amount);
      for (std::size_t c = 0; c < 3; ++c) sum.signal[c].pixels()[i] += exposures[k].image.signal[c].pixels()[i];
    }
    for (Plane& channel : sum.signal) channel.pixels()[i] /= amount;
  }
  return sum;
}

}  // namespace

MergedLight merge_exposures(const std::vector<Path>& files, const Profile& profile) {
  if (files.empty()) throw UsageError("there is no exposure to merge");
  if (files.size() > max_bracket_files) {
    throw InputError(text_of(files[0]), fmt::format("is one of {} exposures, and a bracket may have at most {}",
                                                    files.size(), max_bracket_files));
  }
  MergedLight merged;
  std::vector<Exposure> exposures;
  double total_amount = 0;
  for (const Path& file : files) {
    SensorImage image = read_corrected(file, profile);
    for (std::string& setting : unmeasured_settings(image, profile.exposure)) {
      if (std::count(merged.unmeasured.begin(), merged.unmeasured.end(), setting) == 0)
        merged.unmeasured.push_back(std::move(setting));
    }
    for (Plane& channel : image.signal) {
      for (float& signal : channel.pixels()) signal = straightened(signal, profile.exposure);
    }
    merged.files.push_back(image.file);
    merged.spot_noise = std::hypot(merged.spot_noise, spot_noise_at(profile.dark, image.settings));
    const double amount = exposure_of(image.settings, profile.exposure);
    total_amount += amount;
    exposures.push_back({std::move(image), amount});
  }
  merged.spot_noise /= total_amount;
  std::stable_sort(exposures.begin(), exposures.end(),
                   [](const auto& a, const auto& b) { return a.amount < b.amount; });

  for (std::size_t k = 1; k < exposures.size() && merged.problem.empty(); ++k) {
    const std::optional<double> aperture = exposures[k].image.settings.f_number;
    if (aperture && !same_mark(*aperture, *exposures[0].image.settings.f_number)) {
      merged.problem = "was bracketed by aperture, which changes the lens's shading. Change only the shutter speed";
    } else {
      merged.problem = disagreement(exposures[k - 1], exposures[k]);
    }
  }
  merged.image = summed(exposures);
  return merged;
}

}  // namespace screenproof
