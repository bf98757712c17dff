#pragma once

// When a simulated display really shows each box of a moving-box pattern, and what an exposure collects of it.

#include <map>
#include <vector>

#include "analysis/core/image.hpp"
#include "analysis/standards/box_grid.hpp"

namespace screenproof {

struct DisplayTiming {
  Milliseconds jitter_rms{0};              // Of each frame's duration.
  double fixed_refresh_hz = 0;             // A display without variable refresh waits for its next tick.
  std::vector<int> dropped_zones;          // In every cycle. The box before stays up instead.
  std::map<int, Milliseconds> held_zones;  // Shown longer in every cycle, at the cost of the next.
};

struct PanelDrive {
  bool black_lines = false;
  bool seams = false;        // One black pixel between boxes.
  bool status_text = false;  // In the top left corner, as VESA's pattern program draws it.
  Milliseconds response{0};  // The time constant of a slow LCD.
  double pwm_hz = 0;         // At half duty.
  double halo = 0;           // The part of the light that local dimming spreads around a box.
  // How much later the bottom of the screen is exposed than the top: the sensor's readout less the panel's scan.
  Milliseconds shutter_skew{0};
};

struct ShownBox {
  int zone = 0;
  BoxFrame box;
  Seconds start;
  Seconds end;
};

// `frames` are whole cycles of `grid`, starting at time zero.
std::vector<ShownBox> shown_boxes(const std::vector<BoxFrame>& frames, BoxGrid grid, const DisplayTiming& timing,
                                  unsigned seed);

struct BoxExposure {
  Plane screen_light_s;
  std::vector<Milliseconds> shown;  // The truth: how long each zone's box was up while the shutter was open.
};

BoxExposure expose_boxes(const std::vector<ShownBox>& boxes, BoxGrid grid, const PanelDrive& drive, Seconds opens,
                         Seconds closes);

}  // namespace screenproof
