#pragma once

#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr double displayhdr_patch_area = 0.10;
SCREENPROOF_DEPRECATED("use DisplayHdrRevision::patterns") constexpr double displayhdr_corner_area = 0.05;

SCREENPROOF_DEPRECATED("use DisplayHdrRevision::layout")
inline std::optional<PatternLayout> displayhdr_layout(std::string_view name, double aspect) {
  return displayhdr_revision().layout(name, aspect);
}

}  // namespace screenproof
