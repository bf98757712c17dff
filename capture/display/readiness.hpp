#pragma once

// The display's part of a check of the whole bench.

#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/edid/edid.hpp"
#include "capture/display/pattern_display.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// The checks `desktop`, `variable-refresh` and `hdr`: `pass` where that is ready, and otherwise `warn` with what to
// change. Messages have no final full stop. `edid` is the monitor's, if one was found. It shows a moving pattern for a
// few seconds, so `display` must draw its patterns itself. A desktop that gives no window at all fails before this,
// with a DeviceError that says what to change.
std::vector<Check> check_display_readiness(PatternDisplay& display, const std::optional<Edid>& edid, Operator& person,
                                           Clock& clock);

}  // namespace screenproof
