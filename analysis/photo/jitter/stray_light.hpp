#pragma once

// The light in a zone that does not come from its box: an LCD's leakage, the room in the screen, and flare in the lens.
// It is there for the whole second, and the box for one frame, so it dilutes every difference between frames.
//
// Black lines between the rows show it directly. Without them it lies between nothing and what the darkest part of the
// screen's surround shows, plus the leakage of a poor LCD. The estimate is the middle of that, and the doubt reaches
// both ends.

#include <vector>

#include "analysis/photo/jitter/durations.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// As parts of the light of a zone whose frame had the right length.
struct StrayLight {
  double part = 0;
  double doubt = 0;
  bool is_measured = false;  // On black lines, black boxes or a set, and not only bounded.
};

// `levels` are in the code values of the photo.
StrayLight estimate_stray_light(const LocatedPhoto& located, const Canvas& canvas, const ZoneLayout& layout,
                                const ZoneLevels& levels, const VideoRate& rate);

// Takes what a set's brightness shows instead, where that is clearly more.
StrayLight raised_to(StrayLight stray, double set_part);

// The durations with the dilution undone, and its doubt in their uncertainty. A zone that is brighter than its duration
// and the vignetting explain is taken to mirror something, and so to be diluted more.
FrameDurations undiluted(FrameDurations durations, StrayLight stray, const ZoneLevels& levels, BoxGrid grid,
                         Milliseconds nominal);

}  // namespace screenproof
