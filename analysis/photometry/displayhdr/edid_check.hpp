#pragma once

// DisplayHDR's clauses 3.8 and 4.1: what a display must say about itself. Each requirement gets a status, and the check
// takes the worst. A damaged EDID is a bad reading, not a bad display.

#include <optional>

#include "analysis/core/result.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

struct HdrEdidContext {
  double tier_luminance = 0;                     // The least that the tier allows in the 10% patch test, in cd/m2.
  bool integrated_panel = false;                 // May keep these data outside its EDID, so a lack proves nothing.
  std::optional<double> max_luminance_override;  // Counts only for an integrated panel whose EDID has none.
  // Where these were measured, a reported value that is far off gives a warning.
  std::optional<double> measured_white_patch;
  std::optional<Primaries> measured_primaries;
  bool external_display = false;  // Declared so. Neither this nor `integrated_panel` is set where nobody said.
};

// The check `edid`.
Check judge_displayhdr_edid(const Edid& edid, const HdrEdidContext& context, const DisplayHdrRevision& revision);
// Each requirement, what the display reports, and from which block.
Figure hdr_edid_figure(const Edid& edid, const HdrEdidContext& context);

}  // namespace screenproof
