#pragma once

// Simulated benches as they are met outside a dark laboratory: lit rooms, uneven panels and imperfect cameras.

#include <string>
#include <vector>

#include "capture/simulated/box_photos.hpp"

namespace screenproof {

struct FieldScene {
  BoxScene scene;
  std::vector<std::string> conditions;  // In words.
};

// `random_scene`, with such conditions added by chance. The display is steady. The room's lights are drawn against a
// screen that is well exposed at ISO 100: set `stated_at_iso` for another.
FieldScene field_scene(unsigned seed);

}  // namespace screenproof
