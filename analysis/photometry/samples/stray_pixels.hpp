#pragma once

// Hot and dead pixels in a measuring spot.
//
// A spot is taken to be even but for noise, a gentle slope and the texture of the display's own pixels, all of which
// involve many pixels. So the few that lie far outside the range of all the others are not the spot's light.

#include <vector>

#include "analysis/core/colour.hpp"

namespace screenproof {

// Takes them out of `pixels`, which are finite, and returns their number. If they hardly move the mean, they stay.
int remove_stray_pixels(std::vector<Xyz>& pixels);

}  // namespace screenproof
