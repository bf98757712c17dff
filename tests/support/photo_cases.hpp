#pragma once

// Field trials as folders that the program itself can be run in. Beside the photos, case.json holds the command's
// "args", what to "expect" at paths in its JSON, the conditions in words ("why"), and the true durations ("shown_ms").

#include "analysis/io/file.hpp"

namespace screenproof {

void write_jitter_case(unsigned seed, const Path& folder);
void write_set_case(unsigned seed, const Path& folder);
void write_framedrop_case(unsigned seed, const Path& folder);

}  // namespace screenproof
