#pragma once

#include "analysis/standards/pattern/catalogue.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use citation_of") inline std::string_view name_of(PatternFamily family) {
  return citation_of(family, displayhdr_revision());
}

SCREENPROOF_DEPRECATED("use catalogue_entries")
inline std::vector<CatalogueEntry> pattern_catalogue() { return catalogue_entries(displayhdr_revision()); }

SCREENPROOF_DEPRECATED("use catalogue_family")
inline PatternFamily family_of_pattern(std::string_view name, bool sdr) {
  return catalogue_family(name, sdr, displayhdr_revision());
}

}  // namespace screenproof
