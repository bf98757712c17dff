#pragma once

// A display without variable refresh shows each frame at its next refresh. So frames last one of two whole numbers of
// refreshes, mixed so that none is ever a whole refresh late.

#include "analysis/photo/jitter/durations.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// Whether the durations have both the lengths and the order that a common fixed refresh rate gives.
bool follows_fixed_refresh(const FrameDurations& durations, const VideoRate& rate);

}  // namespace screenproof
