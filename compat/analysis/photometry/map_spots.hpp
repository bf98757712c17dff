#pragma once

#include "analysis/photometry/samples/map_spots.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use measure_map_spots")
inline MeasuredMap measure_map(const LightMap& map, const LocatedScreen& screen, PatternSet set,
                               const std::string& pattern, std::optional<double> black_floor) {
  return measure_map_spots(map, screen, FolderPatterns(set), pattern, black_floor);
}

}  // namespace screenproof
