#pragma once

#include <functional>

#include "capture/clock.hpp"
#include "capture/display/pattern_window.hpp"

namespace screenproof {

// Presents a pattern's frames at absolute deadlines, so that errors do not add up. With variable refresh a frame
// appears when it is presented, so each is drawn early and only handed over at its deadline. No frame is ever
// skipped: after a stall of a whole frame the deadlines start afresh, and the record shows the long frame.
class FramePacer {
 public:
  FramePacer(PatternWindow& window, Clock& clock, std::function<void(const FrameRecord&)> on_frame);

  // Presents the first frame. Throws a DeviceError, and keeps the old pattern, if the window cannot carry the signal.
  void start(Pattern pattern);
  // Returns once a frame with the new caption has been presented: a black one, if there is no pattern yet.
  void set_caption(const std::string& text);
  // Presents the next frame if it is due soon; otherwise sleeps for some milliseconds. True if it presented one.
  bool step();

 private:
  Seconds draw(std::size_t index);
  void note_when_shown(FrameRecord& record);

  PatternWindow& window_;
  Clock& clock_;
  std::function<void(const FrameRecord&)> on_frame_;
  bool stamps_flips_;
  Seconds steady_clock_lead_;  // Over `clock_`.
  Pattern pattern_{.frame_count = 0};
  std::string caption_;
  std::size_t next_index_ = 0;
  std::optional<Seconds> deadline_;        // Of the next frame; none for a pattern's first.
  std::optional<Seconds> drawn_duration_;  // Of the next frame, once it is drawn.
};

}  // namespace screenproof
