#pragma once

#include "analysis/photometry/samples/measurement_folder.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use measure_folder_samples")
inline FolderMeasurements measure_folder(const Path& folder, PatternSet set, const InstrumentOptions& instrument) {
  return measure_folder_samples(folder, FolderPatterns(set), instrument);
}

}  // namespace screenproof
