#pragma once

// Steps in log light across zone borders.
//
// Vignetting and most mura are smooth across a border, while a difference in frame duration is a step exactly on it.
// The same fit on lines where no border is shows how far a step can be trusted, and picks the width of the fit. It
// narrows where the edge of a reflection, or of a block of source drivers, lies within that width.
//
// A fixed step that lies on a border cannot be told from timing in one photo. A reference photo from the same position
// shows it alone, and it is then subtracted: a photo of plain gray, or one whose own grid has no border there.

#include <span>
#include <vector>

#include "analysis/photo/jitter/profiles.hpp"
#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

struct BorderStep {
  int from_zone = 0;
  int to_zone = 0;  // The next to the right, or below.
  double step = 0;  // log(to / from).
  double sigma = 0;
  // Of a further error that is the same all along this line of the screen, and so does not average out.
  double line_sigma = 0;
  bool is_flattened = false;  // A reference photo has taken the fixed step out.
};

struct LogLight {
  Plane values;  // The natural logarithm.
  bool is_flattened = false;
};

// A `flat` photo of plain gray is divided out.
LogLight log_light(const Canvas& canvas, const Canvas* flat);

struct StepReference {
  const BandProfiles* profiles = nullptr;
  const ZoneLayout* layout = nullptr;  // Null for a photo of plain gray, which has no borders.
  // How many times as strong, against the boxes, the room's light is in the measured photo as in this one.
  double room_light_ratio = 1;
};

// The steps in each photo of a pair. They are fitted in the photos' mean, which has less noise, and in their
// difference, which has no mura. Borders that are covered are left out. The first references that can serve a border
// do.
std::array<std::vector<BorderStep>, 2> pair_border_steps(const BandProfiles& a, const BandProfiles& b,
                                                         const ZoneLayout& layout,
                                                         std::span<const StepReference> references);
// Of one photo alone.
std::vector<BorderStep> border_steps(const LogLight& light, const Canvas& canvas, const ZoneLayout& layout);

// Another rate's grid, if the photo plainly shows it where `layout` has no borders.
std::optional<BoxGrid> contradicting_grid(const LogLight& light, const ZoneLayout& layout);

}  // namespace screenproof
