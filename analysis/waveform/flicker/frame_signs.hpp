#pragma once

// What else the light says of the frames, beside their timed periods: the steady ripples in it, which show a fixed
// rate exactly and from under noise, and the order of rates that vary.
//
// A ripple need not be the frames. It may be a backlight, the mains, or an LCD's inversion at half the frame rate. Its
// shape is measured here, and the judge decides.

#include <vector>

#include "analysis/waveform/flicker/frame_period.hpp"
#include "analysis/waveform/signal/folded_ripple.hpp"

namespace screenproof {

struct FrameSigns {
  struct Ripple {
    enum class Shape {
      smooth,  // Near a sine, like hum.
      marks,   // A faint sawtooth or a brief dip, like frames.
      pulses   // Deep and wide, like PWM.
    };
    double hz = 0;
    double amplitude = 0;  // Peak, as a share of the mean.
    Shape shape = Shape::smooth;
  };
  enum class Order { unclear, gradual, two_rates, random };

  std::vector<Ripple> ripples;  // Without their harmonics; the strongest first.
  Order order = Order::unclear;
  double timed_share = 0;  // Of the recording, filled by frames that were timed.
};

struct FrameReading {
  FramePeriods periods;
  FrameSigns signs;
};

// `spectrum` is that of `light`. Unlike find_frame_periods(), this also times sharp marks at random intervals, and does
// not take two steady ripples that beat for a varying rate.
FrameReading read_frames(const Trace& light, const LineSpectrum& spectrum, const FoldedRipple& folded);

}  // namespace screenproof
