#pragma once

#include "capture/clock.hpp"
#include "capture/display/pattern_display.hpp"

namespace screenproof {

// A display that shows every frame exactly on time. Simulated instruments look at it.
class SimulatedDisplay final : public PatternDisplay {
 public:
  explicit SimulatedDisplay(Clock& clock, PixelSize size = {1920, 1080}) : clock_(clock), size_(size) {}

  DisplayInfo info() const override;
  void show(Pattern pattern) override;
  std::vector<FrameRecord> frames_between(Seconds from, Seconds to) const override;

  // Without frames before the first show().
  const Pattern& pattern() const { return pattern_; }
  Seconds shown_since() const { return shown_since_; }
  // Black before the first show().
  Frame frame_at(Seconds time) const;

 private:
  Clock& clock_;
  PixelSize size_;
  Pattern pattern_{.frame_count = 0};
  Seconds shown_since_{};
};

}  // namespace screenproof
