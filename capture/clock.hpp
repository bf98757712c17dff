#pragma once

#include <atomic>

#include "analysis/core/units.hpp"

namespace screenproof {

// All waiting goes through a clock, so that an hour's run can be simulated or tested in no time. Thread-safe.
class Clock {
 public:
  virtual ~Clock() = default;

  // Since a start of the clock's own choosing. It never runs backwards.
  virtual Seconds now() const = 0;
  // May wake a little late.
  virtual void sleep_for(Seconds duration) = 0;
  // Wakes as exactly as the machine can, at the cost of keeping a core busy shortly before.
  virtual void wake_at(Seconds deadline) = 0;
};

class SteadyClock final : public Clock {
 public:
  Seconds now() const override;
  void sleep_for(Seconds duration) override;
  void wake_at(Seconds deadline) override;

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// Time passes only when someone waits, and then at once.
class InjectedClock final : public Clock {
 public:
  Seconds now() const override { return Seconds(now_s_.load()); }
  void sleep_for(Seconds duration) override { wake_at(now() + duration); }
  void wake_at(Seconds deadline) override;

 private:
  std::atomic<double> now_s_ = 0;
};

}  // namespace screenproof
