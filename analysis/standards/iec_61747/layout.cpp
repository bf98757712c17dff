#include "analysis/standards/iec_61747/layout.hpp"

#include <fmt/core.h>

#include <string>

#include "analysis/standards/pattern/name.hpp"

namespace screenproof {

std::optional<PatternLayout> iec_layout(std::string_view name) {
  if (name == "full-black") return PatternLayout{.spots = {{"center", {}, false}}};
  if (full_screen_levels(name)) return window_layout(1);
  if (const auto step = number_between(name, "window-", "", 1, iec_window_count)) {
    return window_layout(static_cast<double>(*step) / iec_window_count);
  }
  for (const int side : {3, 5}) {
    // With an odd number of cells, the corners have the centre's colour.
    if (name == fmt::format("checker-{0}x{0}-white", side)) return checker_layout(side, side, true);
    if (name == fmt::format("checker-{0}x{0}-black", side)) return checker_layout(side, side, false);
  }
  return std::nullopt;
}

std::optional<FullScreenLevels> full_screen_levels(std::string_view name) {
  struct Colour {
    std::string_view name;
    int red, green, blue;
  };
  constexpr std::array<Colour, 5> colours{{{"full-white", 1, 1, 1},
                                           {"full-gray", 1, 1, 1},
                                           {"full-red", 1, 0, 0},
                                           {"full-green", 0, 1, 0},
                                           {"full-blue", 0, 0, 1}}};
  if (name == "full-black") return FullScreenLevels{};
  for (const Colour& colour : colours) {
    std::optional<int> percent = 100;
    if (name != colour.name) percent = number_between(name, std::string(colour.name) + "-", "pct", 1, 100);
    if (percent) return FullScreenLevels{colour.red * *percent, colour.green * *percent, colour.blue * *percent};
  }
  return std::nullopt;
}

}  // namespace screenproof
