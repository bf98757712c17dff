#include "analysis/photometry/samples/pattern_set.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

std::vector<PatternLayout> displayhdr_layouts(const DisplayHdrRevision& revision, std::string_view pattern,
                                              double aspect) {
  const std::optional<PatternLayout> layout = revision.layout(pattern, aspect);
  if (!layout) return {};
  // Figure 5-4 can be read as boxes of the screen's own shape, which a square screen's layout gives.
  if (pattern == "corner-box") return {*layout, *revision.layout(pattern, 1)};
  // The errata's text does not say which of the two 4x3 boards starts with black.
  if (pattern.starts_with("checker-4x3")) {
    if (pattern.ends_with("mirrored")) return {*layout, *revision.layout("checker-4x3", aspect)};
    return {*layout, *revision.layout("checker-4x3-mirrored", aspect)};
  }
  return {*layout};
}

std::vector<PatternLayout> iec_layouts(std::string_view pattern) {
  if (pattern == "warm-up") pattern = "full-white";
  if (pattern == "dark-room") pattern = "full-black";
  const std::optional<PatternLayout> layout = iec_layout(pattern);
  if (!layout) return {};
  return {*layout};
}

// Where a point of a readings file lies on the screen.
std::optional<Point> position_of(std::string_view point, const ScreenRect& cell) {
  if (point == "center") return Point{0.5, 0.5};
  const auto cells_along = [](double side) { return static_cast<int>(std::lround(1 / side)); };
  for (const LayoutSpot& spot : checker_layout(cells_along(cell.width()), cells_along(cell.height()), false).spots) {
    if (spot.point == point) return spot.field.centre();
  }
  return std::nullopt;
}

}  // namespace

FolderPatterns::FolderPatterns(PatternSet set) {
  if (set == PatternSet::displayhdr) displayhdr = &displayhdr_revision();
}

std::vector<PatternLayout> layouts_accepted_for(FolderPatterns set, std::string_view pattern, double aspect) {
  if (pattern == locator_pattern) return {PatternLayout{.lit = {ScreenRect{}}}};
  if (set.displayhdr != nullptr) return displayhdr_layouts(*set.displayhdr, pattern, aspect);
  return iec_layouts(pattern);
}

std::string_view without_repeat_number(std::string_view name) {
  const std::size_t hyphen = name.find_last_not_of("0123456789");
  const bool numbered = hyphen != std::string_view::npos && hyphen + 1 < name.size() && name[hyphen] == '-';
  if (!numbered) return name;
  return name.substr(0, hyphen);
}

std::optional<std::string> known_pattern(FolderPatterns set, std::string_view name) {
  for (const std::string_view candidate : {name, without_repeat_number(name)}) {
    if (!layouts_accepted_for(set, candidate).empty()) return std::string(candidate);
  }
  return std::nullopt;
}

std::optional<LayoutSpot> known_spot(FolderPatterns set, std::string_view pattern, std::string_view point) {
  if (point.empty()) point = "center";
  const std::vector<LayoutSpot> spots = layouts_accepted_for(set, pattern).at(0).spots;
  for (const LayoutSpot& spot : spots) {
    if (spot.point == point) return spot;
  }
  if (!pattern.starts_with("checker") || pattern.starts_with("checker-4x3")) return std::nullopt;
  const std::optional<Point> position = position_of(point, spots.at(0).field);
  constexpr double same_place = 1e-6;
  for (const LayoutSpot& spot : spots) {
    if (position && length(spot.field.centre() - *position) < same_place) return spot;
  }
  return std::nullopt;
}

std::string place_of_spot(const PatternLayout& layout, const LayoutSpot& spot) {
  if (std::ranges::count(layout.spots, spot.point, &LayoutSpot::point) < 2) return "";
  const Point centre = spot.field.centre();
  const auto column = static_cast<long>(centre.x / spot.field.width());
  const auto row = static_cast<long>(centre.y / spot.field.height());
  return std::to_string(row * std::lround(1 / spot.field.width()) + column + 1);
}

}  // namespace screenproof
