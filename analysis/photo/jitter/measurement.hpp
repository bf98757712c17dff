#pragma once

// Everything that is measured on a jitter pair, before any of it is judged.

#include <array>
#include <optional>
#include <span>

#include "analysis/photo/jitter/cadence.hpp"
#include "analysis/photo/jitter/difference.hpp"
#include "analysis/photo/jitter/durations.hpp"
#include "analysis/photo/jitter/shading.hpp"
#include "analysis/photo/jitter/stray_light.hpp"
#include "analysis/photo/jitter/visible_grid.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// One photo with its screen found, on the grid of a rate: all that it shows without any other photo.
struct ZonedPhoto {
  ZoneLayout layout;
  Canvas canvas;
  std::optional<int> rows_between_lines;  // Where the pattern has black lines.
  BandProfiles profiles;
  ZoneLevels levels;
  VisibleGrid visible_grid;
  ZoneShading shading;
  std::vector<int> lost_zones;
};

// Moves the photo's view onto the black lines, if there are any.
ZonedPhoto zone_photo(LocatedPhoto& located, BoxGrid grid);

struct MeasuredPhoto {
  LocatedPhoto located;
  std::optional<ZonedPhoto> zoned;  // Nothing where the screen was not found.
};

using PhotoPair = std::array<const MeasuredPhoto*, 2>;

struct JitterMeasurement {
  ZoneLayout layout;
  std::array<Plane, 2> rectified;  // Code values.
  double gray_level = 0;
  double median_level = 0;
  std::size_t clipped_zones = 0;
  ZoneDifferences differences;
  // Their uncertainties also allow for an unknown tone curve, a pulsing backlight, and likely fixed steps in the panel.
  std::array<FrameDurations, 2> durations;
  std::optional<BoxGrid> other_grid;  // What the photos show instead of the rate's. No columns if only rows show.
  CadenceEvidence cadence;
  StrayLight stray_light;
  bool shows_boxes = false;
  bool shows_only_this_grid = false;
  // Zones whose left and right halves changed differently from one photo to the other. Timing changes a whole box.
  std::size_t partly_changed_zones = 0;
};

// Both photos must be zoned. `set_stray_part` is the stray light that the pair's set shows.
JitterMeasurement measure_pair(PhotoPair photos, std::span<const StepReference> references, const VideoRate& rate,
                               double set_stray_part = 0);
JitterMeasurement measure_jitter(const std::array<LocatedPhoto, 2>& located_photos, std::array<ZonedPhoto, 2> photos,
                                 const LocatedPhoto* flat, const VideoRate& rate);

}  // namespace screenproof
