#pragma once

#include "analysis/photometry/samples/pattern_set.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use layouts_accepted_for")
inline std::vector<PatternLayout> accepted_layouts(PatternSet set, std::string_view pattern, double aspect = 16.0 / 9) {
  return layouts_accepted_for(FolderPatterns(set), pattern, aspect);
}

SCREENPROOF_DEPRECATED("use known_pattern")
inline std::optional<std::string> pattern_named(PatternSet set, std::string_view name) {
  return known_pattern(FolderPatterns(set), name);
}

SCREENPROOF_DEPRECATED("use known_spot")
inline std::optional<LayoutSpot> spot_named(PatternSet set, std::string_view pattern, std::string_view point) {
  return known_spot(FolderPatterns(set), pattern, point);
}

}  // namespace screenproof
