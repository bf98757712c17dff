#pragma once

// Keeps a pattern on screen until the operator has had enough.

#include <cstddef>
#include <optional>
#include <vector>

#include "capture/display/pattern_display.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// The window's keys move between `pages`, starting from `first_page`. Returns when the window is closed, on Ctrl-C,
// or after `duration`.
void show_pages(PatternDisplay& display, Operator& person, Clock& clock, const std::vector<Pattern>& pages,
                std::size_t first_page, std::optional<Seconds> duration);

}  // namespace screenproof
