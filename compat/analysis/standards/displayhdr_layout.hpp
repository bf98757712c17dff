#pragma once

#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

[[deprecated("use DisplayHdrRevision::patterns")]] constexpr double displayhdr_patch_area = 0.10;
[[deprecated("use DisplayHdrRevision::patterns")]] constexpr double displayhdr_corner_area = 0.05;

[[deprecated("use DisplayHdrRevision::layout")]] inline std::optional<PatternLayout> displayhdr_layout(
    std::string_view name, double aspect) {
  return displayhdr_revision().layout(name, aspect);
}

}  // namespace screenproof
