#pragma once

// Text as rectangles, so that timers and instructions can be part of any frame.

#include <string_view>

#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// Adds `text` at the top left of `area`, in capitals, wrapped between words and at "\n", and cut off at the area's
// bottom. A letter is 5 by 7 dots in a cell of 6 by 10; a character that the font lacks is left blank.
// Returns the height used, in pixels.
int add_text(Frame& frame, std::string_view text, PixelRect area, int dot_px, CodeRgb colour);

// A dot size that fits about 100 letters across the screen.
int text_dot_px(PixelSize screen);

}  // namespace screenproof
