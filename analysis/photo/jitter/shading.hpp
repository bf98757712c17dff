#pragma once

// Light that changes from the top of a zone to its bottom. Jitter never does that: a frame is up for as long in every
// line of its box. Three things do.
//
// - A backlight that pulses slowly (PWM). The panel is scanned from the top, so each line of a box catches another part
//   of the pulses. Most zones are shaded, in ramps, and their mean light is off by up to one pulse.
// - Tearing. The picture changes in the middle of a scan, so a box has a sharp edge across it.
// - A rolling shutter, in the one to three zones in which it opens and closes.
//
// Mura is told from them by comparing each zone with its neighbours, line by line across their common border.

#include <array>
#include <span>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/photo/jitter/profiles.hpp"

namespace screenproof {

// The step across the upright border to the right of `zone` changes along it, by `range` in log light.
struct ShadedBorder {
  int zone = 0;
  double range = 0;
  bool turns = false;  // It rises and falls again, so the zone spans a good part of a pulse.
};

struct ZoneShading {
  std::vector<ShadedBorder> borders;
  std::vector<int> torn_zones;

  // How far, in log light, a zone's top or bottom may be from its mean.
  double error_of(int zone, BoxGrid grid) const;
};

ZoneShading measure_shading(const BandProfiles& photo, const ZoneLayout& layout, Milliseconds frame);

// How far a pulsing backlight may have moved a frame's apparent duration. Zero where the photos show none.
Milliseconds backlight_error(std::span<const ZoneShading> photos, BoxGrid grid, Milliseconds frame);

// The usual size, in log light, of any shading that the shutter does not explain, even where it is too little to name
// the backlight by. Zero where there is next to none.
double unexplained_shading(std::span<const ZoneShading> photos, BoxGrid grid);

}  // namespace screenproof
