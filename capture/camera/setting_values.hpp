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

// The nearest ISO speed of the standard series, in thirds of a stop.
double standard_iso(double iso);

// What a choice of image quality makes the camera write.
enum class FileKinds { unknown, rendered, raw, raw_and_rendered };

// The setting's other choices are needed, since they show where libgphoto2's labels are wrong.
FileKinds file_kinds(const std::string& quality, const std::vector<std::string>& choices);
// By its label: a full-size RAW file, alone or with a JPEG.
bool includes_raw(std::string_view quality);
// Canon's cRAW, which LibRaw decodes only from some bodies.
bool is_compact_raw(std::string_view quality);
// RAW alone and lossless, or the nearest to that on offer.
std::optional<std::string> raw_choice(const std::vector<std::string>& choices);

}  // namespace screenproof
