#include "analysis/photo/jitter/shutter.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Each zone's excess, in frames, over the one at the quantile `usual`. A hidden zone has none.
std::vector<double> excess_frames(const FrameDurations& durations, double usual = 0.5) {
  std::vector<double> known;
  for (const auto& duration : durations) {
    if (duration) known.push_back(duration->value.count());
  }
  const double usual_ms = quantile(known, usual);
  std::vector<double> excess;
  for (const auto& duration : durations) {
    excess.push_back(0);
    if (duration) excess.back() = duration->value.count() / usual_ms - 1;
  }
  return excess;
}

struct ZoneStretch {
  std::size_t first = 0;
  std::size_t zones = 0;
  double excess = 0;

  bool holds(std::size_t zone, std::size_t count) const { return (zone + count - first) % count < zones; }
};

// Of zones in a row that all differ by `least` or more in one direction. Hidden zones do not end it.
ZoneStretch strongest_stretch(const FrameDurations& durations, const std::vector<double>& excess, double least) {
  ZoneStretch strongest;
  for (std::size_t first = 0; first < excess.size(); ++first) {
    ZoneStretch stretch{first};
    for (; stretch.zones < excess.size(); ++stretch.zones) {
      const std::size_t zone = (first + stretch.zones) % excess.size();
      if (durations[zone] && (std::abs(excess[zone]) < least || excess[zone] * excess[first] < 0)) break;
      stretch.excess += excess[zone];
    }
    if (durations[first] && std::abs(stretch.excess) > std::abs(strongest.excess)) strongest = stretch;
  }
  return strongest;
}

// The zones in a row, three at most, whose deltas go furthest in the direction of `sign`. Its excess is in code values.
ZoneStretch furthest_neighbours(const std::vector<std::optional<double>>& deltas, double sign, int limit) {
  constexpr std::size_t most_zones = 3;
  const double least_delta = limit / 4.0;
  ZoneStretch furthest;
  for (std::size_t first = 0; first < deltas.size(); ++first) {
    ZoneStretch stretch{first};
    for (; stretch.zones < most_zones; ++stretch.zones) {
      const double delta = sign * deltas[(first + stretch.zones) % deltas.size()].value_or(0);
      if (delta < least_delta) break;
      stretch.excess += delta;
    }
    if (stretch.excess > furthest.excess) furthest = stretch;
  }
  return furthest;
}

// Where a whole row at the edge is dark, the grid lies wrong and cuts the dark stretch in two or three. Dropped
// frames differ from that in being many, or in leaving a brighter box.
std::optional<Seconds> exposure_by_dark_area(const FrameDurations& durations) {
  constexpr double least_dark_part = 0.15;  // Of the zones: about a row.
  constexpr double lit_quantile = 0.8;      // An ordinary frame, even where most are dark.
  constexpr double dark_excess = -0.8;      // In frames: nearly black.
  constexpr double brighter_excess = 0.5;   // Halfway to a box that stayed up for the next.
  constexpr int most_pieces = 3;
  const std::vector<double> excess = excess_frames(durations, lit_quantile);
  const auto is_dark = [&](std::size_t zone) { return excess[zone % excess.size()] < dark_excess; };
  double dark_part = 0;
  int pieces = 0;
  for (std::size_t zone = 0; zone < excess.size(); ++zone) {
    if (is_dark(zone)) dark_part += 1 / static_cast<double>(excess.size());
    if (is_dark(zone + 1) && !is_dark(zone)) ++pieces;
  }
  const bool any_brighter = *std::max_element(excess.begin(), excess.end()) > brighter_excess;
  if (dark_part < least_dark_part || pieces > most_pieces || any_brighter) return std::nullopt;
  return adaptive_sync_cts.photos.exposure * (1 - dark_part);
}

}  // namespace

std::optional<Seconds> apparent_exposure(const FrameDurations& durations) {
  constexpr double plain_excess = 0.25;   // In frames: beyond mura and noise.
  constexpr double most_frames = 1.1;     // One dropped or doubled frame could be the display's.
  constexpr double most_elsewhere = 0.4;  // Of the stretch's excess. More is the display paying for it.
  // The quantile taken for an ordinary frame, and the least excess over it. Where half the pattern is doubled, the
  // median is no ordinary frame. More zones exceed a low quantile by chance, so it takes more to count.
  constexpr std::array<std::pair<double, double>, 2> readings{{{0.5, plain_excess}, {0.15, 2 * plain_excess}}};
  for (const auto& [usual, least_excess] : readings) {
    const std::vector<double> excesses = excess_frames(durations, usual);
    const ZoneStretch stretch = strongest_stretch(durations, excesses, least_excess);
    double elsewhere = -std::abs(stretch.excess);
    for (const double excess : excesses) {
      if (std::abs(excess) >= plain_excess) elsewhere += std::abs(excess);
    }
    const double frames = stretch.excess / static_cast<double>(durations.size());
    if (std::abs(stretch.excess) > most_frames && elsewhere <= most_elsewhere * std::abs(stretch.excess) &&
        frames < 1) {
      return adaptive_sync_cts.photos.exposure * (1 + frames);
    }
  }
  return exposure_by_dark_area(durations);
}

std::optional<Milliseconds> shutter_error_at_limit(const JitterMeasurement& measurement, int limit) {
  const std::vector<std::optional<double>>& deltas = measurement.differences.deltas;
  const std::size_t count = deltas.size();
  // A rolling shutter's error grows where it runs on into the next row, so the two need not be equal.
  const ZoneStretch up = furthest_neighbours(deltas, 1, limit);
  const ZoneStretch down = furthest_neighbours(deltas, -1, limit);
  const std::vector<int> zones = zones_at_limit(measurement.differences, limit);
  const bool covers_all = std::all_of(zones.begin(), zones.end(),
                                      [&](int zone) { return up.holds(zone, count) || down.holds(zone, count); });
  if (!covers_all) return std::nullopt;

  const std::vector<double> in_a = excess_frames(measurement.durations[0]);
  const std::vector<double> in_b = excess_frames(measurement.durations[1]);
  const auto frames_in = [&](const ZoneStretch& stretch) {
    double frames = 0;
    for (std::size_t zone = 0; zone < count; ++zone) {
      if (stretch.holds(zone, count)) frames += in_a[zone] + in_b[zone];
    }
    return frames;
  };
  const auto is_sure = [&](const ZoneStretch& stretch) {
    Milliseconds doubt{0};
    for (std::size_t zone = 0; zone < count; ++zone) {
      if (stretch.holds(zone, count)) doubt += 2 * measurement.cadence.durations[0][zone]->uncertainty;
    }
    return std::abs(frames_in(stretch)) * adaptive_sync_cts.photos.exposure / count > doubt;
  };
  // The shutter errs the same way in both places, once in each photo. Late frames and their short successors do not.
  if (frames_in(up) * frames_in(down) < 0 && is_sure(up) && is_sure(down)) return std::nullopt;
  double frames = frames_in(down);
  if (std::abs(frames_in(up)) > std::abs(frames)) frames = frames_in(up);
  return adaptive_sync_cts.photos.exposure * frames / static_cast<double>(count);
}

}  // namespace screenproof
