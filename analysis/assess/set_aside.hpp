#pragma once

// The files in a display's folder that serve no mandate. All are named in the result. One that looks like a test's
// evidence, but lies where that test does not read, could hold a failure: no logo is met until it has its place.

#include <optional>
#include <vector>

#include "analysis/assess/evidence.hpp"

namespace screenproof {

// Every file that the tests have read, each once.
std::vector<InputFile> inputs_of(const DisplayEvidence& evidence);
// After the tests have run, adds the files that none of them opened.
void set_aside_unread_files(DisplayEvidence& evidence);
// The row `stray-evidence`, if a file that was set aside could decide a logo of the family.
std::optional<MandateRow> stray_evidence_row(const DisplayEvidence& evidence, LogoFamily family);
// The first few with their reasons, by their paths within the folder.
std::string set_aside_text(const DisplayEvidence& evidence, const std::vector<SetAside>& files);

}  // namespace screenproof
