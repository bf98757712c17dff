#include "analysis/photo/jitter/shutter.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {
namespace {

// Each zone's excess over the median, in frames. A hidden zone has none.
std::vector<double> excess_frames(const FrameDurations& durations) {
  std::vector<double> known;
  for (const auto& duration : durations) {
    if (duration) known.push_back(duration->value.count());
  }
  const double usual_ms = median(known);
  std::vector<double> excess;
  for (const auto& duration : durations) excess.push_back(duration ? duration->value.count() / usual_ms - 1 : 0);
  return excess;
}

struct Stretch {
  std::size_t first = 0;
  std::size_t zones = 0;
  double excess = 0;

  bool holds(std::size_t zone, std::size_t count) const { return (zone + count - first) % count < zones; }
};

// Of at most `most_zones` in a row, that all differ by `least` or more in one direction. Hidden zones do not end it.
Stretch strongest_stretch(const FrameDurations& durations, double least, std::size_t most_zones) {
  const std::vector<double> excess = excess_frames(durations);
  Stretch strongest;
  for (std::size_t first = 0; first < excess.size(); ++first) {
    Stretch stretch{first};
    for (; stretch.zones < most_zones; ++stretch.zones) {
      const std::size_t zone = (first + stretch.zones) % excess.size();
      if (durations[zone] && (std::abs(excess[zone]) < least || excess[zone] * excess[first] < 0)) break;
      stretch.excess += excess[zone];
    }
    if (durations[first] && std::abs(stretch.excess) > std::abs(strongest.excess)) strongest = stretch;
  }
  return strongest;
}

}  // namespace

std::optional<Seconds> exposure_by_the_picture(const FrameDurations& durations) {
  constexpr double plain_excess = 0.25;
  constexpr double most_frames = 1.1;
  const Stretch stretch = strongest_stretch(durations, plain_excess, durations.size());
  double elsewhere = -std::abs(stretch.excess);
  for (const double excess : excess_frames(durations))
    elsewhere += std::abs(excess) >= plain_excess ? std::abs(excess) : 0;
  if (std::abs(stretch.excess) <= most_frames || elsewhere > 0.4 * std::abs(stretch.excess)) return std::nullopt;
  return photo_exposure * (1 + stretch.excess / static_cast<double>(durations.size()));
}

std::optional<Milliseconds> shutter_error_explaining(std::span<const int> zones, const FrameDurations& a,
                                                     const FrameDurations& b) {
  constexpr double agreement = 0.3;
  const Stretch in_a = strongest_stretch(a, 0, 2);
  const Stretch in_b = strongest_stretch(b, 0, 2);
  const double excess = (in_a.excess + in_b.excess) / 2;
  const bool explains = std::all_of(zones.begin(), zones.end(),
                                    [&](int zone) { return in_a.holds(zone, a.size()) || in_b.holds(zone, b.size()); });
  if (!explains || std::abs(in_a.excess - in_b.excess) > agreement * std::abs(excess)) return std::nullopt;
  return photo_exposure * excess / static_cast<double>(a.size());
}

}  // namespace screenproof
