#include "analysis/standards/displayhdr/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>

#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/name.hpp"

namespace screenproof {
namespace {

constexpr int checker_columns = 6;
constexpr int checker_rows = 4;
constexpr int cropped_centre_width_percent = 32;  // Two thirds of 48%.
constexpr int cropped_edge_height_percent = 26;
// A screen on which those percentages are whole pixels.
constexpr PixelSize percent_screen{100, 100};

bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

PatternLayout corner_box_layout(double corner_area, double aspect) {
  const double width = std::min(std::sqrt(corner_area / aspect), 1.0);
  const double height = std::min(std::sqrt(corner_area * aspect), 1.0);
  const ScreenRect lower_left{0, 1 - height, width, 1};
  const ScreenRect upper_right{1 - width, 0, 1, height};
  const ScreenRect centre{(1 - width) / 2, (1 - height) / 2, (1 + width) / 2, (1 + height) / 2};
  return {.lit = {lower_left, upper_right},
          .spots = {{"center", centre, false}, {"lower-left", lower_left, true}, {"upper-right", upper_right, true}}};
}

const char* check_point(bool lit) { return lit ? "white" : "black"; }

// Clause 5.2.2.1 measures the four checks that touch the screen's centre.
PatternLayout dimming_checker_layout() {
  PatternLayout layout = checker_layout(checker_columns, checker_rows, false);
  std::erase_if(layout.spots, [](const LayoutSpot& spot) {
    const Point offset = spot.field.centre() - Point{0.5, 0.5};
    return std::abs(offset.x) > spot.field.width() || std::abs(offset.y) > spot.field.height();
  });
  for (LayoutSpot& spot : layout.spots) spot.point = check_point(spot.lit);
  return layout;
}

}  // namespace

std::optional<PatternLayout> appendix_b_layout(const DisplayHdrRevision& revision, std::string_view name,
                                               double aspect) {
  if (is_among(name, {"white-patch", "white-patch-10000", "rise-time", "patch-red", "patch-green", "patch-blue"}) ||
      gray_patch_code(name)) {
    return window_layout(std::sqrt(revision.patterns.patch_area));
  }
  if (is_among(name, {"flash", "flash-10000", "full-white", "full-white-10000", "full-red", "full-green", "full-blue",
                      "warm-up"})) {
    return window_layout(1);
  }
  if (name == "full-black") return PatternLayout{.spots = {{"center", {}, false}}};
  if (name == "corner-box") return corner_box_layout(revision.patterns.corner_area, aspect);
  if (is_among(name, {"checker-50", "checker-5", "checker-full"})) return dimming_checker_layout();

  constexpr std::string_view mirror_suffix = "-mirrored";
  const bool mirrored = name.ends_with(mirror_suffix);
  if (mirrored) name.remove_suffix(mirror_suffix.size());
  if (is_among(name, {"checker-4x3", "checker-4x3-50", "checker-4x3-5"})) {
    return cropped_checker_layout(percent_screen, mirrored);
  }
  return std::nullopt;
}

std::optional<int> gray_patch_code(std::string_view name) {
  return number_between(name, "gray-", "", 0, highest_pq_code);
}

CroppedCheckSizes cropped_check_sizes(PixelSize screen) {
  const int centre_width = (screen.width * cropped_centre_width_percent + 50) / 100;
  const int edge_height = screen.height * cropped_edge_height_percent / 100;
  return {.centre_width = centre_width,
          .centre_height = screen.height - 2 * edge_height,
          .side_width = screen.width / 2 - centre_width,
          .edge_height = edge_height};
}

PatternLayout cropped_checker_layout(PixelSize screen, bool mirrored) {
  const CroppedCheckSizes sizes = cropped_check_sizes(screen);
  const int middle = sizes.side_width + sizes.centre_width;
  const std::array<int, 5> across{0, sizes.side_width, middle, middle + sizes.centre_width, screen.width};
  const std::array<int, 4> down{0, sizes.edge_height, sizes.edge_height + sizes.centre_height, screen.height};
  const double width = screen.width;
  const double height = screen.height;

  PatternLayout layout;
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 4; ++column) {
      int left = across[column];
      if (mirrored) left = screen.width - across[column + 1];
      const int right = left + across[column + 1] - across[column];
      const ScreenRect check{left / width, down[row] / height, right / width, down[row + 1] / height};
      const bool lit = (row + column) % 2 == 1;
      if (lit) layout.lit.push_back(check);
      if (row == 1 && (column == 1 || column == 2)) layout.spots.push_back({check_point(lit), check, lit});
    }
  }
  return layout;
}

}  // namespace screenproof
