#include "capture/display/frame_log.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace screenproof {

Milliseconds worst_duration_error(const std::vector<FrameRecord>& frames) {
  Milliseconds worst{0};
  for (std::size_t i = 1; i < frames.size(); ++i) {
    const FrameRecord& frame = frames[i - 1];
    const FrameRecord& next = frames[i];
    Milliseconds lasted = next.presented - frame.presented;
    if (frame.is_stamped && next.is_stamped) lasted = next.shown.value() - frame.shown.value();
    worst = std::max<Milliseconds>(worst, std::chrono::abs(lasted - frame.duration));
  }
  return worst;
}

std::string frame_log_csv(const std::vector<FrameRecord>& frames, Seconds origin) {
  const auto cell = [](Milliseconds time) { return fmt::format("{:.4f}", time.count()); };
  std::string csv = "frame,duration_ms,intended_ms,presented_ms,shown_ms\n";
  for (const FrameRecord& frame : frames) {
    csv += fmt::format("{},{},{},{},{}\n", frame.index, cell(frame.duration), cell(frame.intended - origin),
                       cell(frame.presented - origin), frame.shown ? cell(*frame.shown - origin) : "");
  }
  return csv;
}

}  // namespace screenproof
