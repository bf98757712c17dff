#pragma once

// Bins a sensor's counts with its true black and white levels, where those are not the file's.
//
// 1 in the channels stays the stated white level, so that two photos keep one scale. But `clipped` follows the lower
// of the maker's linear limit and any level at which the counts pile up: unclipped noise thins out towards the top.

#include "analysis/io/photo/binning.hpp"

namespace screenproof {

Photo bin_sensor_with_true_levels(const SensorData& sensor, const std::array<float, 3>& white_balance,
                                  const PhotoOptions& options);

}  // namespace screenproof
