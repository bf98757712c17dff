#pragma once

#include "analysis/photometry/samples/reading_samples.hpp"

namespace screenproof {

inline ReadingSamples samples_from_readings(const Readings& readings, const Path& file, PatternSet set,
                                            std::optional<double> black_floor,
                                            const std::optional<MeterCorrection>& correction) {
  return samples_from_readings(readings, file, FolderPatterns(set), black_floor, correction);
}

}  // namespace screenproof
