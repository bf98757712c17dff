#include "capture/operator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace screenproof {

void count_down(Operator& person, Clock& clock, Seconds duration, std::string_view what) {
  constexpr Seconds step{0.1};
  constexpr Seconds negligible{1e-6};
  const Seconds end = clock.now() + duration;
  for (Seconds left = duration; left > negligible; left = end - clock.now()) {
    person.stop_if_interrupted();
    person.show_wait(what, left);
    clock.sleep_for(std::min(step, left));
  }
  clock.wake_at(end);
}

std::string time_left_text(Seconds left) {
  const auto seconds = static_cast<long>(std::ceil(std::max(0.0, left.count() - 1e-3)));
  if (seconds < 60) return fmt::format("{} s", seconds);
  if (seconds < 3600) return fmt::format("{}:{:02}", seconds / 60, seconds % 60);
  return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace screenproof
