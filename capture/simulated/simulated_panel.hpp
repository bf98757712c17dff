#pragma once

// The light of a simulated display: the PQ curve or gamma 2.2, a power limit that depends on the lit area and on
// time, and a backlight that leaks according to what it has to light. It is a plausible model, not of any product.

#include <string_view>
#include <vector>

#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/pattern.hpp"
#include "capture/simulated/fault.hpp"

namespace screenproof {

// Luminances are in cd/m2.
struct SimulatedPanel {
  Primaries primaries{{0.680, 0.318}, {0.265, 0.682}, {0.149, 0.055}, d65_white};
  double patch_peak = 660;      // Of a 10% window.
  double flash_peak = 660;      // Of a full screen, at first.
  double sustained_peak = 385;  // And in the end.
  double patch_sag = 0.02;      // The part of its luminance that a window loses as it heats up.
  Milliseconds rise_time{12};
  double pq_gain = 1.01;
  double corner_black = 0.07;   // In the corner box pattern.
  double checker_black = 0.11;  // Beside checks of 50 cd/m2.
  double dimming_power = 0.35;  // The black follows the checks' white to this power; 0 for no dimming.

  double sdr_white = 400;
  double window_loss = 0.08;    // In SDR, from the smallest window to a full screen.
  double edge_loss = 0.05;      // From the centre to a corner.
  double tint = 0.001;          // In x, from the centre to the right edge.
  double drift_per_minute = 0;  // Of the SDR white, for ever; a settling that ends is always there.
  double room_reflection = 0;
  double idle_watts = 9;
  double backlight_watts = 30;  // With the whole screen white.
};

// One frame's light, ready to be asked for any point.
class PanelLight {
 public:
  PanelLight(const SimulatedPanel& panel, const Pattern& pattern, Seconds since_shown);

  Xyz at(Point on_screen) const;
  double watts() const { return watts_; }

 private:
  struct Area {
    ScreenRect place;
    Xyz light;
  };
  SimulatedPanel panel_;
  std::vector<Area> areas_;  // The topmost first.
  double watts_ = 0;
};

struct PanelFault {
  SimulatedFault kind;
  std::string_view shows_in;  // The check that it spoils.
  void (*apply)(SimulatedPanel&);
};
const std::vector<PanelFault>& displayhdr_faults();
const std::vector<PanelFault>& backlight_faults();
std::vector<SimulatedFault> kinds_of(const std::vector<PanelFault>& faults);

// Meets this tier with a tenth to spare, and no higher one.
SimulatedPanel panel_built_to(const DisplayHdrTier& tier);

}  // namespace screenproof
