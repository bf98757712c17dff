#pragma once

// The standards' sequences. Each fills a folder that the analysis of the same name reads. Run again on that folder,
// it carries on from the start of the test that it was in.

#include <functional>
#include <optional>

#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/photometric/session.hpp"

namespace screenproof {

struct DisplayHdrRun {
  DeclaredDisplay declared;
  bool plain_tiers = true;       // The two dimming checkerboards.
  bool true_black_tiers = true;  // The full-luminance checkerboard, and ten readings of each black.
  bool cropped_checkers = false;
  std::optional<Seconds> warm_up;  // Instead of the revision's.
  bool ask_bit_depth = false;      // Ends with the visual test, and writes the answer to declarations.txt.
};

void run_displayhdr_sequence(PhotometricBench bench, const Path& folder, const DisplayHdrRevision& revision,
                             const DisplayHdrRun& run);
void run_backlight_sequence(PhotometricBench bench, const Path& folder);

// The lowest code, up to `highest_code`, whose luminance reaches `target`; `highest_code` if none does.
int lowest_code_reaching(double target, int first_code, int highest_code,
                         const std::function<double(int)>& luminance_of);

}  // namespace screenproof
