#pragma once

// The zones of a rectified jitter photo, and the level of each where nothing covers it.

#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/located_photo.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {

// Every jitter grid divides it, whatever the screen's shape.
constexpr PixelSize canvas_size{600, 360};
// The side of the squares by which a canvas is covered.
constexpr int canvas_cell_px = 3;

struct ZoneLayout {
  BoxGrid grid;
  bool has_black_lines = false;
  Point blur_px;    // The Gaussian sigma on the canvas, across and down.
  Point border_px;  // How far blur, black lines and any doubt about its place reach from a border.

  static ZoneLayout of(const LocatedPhoto& photo, BoxGrid grid, bool has_black_lines);
  ScreenRect interior(int zone) const;
  std::vector<ScreenRect> interiors() const;
  // The one, two or four zones that touch the screen's centre.
  std::vector<int> central_zones() const;
};

struct Canvas {
  Plane codes;
  Mask covered;  // By status text, dust or hot pixels. Coarser than `codes`: see is_covered().
  std::vector<bool> clipped_zones;

  static Canvas of(const LocatedPhoto& photo, const ZoneLayout& layout);
  // So that both photos are averaged over the same parts.
  void also_cover(const Canvas& other);
  bool is_covered(int x, int y) const;
};

// The mean code value of each zone's interior. Nothing for a hidden zone.
using ZoneLevels = std::vector<std::optional<double>>;
ZoneLevels zone_levels(const Canvas& canvas, const ZoneLayout& layout);

std::vector<double> known_values(std::span<const std::optional<double>> values);

}  // namespace screenproof
