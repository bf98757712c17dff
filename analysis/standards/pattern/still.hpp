#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/standards/pattern/layout.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// The layout's lit areas in this colour, on code 0.
Frame layout_frame(const PatternLayout& layout, PixelSize size, CodeRgb colour);

// A pattern that repeats these frames. One frame makes a still.
Pattern pattern_of_frames(std::string_view name, PixelSize size, Signal signal, std::vector<Frame> frames);

}  // namespace screenproof
