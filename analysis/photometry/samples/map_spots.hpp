#pragma once

// Measures one image: it checks that the image shows its pattern, and averages the pixels of each spot.
//
// The screen is found once, in a lit full screen, and the instrument is assumed to stay still for the rest, since a
// dark pattern does not show where the screen is. A spot stands in for a probe: the plain mean of X, Y and Z over a
// square. A few pixels that stand far from all the others are the sensor's, and are left out of it.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/light_map.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"
#include "analysis/photometry/samples/samples.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

constexpr int fewest_spot_pixels = 25;  // With fewer, one pixel's noise or defect would move the mean.

struct LocatedScreen {
  std::optional<ScreenView> view;
  std::string problem;  // Without a view.
  PixelSize map_size;   // Of the working pixels in which it was found.
  double blur_px = 0;
  bool noisy = false;        // The instrument's images show noise, so a perfectly level spot is clipped.
  bool fills_image = false;  // No edge shows, so the image is taken to be cropped to the screen.
};

// `map` shows a lit full screen.
LocatedScreen locate_screen(const LightMap& map);

struct MeasuredMap {
  Samples samples;                // One for each spot; their `source` is left empty.
  std::vector<ScreenRect> spots;  // Where each was taken.
  Plane rectified;                // The luminance of the screen alone, small. Empty if the screen is not known.
  // For each spot that had hot or dead pixels, its sample with them left in.
  Samples with_stray_pixels;
  int stray_pixels = 0;
};

// `black_floor` adds to the map's own: the higher counts.
MeasuredMap measure_map_spots(const LightMap& map, const LocatedScreen& screen, FolderPatterns set,
                              const std::string& pattern, std::optional<double> black_floor);

}  // namespace screenproof
