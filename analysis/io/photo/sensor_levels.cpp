#include "analysis/io/photo/sensor_levels.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/core/statistics.hpp"
#include "analysis/io/photo/black_level.hpp"

namespace screenproof {
namespace {

// Of the range. The earliest that a sensor is known to clip is 0.6.
constexpr double earliest_clipping_part = 0.5;

double mean_stated_black(const SensorData& sensor) {
  std::vector<double> levels;
  for (const SensorData::Site& site : sensor.tile.pixels()) {
    if (site.channel != SensorData::no_channel) levels.push_back(site.black);
  }
  return mean(levels);
}

// Of the noisiest colour, in the patches that are not clipped in it.
double picture_noise_counts(const Image<SensorPatch>& picture) {
  double noise = 0;
  for (int channel = 0; channel < 3; ++channel) {
    std::vector<double> variances;
    for (const SensorPatch& patch : picture.pixels()) {
      if (patch.variance[channel] > 0) variances.push_back(patch.variance[channel]);
    }
    // A few patches with an edge in them are not noise.
    if (10 * variances.size() > picture.pixels().size()) noise = std::max(noise, std::sqrt(median(variances)));
  }
  return noise;
}

// `peaks` holds the highest count in each working pixel.
std::optional<int> pile_up_counts(const Image<std::uint16_t>& peaks, int lowest, double noise_counts) {
  constexpr int least_pile = 40;            // Working pixels: more than a sensor has hot ones at one level.
  constexpr double tail_part = 0.01;        // Of the level: twice the photon noise of a full well.
  constexpr double pile_part = 0.0005;      // Of the level: the columns of a sensor clip a few counts apart.
  constexpr double least_noise_counts = 1;  // Without noise, any flat area is a pile.
  if (noise_counts < least_noise_counts) return std::nullopt;
  std::vector<int> histogram(1 << 16);
  for (const std::uint16_t peak : peaks.pixels()) {
    if (peak >= lowest) ++histogram[peak];
  }
  int top = static_cast<int>(histogram.size()) - 1;
  for (int above = histogram[top]; above < least_pile / 2 && top >= lowest;) above += histogram[--top];
  const auto pile_width = static_cast<int>(std::min(pile_part * top, noise_counts / 4));
  const auto tail_width = static_cast<int>(std::max(tail_part * top, 2 * noise_counts));
  const int pile_start = top - pile_width;
  // The tail must lie in the histogram.
  if (pile_start - tail_width < lowest) return std::nullopt;
  const auto total = [&](int from, int to) {
    return std::accumulate(histogram.begin() + from, histogram.begin() + to, std::int64_t{0});
  };
  const std::int64_t pile = total(pile_start, top + 1);
  if (pile < least_pile || pile < total(pile_start - tail_width, pile_start)) return std::nullopt;
  return pile_start;
}

BlackFinding find_black(const SensorData& sensor, const Image<SensorPatch>& picture,
                        const std::array<float, 3>& white_balance, double range, const PhotoOptions& options) {
  for (const std::vector<SensorPatch>& margin : sample_margins(sensor)) {
    const BlackFinding finding = black_from_margin(margin, picture, white_balance, range);
    if (finding.black != BlackLevel::stated) return finding;
  }
  if (!options.black_from_picture) return {};
  return black_from_picture(picture, white_balance, range);
}

void remove_pedestal(Photo& photo, double pedestal) {
  const auto offset = static_cast<float>(pedestal);
  const auto scale = static_cast<float>(1 / (1 - pedestal));
  for (Plane& channel : photo.channels) {
    for (float& light : channel.pixels()) light = (light - offset) * scale;
  }
}

}  // namespace

Photo bin_sensor_with_true_levels(const SensorData& sensor, const std::array<float, 3>& white_balance,
                                  const PhotoOptions& options) {
  Image<std::uint16_t> peaks;
  Photo photo = bin_sensor_with_peaks(sensor, options, peaks);
  photo.white_balance = white_balance;
  const Image<SensorPatch> picture = sample_picture(sensor);
  const double black = mean_stated_black(sensor);
  const double range = sensor.white - black;

  const BlackFinding finding = find_black(sensor, picture, white_balance, range, options);
  if (finding.black == BlackLevel::corrected_from_border || finding.black == BlackLevel::corrected_from_picture) {
    remove_pedestal(photo, finding.error_counts / range);
  }

  const int earliest = std::max(1, static_cast<int>(black + earliest_clipping_part * range));
  int clipping = sensor.white;
  if (sensor.linear_limit > earliest) clipping = std::min(clipping, sensor.linear_limit);
  clipping = std::min(clipping, pile_up_counts(peaks, earliest, picture_noise_counts(picture)).value_or(clipping));
  if (clipping < sensor.white) mark_clipped(peaks, clipping, photo.clipped);

  photo.levels = {.black = finding.black,
                  .stated_black_counts = black,
                  .found_black_counts = black + finding.error_counts,
                  .black_doubt = finding.doubt_counts / range,
                  .stated_white_counts = sensor.white,
                  .clipping_counts = clipping};
  return photo;
}

}  // namespace screenproof
