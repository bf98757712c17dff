#include "capture/camera/setting_values.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

// Nikon renumbered its image qualities with the D850, and libgphoto2 labels a body that it has no table for by the old
// numbers. Only the new ones go beyond 7, so "Unknown value 0008" gives such a body away.
std::optional<FileKinds> renumbered_nikon_kinds(const std::string& quality, const std::vector<std::string>& choices) {
  const auto offers = [&](const char* choice) { return std::ranges::count(choices, choice) > 0; };
  if (!offers("Unknown value 0008") || !offers("NEF+Fine")) return std::nullopt;
  if (quality == "NEF+Fine") return FileKinds::raw;
  if (quality >= "Unknown value 0008" && quality <= "Unknown value 000d") return FileKinds::raw_and_rendered;
  return FileKinds::rendered;
}

}  // namespace

std::optional<double> setting_number(std::string_view spelling) {
  std::string lower = lower_case(trim(spelling));
  std::replace(lower.begin(), lower.end(), ',', '.');
  std::string_view text = lower;
  for (const std::string_view prefix : {"f/", "f", "iso"}) {
    if (text.starts_with(prefix)) text.remove_prefix(prefix.size());
  }
  for (const std::string_view unit : {"s", "\"", "k"}) {
    if (text.ends_with(unit)) text.remove_suffix(unit.size());
  }
  const std::vector<std::string_view> parts = split(text, '/');
  if (parts.empty() || parts.size() > 2) return std::nullopt;
  const double numerator = parse_number(trim(parts.front()), DecimalMark::point).value_or(0);
  double denominator = 1;
  if (parts.size() == 2) denominator = parse_number(trim(parts.back()), DecimalMark::point).value_or(0);
  // Sony and Olympus spell "not known" and their bulb modes with the highest 16-bit number, as in 65535/65535.
  constexpr double no_time = 65535;
  if (numerator <= 0 || denominator <= 0 || (parts.size() == 2 && numerator == no_time)) return std::nullopt;
  return numerator / denominator;
}

std::optional<std::string> nearest_choice(const std::vector<std::string>& choices, double wanted) {
  std::optional<std::string> nearest;
  double least_distance = 0;
  for (const std::string& choice : choices) {
    const std::optional<double> number = setting_number(choice);
    if (!number) continue;
    const double distance = std::abs(std::log(*number / wanted));
    if (!nearest || distance < least_distance) {
      nearest = choice;
      least_distance = distance;
    }
  }
  return nearest;
}

double standard_iso(double iso) {
  constexpr std::array<double, 34> series{25,   32,   40,    50,    64,    80,    100,   125,   160,   200,  250,  320,
                                          400,  500,  640,   800,   1000,  1250,  1600,  2000,  2500,  3200, 4000, 5000,
                                          6400, 8000, 10000, 12800, 16000, 20000, 25600, 32000, 40000, 51200};
  return std::ranges::min(series, {}, [iso](double speed) { return std::abs(std::log(speed / iso)); });
}

FileKinds file_kinds(const std::string& quality, const std::vector<std::string>& choices) {
  if (const std::optional<FileKinds> kinds = renumbered_nikon_kinds(quality, choices)) return *kinds;
  if (includes_raw(quality) && contains(quality, "+")) return FileKinds::raw_and_rendered;
  if (includes_raw(quality)) return FileKinds::raw;
  // Panasonic's are bare numbers.
  const bool is_number = quality.find_first_not_of("0123456789") == std::string::npos;
  if (is_number || quality.starts_with("Unknown")) return FileKinds::unknown;
  return FileKinds::rendered;
}

bool is_compact_raw(std::string_view quality) { return lower_case(quality).starts_with("craw"); }

bool includes_raw(std::string_view quality) {
  const std::string lower = lower_case(quality);
  // Canon's mRAW and sRAW are developed already.
  if (lower.starts_with("mraw") || lower.starts_with("sraw")) return false;
  return contains(lower, "raw") || contains(lower, "nef") || contains(lower, "dng");
}

std::optional<std::string> raw_choice(const std::vector<std::string>& choices) {
  std::vector<std::string> with_raw = choices;
  std::erase_if(with_raw, [&](const std::string& choice) { return file_kinds(choice, choices) < FileKinds::raw; });
  if (with_raw.empty()) return std::nullopt;
  return std::ranges::min(with_raw, {}, [&](const std::string& choice) {
    return std::tuple(is_compact_raw(choice), file_kinds(choice, choices));
  });
}

}  // namespace screenproof
