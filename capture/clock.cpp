#include "capture/clock.hpp"

#include <thread>

namespace screenproof {

Seconds SteadyClock::now() const { return std::chrono::steady_clock::now() - start_; }

void SteadyClock::sleep_for(Seconds duration) { std::this_thread::sleep_for(duration); }

void SteadyClock::wake_at(Seconds deadline) {
  // A sleep overshoots by the timer's slack and the core's wake-up time, so the last stretch is spun.
  constexpr Milliseconds spun{1.5};
  sleep_for(deadline - spun - now());
  while (now() < deadline) {
  }
}

void InjectedClock::wake_at(Seconds deadline) {
  double seen_s = now_s_.load();
  while (seen_s < deadline.count() && !now_s_.compare_exchange_weak(seen_s, deadline.count())) {
  }
}

}  // namespace screenproof
