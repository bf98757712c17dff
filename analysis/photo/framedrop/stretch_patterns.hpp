#pragma once

// What several stretches of a frame-drop photo show together.
//
// Every sensor row is exposed equally long, also under a rolling shutter. So a shutter leaves one gap or one overlap,
// never both, and a small one. A display's faults keep to its boxes, and an object in front of it does not.

#include "analysis/photo/framedrop/measurement.hpp"

namespace screenproof {

// Boxes that are black over part of their height, beside one that is doubled over the same part. Fixed rates only.
std::size_t torn_frames(const DropMeasurement& measurement, const DropPattern& pattern);
// Dark boxes that lost their time to the box before them. Fixed rates only.
std::size_t short_frames(const DropMeasurement& measurement, const DropPattern& pattern);
// Doubled stretches that are too far apart to be pieces of one overlap.
std::size_t separate_doubled_stretches(const DropMeasurement& measurement, const DropPattern& pattern);
// Text and reflections only add light, so a box that is dark through them is dark.
bool drop_shows_through_cover(const DropMeasurement& measurement);
// The black stretches form one shape across rows, off the boxes' edges, and no box stayed up for them.
bool is_obstructed(const DropMeasurement& measurement, const DropPattern& pattern);
// Longer than a shutter's error and the spread of the pattern's cycle can explain.
bool gap_is_too_long(const DropMeasurement& measurement, const DropPattern& pattern);

}  // namespace screenproof
