#pragma once

#include "analysis/photometry/samples/reading_samples.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use samples_of_readings")
inline ReadingSamples samples_from_readings(const Readings& readings, const Path& file, PatternSet set,
                                            std::optional<double> black_floor,
                                            const std::optional<MeterCorrection>& correction) {
  return samples_of_readings(readings, file, FolderPatterns(set), black_floor, correction);
}

}  // namespace screenproof
