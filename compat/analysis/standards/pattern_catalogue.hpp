#pragma once

#include "analysis/standards/displayhdr_patterns.hpp"
#include "analysis/standards/pattern/catalogue.hpp"

namespace screenproof {

[[deprecated("use citation_of")]] inline std::string_view name_of(PatternFamily family) {
  return citation_of(family, displayhdr_revision());
}

[[deprecated("give the revision")]] inline std::vector<CatalogueEntry> pattern_catalogue() {
  return pattern_catalogue(displayhdr_revision());
}

[[deprecated("give the revision")]] inline PatternFamily family_of_pattern(std::string_view name, bool sdr) {
  return family_of_pattern(name, sdr, displayhdr_revision());
}

}  // namespace screenproof
