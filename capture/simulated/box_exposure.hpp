#pragma once

// When a simulated display really shows each box of a moving-box pattern, and what an exposure collects of it.

#include <map>
#include <optional>
#include <vector>

#include "analysis/core/image.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {

struct DisplayTiming {
  Milliseconds jitter_rms{0};                 // Of each frame's duration.
  double fixed_refresh_hz = 0;                // A display without variable refresh waits for its next tick.
  std::vector<int> dropped_zones;             // In every cycle. The box before stays up instead.
  std::map<int, Milliseconds> held_zones;     // Shown longer in every cycle, at the cost of the next.
  std::vector<Milliseconds> duration_errors;  // Of one frame after another, over and over.
  int lost_every = 0;                         // Each nth frame is lost, and the box before stays up instead.
  int first_lost = 0;                         // From 0, and below `lost_every`.
  std::optional<double> tick_phase;           // Of the fixed refresh, in ticks. By default the seed sets it.
};

struct PanelDrive {
  bool black_lines = false;
  bool seams = false;        // One black pixel between boxes.
  bool status_text = false;  // In the top left corner, as VESA's pattern program draws it.
  Milliseconds response{0};  // The time constant of a slow LCD.
  double pwm_hz = 0;         // Of the backlight, which is as bright on average at any duty.
  double halo = 0;           // The part of the light that local dimming spreads around a box.
  // How much later the bottom of the screen is exposed than the top: the sensor's readout less the panel's scan.
  Milliseconds shutter_skew{0};
  double pwm_duty = 0.5;
  Milliseconds scan_out{0};  // How much later the bottom row changes than the top. The backlight does not wait.
  double tearing_hz = 0;     // A fixed refresh with no vertical sync: each row shows the newest frame as it is scanned.
  bool large_status_text = false;
  bool rate_counter = false;     // A monitor's own, in the top right corner.
  std::optional<Point> pointer;  // In parts of the screen's width and height.
};

// Where the status text lies; empty without it.
ScreenRect status_text_area(const PanelDrive& drive);

// The most by which the backlight's pulses make a frame of this duration look longer or shorter.
Milliseconds pwm_error(const PanelDrive& drive, Seconds frame_duration);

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
  std::vector<bool> under_shutter;  // Whether the shutter opened or closed on it.
};

BoxExposure expose_boxes(const std::vector<ShownBox>& boxes, BoxGrid grid, const PanelDrive& drive, Seconds opens,
                         Seconds closes);

}  // namespace screenproof
