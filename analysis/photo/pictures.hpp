#pragma once

// The pictures that both photographic tests show.

#include <optional>
#include <span>

#include "analysis/core/figure.hpp"
#include "analysis/photo/located_photo.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {

// The size at which a rectified screen is shown, in its own shape.
PixelSize picture_size(const ScreenView& view, int longer_side_px);

Picture gray_picture(const Plane& codes, PixelSize size);

// A mark around part of the screen, on a picture of the rectified screen.
Picture::Mark area_mark(const ScreenRect& area, PixelSize size, std::string label);

// The whole photo, with the grid where the screen was found.
Figure found_grid_figure(const LocatedPhoto& photo, BoxGrid grid, std::string id);

Figure camera_settings_figure(std::span<const LocatedPhoto> photos);

}  // namespace screenproof
