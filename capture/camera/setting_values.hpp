#pragma once

// The makers' spellings of camera settings, as libgphoto2 passes them on.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace screenproof {

// The positive number in "1.0000s", "10/10", "1/60", "f/5.6", "0,5" or "6500K". Nothing for "Bulb" or "Auto ISO".
std::optional<double> setting_number(std::string_view spelling);
// The choice whose number is nearest to `wanted`, as a ratio.
std::optional<std::string> nearest_choice(const std::vector<std::string>& choices, double wanted);

// An image quality that gives a full-size RAW file, alone or with a JPEG.
bool includes_raw(std::string_view quality);
// RAW alone, if that is offered.
std::optional<std::string> raw_choice(const std::vector<std::string>& choices);

}  // namespace screenproof
