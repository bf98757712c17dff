#pragma once

// Adaptive-Sync Display CTS r1.1 clause 3.11.1: whether the time from one refresh to the next really varies.
// Most panels leave a faint mark in the light once a frame, and this times those marks.

#include <string_view>
#include <vector>

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

struct FramePeriods {
  enum class Finding { not_visible, fixed, varies };
  Finding finding = Finding::not_visible;
  double lowest_hz = 0;  // Of the rates that last; both 0 if not visible.
  double highest_hz = 0;
  std::vector<Point> rates;  // Hz against seconds.
};
std::string_view name_of(FramePeriods::Finding finding);

// Frames at random rates cannot be told from noise, and count as not visible.
FramePeriods find_frame_periods(const Trace& light);

}  // namespace screenproof
