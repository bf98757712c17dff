#pragma once

#include "analysis/photometry/samples/pattern_set.hpp"

namespace screenproof {

inline std::vector<PatternLayout> accepted_layouts(PatternSet set, std::string_view pattern, double aspect = 16.0 / 9) {
  return accepted_layouts(FolderPatterns(set), pattern, aspect);
}

inline std::optional<std::string> pattern_named(PatternSet set, std::string_view name) {
  return pattern_named(FolderPatterns(set), name);
}

inline std::optional<LayoutSpot> spot_named(PatternSet set, std::string_view pattern, std::string_view point) {
  return spot_named(FolderPatterns(set), pattern, point);
}

}  // namespace screenproof
