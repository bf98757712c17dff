#pragma once

// Finds the screen in a photo of a box pattern. Each quadrilateral that the photo's long edges enclose is a candidate.
// One is accepted only with an edge along each whole side, a size and shape that a screen can have, one colour, flat
// zones, and nothing like the pattern beyond it. Of those, the one that explains the most light with the fewest
// assumptions is the screen.

#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// `codes` is `photo` desaturated. The hints' corners are not used.
ScreenSearch find_box_screen(const Photo& photo, const Plane& codes, const ScreenHints& hints);

// Takes the user's word for where the screen is, unless the photo contradicts it. Clear edges nearby refine it.
ScreenSearch check_stated_screen(const Photo& photo, const Plane& codes, const ScreenHints& hints,
                                 const ScreenView& stated);

// As `confirm_screen`.
ScreenSearch check_known_screen(const Plane& codes, const ScreenHints& hints, const ScreenView& known);

}  // namespace screenproof
