#pragma once

// The patterns that each standard's folder may hold.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/layout.hpp"

namespace screenproof {

enum class PatternSet { displayhdr, iec };

// Whose patterns a folder holds: those of one revision of DisplayHDR, or IEC 61747-30-4's.
struct FolderPatterns {
  // PatternSet::displayhdr stands for the default revision.
  FolderPatterns(PatternSet set);  // NOLINT(google-explicit-constructor)
  explicit FolderPatterns(const DisplayHdrRevision& revision) : displayhdr(&revision) {}

  const DisplayHdrRevision* displayhdr = nullptr;  // Null for the IEC's.
};

// An image of any lit full screen, which only shows where the screen is.
constexpr std::string_view locator_pattern = "screen";

// The layouts that a measurement of this name may show, ours first; none for another name. `aspect` is the screen's
// width over its height.
std::vector<PatternLayout> layouts_accepted_for(FolderPatterns set, std::string_view pattern, double aspect = 16.0 / 9);

// "flash" from "flash-03". `name` is canonical.
std::string_view without_repeat_number(std::string_view name);
// The pattern that a file or a row names, with or without a repeat number.
std::optional<std::string> known_pattern(FolderPatterns set, std::string_view name);
// The spot that a row's point means: no point is the centre, and a cell's number may stand for "white" or "black".
std::optional<LayoutSpot> known_spot(FolderPatterns set, std::string_view pattern, std::string_view point);
// The number of a spot's cell, as rows give it, where the pattern has several spots of its name. Otherwise empty.
std::string place_of_spot(const PatternLayout& layout, const LayoutSpot& spot);

}  // namespace screenproof
