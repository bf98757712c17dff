#pragma once

// Everything that is measured on a jitter pair, before any of it is judged.

#include <array>
#include <optional>

#include "analysis/photo/jitter/difference.hpp"
#include "analysis/photo/jitter/durations.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {

// One photo with its screen found, on the grid of a rate.
struct ZonedPhoto {
  ZoneLayout layout;
  Canvas canvas;
  std::optional<int> rows_between_lines;  // Where the pattern has black lines.
};

// Moves the survey's view onto the black lines, if there are any.
ZonedPhoto zone_photo(Survey& survey, BoxGrid grid);

struct JitterMeasurement {
  ZoneLayout layout;
  std::array<Plane, 2> rectified;  // Code values.
  double gray_level = 0;
  double median_level = 0;
  std::size_t clipped_zones = 0;
  ZoneDifferences differences;
  std::array<FrameDurations, 2> durations;
  std::optional<BoxGrid> other_grid;  // What the photos show instead of the rate's. No columns if only rows show.
};

JitterMeasurement measure_jitter(const std::array<Survey, 2>& surveys, std::array<ZonedPhoto, 2> photos,
                                 const Survey* flat, const VideoRate& rate);

}  // namespace screenproof
