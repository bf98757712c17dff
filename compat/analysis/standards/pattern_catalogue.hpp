#pragma once

#include "analysis/released_members.hpp"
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

template <>
struct ReleasedMembers<PatternRequest>
    : MemberList<&PatternRequest::size, &PatternRequest::sdr, &PatternRequest::display, &PatternRequest::white_code,
                 &PatternRequest::motion, &PatternRequest::limits, &PatternRequest::hlg, &PatternRequest::pluge_bits> {
};

}  // namespace screenproof
