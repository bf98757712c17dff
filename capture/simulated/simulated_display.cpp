#include "capture/simulated/simulated_display.hpp"

namespace screenproof {

DisplayInfo SimulatedDisplay::info() const {
  return {.name = "Simulated display", .size = size_, .offers_hdr10 = true, .simulated = true};
}

void SimulatedDisplay::show(Pattern pattern) {
  pattern_ = std::move(pattern);
  shown_since_ = clock_.now();
}

std::vector<FrameRecord> SimulatedDisplay::frames_between(Seconds from, Seconds to) const {
  std::vector<FrameRecord> records;
  std::vector<Seconds> durations;
  Seconds start = shown_since_;
  for (std::size_t count = 0; pattern_.frame_count > 0 && start <= to; ++count) {
    const std::size_t index = count % pattern_.frame_count;
    if (index == durations.size()) durations.push_back(pattern_.frame(index).duration);
    if (start + durations[index] > from) records.push_back({index, durations[index], start, start, start});
    start += durations[index];
  }
  return records;
}

Frame SimulatedDisplay::frame_at(Seconds time) const {
  const std::vector<FrameRecord> records = frames_between(time, time);
  if (records.empty()) return {};
  return pattern_.frame(records.back().index);
}

}  // namespace screenproof
