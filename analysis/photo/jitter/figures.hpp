#pragma once

#include <vector>

#include "analysis/photo/jitter/measurement.hpp"

namespace screenproof {

// `limit` is Table 9-2's.
Figure zone_grid_figure(const JitterMeasurement& measurement, int limit);
Figure durations_figure(const JitterMeasurement& measurement, const VideoRate& rate);
Figure zones_table(const JitterMeasurement& measurement, int limit);
// Both rectified photos, and the plain and the amplified difference.
std::vector<Figure> jitter_pictures(const JitterMeasurement& measurement, const ScreenView& view, int limit);

}  // namespace screenproof
