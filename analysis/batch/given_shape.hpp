#pragma once

#include <optional>

namespace screenproof {

// Nothing for sides that no screen has.
std::optional<double> aspect_of_sides(double width, double height);

}  // namespace screenproof
