#pragma once

// Which rate's grid the photos show, if any. Even frames leave none. Uneven ones, and the box in which the shutter
// opened and closed, have edges on the lines of the true grid, and on a wrong grid they would be averaged away.

#include <optional>

#include "analysis/photo/jitter/profiles.hpp"

namespace screenproof {

struct VisibleGrid {
  std::optional<BoxGrid> other;  // Edges lie off the given grid, and all on this one.
  bool shows_boxes = false;      // Edges lie on the given grid, so something was painted box by box.
  bool is_unique = false;        // And no other rate's grid holds them all.
};

// A panel's and a room's own edges are in one photo too, so it takes more of them. In a photo that `is_shaded` by tears
// or a pulsing backlight, level edges say nothing about the grid.
VisibleGrid grid_in_photo(const BandProfiles& photo, const ZoneLayout& layout, bool is_shaded = false);
VisibleGrid grid_in_difference(const BandProfiles& a, const BandProfiles& b, const ZoneLayout& layout,
                               bool is_shaded = false);

}  // namespace screenproof
