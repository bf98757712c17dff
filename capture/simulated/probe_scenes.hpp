#pragma once

// The light of a simulated display in each test that a probe records, and the true answer to each.

#include <array>
#include <vector>

#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "capture/simulated/light_probe.hpp"

namespace screenproof {

// Gray 127 at 40 cd/m2.
struct FlickerScene {
  struct Tone {
    double hz = 0;
    double amplitude = 0;  // Peak, as a share of the mean.

    double flicker_db() const;
  };
  FrameTimeline frames{Seconds(1 / 60.0)};  // Repeated.
  double leak_per_second = 0.3;             // An LCD's pixels fade until the next refresh.
  std::vector<Tone> tones;
  PanelRipple ripple;
  double frame_dip_depth = 0;  // An OLED dips by this share as each frame begins, for as long as `ripple` says.

  LightSource light() const;
  // The tone that the leak makes when all frames are as long as the first.
  Tone leak_tone() const;
};

// One edge, from 0 to 1.
struct EdgeShape {
  Milliseconds time_constant{1};
  double steepness = 1;  // 1 is an exponential; more makes an S.
  double overdrive = 0;  // The height of a bump that is added to it.
  Milliseconds overdrive_peak{4};

  double at(Seconds time) const;
  Milliseconds rise_time() const;  // From 10 to 90%.
  double overshoot() const;
  // With no overdrive.
  static EdgeShape lasting(Milliseconds rise_time, double steepness = 1);
};

struct GrayScene {
  std::array<std::array<EdgeShape, 9>, 9> edges;  // From, then to.
  std::vector<std::size_t> walk;                  // The levels in turn.
  double gamma = 2.2;
  double black_luminance = 0.05;
  Seconds hold{0.25};
  PanelRipple ripple;
  std::vector<std::size_t> glitched;  // Places in the walk whose step a flash spoils.

  double luminance(std::size_t level) const;
  double delta_pq(std::size_t from, std::size_t to) const;
  Seconds duration() const { return hold * static_cast<double>(walk.size()); }
  LightSource light() const;
};

// Edges scatter by 40% about `usual`. Each loop takes all 72 transitions once, in a random order.
GrayScene gray_scene(Milliseconds usual, std::size_t loops, unsigned seed);
// The scene's transitions as OSRTT saves them, with a take of each level first.
std::string osrtt_text(const GrayScene& scene, SimulatedProbe probe);

struct RiseScene {
  std::vector<EdgeShape> rises;
  double white_luminance = 600;
  double black_luminance = 0.1;
  Seconds half_cycle{5};
  PanelRipple ripple;
  bool widens_pulses = false;  // The backlight rises by its PWM duty, not by its height.

  // It starts on black, and ends with the last white.
  Seconds duration() const { return half_cycle * 2.0 * static_cast<double>(rises.size()); }
  LightSource light() const;
};

// Two probes follow a moving bar, which is a frame late this often on each screen.
struct JudderScene {
  bool white_bar = true;
  int stumbles_per_screen = 0;
  Seconds crossing{3};
  double refresh_hz = 60;

  LightSource light(bool on_the_bar) const;
};

}  // namespace screenproof
