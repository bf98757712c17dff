#include "analysis/photo/checks/texture.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/core.hpp>
#include <vector>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr std::size_t most_tiles = 13;

// The middle of an area, at the photo's own resolution.
Plane tile_of(const Plane& codes, const ScreenView& view, const ScreenRect& area) {
  const Point extent = view.extent_px();
  const auto side = [](double pixels) { return std::clamp(static_cast<int>(pixels) / 4 * 4, 1, 48); };
  Plane tile({side(area.width() * extent.x), side(area.height() * extent.y)});
  const Point centre = view.image_from_screen(area.centre());
  const Point across = view.image_from_screen(area.centre() + Point{1 / extent.x, 0}) - centre;
  const Point down = view.image_from_screen(area.centre() + Point{0, 1 / extent.y}) - centre;
  for (int y = 0; y < tile.height(); ++y) {
    for (int x = 0; x < tile.width(); ++x) {
      tile(x, y) = sample(codes, centre + across * (x - tile.width() / 2.0) + down * (y - tile.height() / 2.0));
    }
  }
  return tile;
}

double ripple_amplitude(Plane tile) {
  constexpr int least_cycles = 3;
  constexpr double times_the_noise = 6;
  const auto hann = [](int i, int size) {
    return static_cast<float>(1 - std::cos(2 * std::numbers::pi * (i + 0.5) / size));
  };
  std::vector<float> across;
  for (int x = 0; x < tile.width(); ++x) across.push_back(hann(x, tile.width()));
  const auto level = static_cast<float>(cv::mean(as_matrix(tile))[0]);
  double window_sum = 0;
  for (int y = 0; y < tile.height(); ++y) {
    const float down = hann(y, tile.height());
    for (int x = 0; x < tile.width(); ++x) {
      tile(x, y) = (tile(x, y) - level) * down * across[x];
      window_sum += down * across[x];
    }
  }
  cv::Mat spectrum;
  cv::dft(as_matrix(tile), spectrum, cv::DFT_COMPLEX_OUTPUT);
  std::vector<double> amplitudes;
  for (int y = 0; y < tile.height(); ++y) {
    for (int x = 0; x <= tile.width() / 2; ++x) {
      if (x < least_cycles && std::min(y, tile.height() - y) < least_cycles) continue;
      amplitudes.push_back(2 * cv::norm(spectrum.at<cv::Vec2f>(y, x)) / window_sum);
    }
  }
  if (amplitudes.empty()) return 0;
  const double peak = *std::max_element(amplitudes.begin(), amplitudes.end());
  if (peak > times_the_noise * median(amplitudes)) return peak;
  return 0;
}

double grain_at(const Plane& codes, int x, int y) {
  return codes(x, y) - (codes(x - 1, y) + codes(x + 1, y) + codes(x, y - 1) + codes(x, y + 1)) / 4;
}

std::vector<ScreenRect> spread_over(std::span<const ScreenRect> areas) {
  std::vector<ScreenRect> chosen;
  const std::size_t count = std::min(most_tiles, areas.size());
  for (std::size_t i = 0; i < count; ++i) chosen.push_back(areas[i * areas.size() / count]);
  return chosen;
}

}  // namespace

double moire_amplitude(const LocatedPhoto& photo, std::span<const ScreenRect> areas) {
  std::vector<double> amplitudes;
  for (const ScreenRect& area : spread_over(areas)) {
    amplitudes.push_back(ripple_amplitude(tile_of(photo.codes, *photo.screen.view, area)));
  }
  return median(amplitudes);
}

std::optional<GrainLikeness> grain_likeness(const LocatedPhoto& a, const LocatedPhoto& b,
                                            std::span<const ScreenRect> areas) {
  constexpr double least_energy = 1;
  const Point extent = a.screen.view->extent_px();
  std::vector<double> correlations;
  std::vector<double> balances;
  for (const ScreenRect& area : spread_over(areas)) {
    const Point centre = a.screen.view->image_from_screen(area.centre());
    const int reach_px =
        std::clamp(static_cast<int>(0.4 * std::min(area.width() * extent.x, area.height() * extent.y)), 3, 14);
    const cv::Rect tile = cv::Rect(static_cast<int>(centre.x) - reach_px, static_cast<int>(centre.y) - reach_px,
                                   2 * reach_px, 2 * reach_px) &
                          cv::Rect(1, 1, a.codes.width() - 2, a.codes.height() - 2);
    Point energy;
    double shared = 0;
    for (int y = tile.y; y < tile.br().y; ++y) {
      for (int x = tile.x; x < tile.br().x; ++x) {
        const Point grain{grain_at(a.codes, x, y), grain_at(b.codes, x, y)};
        energy = energy + Point{grain.x * grain.x, grain.y * grain.y};
        shared += grain.x * grain.y;
      }
    }
    const auto [weaker, stronger] = std::minmax(energy.x, energy.y);
    if (stronger < least_energy) continue;
    correlations.push_back(shared / std::sqrt(std::max(least_energy, weaker) * stronger));
    balances.push_back(weaker / stronger);
  }
  if (correlations.size() <= most_tiles / 2) return std::nullopt;
  return GrainLikeness{median(correlations), median(balances)};
}

}  // namespace screenproof
