#pragma once

#include "analysis/photometry/samples/measurement_folder.hpp"

namespace screenproof {

inline FolderMeasurements measure_folder(const Path& folder, PatternSet set, const InstrumentOptions& instrument) {
  return measure_folder(folder, FolderPatterns(set), instrument);
}

}  // namespace screenproof
