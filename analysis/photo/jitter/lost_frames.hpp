#pragma once

// Frames that were never shown. Such a box is black, and the one before it stayed up in its place. A short shutter
// leaves black boxes too, but in one stretch, and with nothing brighter before them. This needs only the zones' levels,
// so it holds where the doubled boxes are clipped.

#include <vector>

#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

// In paint order.
std::vector<int> lost_zones(const Canvas& canvas, const ZoneLayout& layout);

// Zones that are clipped all over, one column wide. Status text is wider, and starts at the top left.
std::vector<int> clipped_boxes(const Canvas& canvas, const ZoneLayout& layout);

}  // namespace screenproof
