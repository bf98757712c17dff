#pragma once

// DisplayHDR: the geometry of Appendix B's patterns at a revision's sizes, and where each is measured.
//
//   white-patch, rise-time, gray-CODE, patch-red, -green, -blue     a 10% window; spot "center"
//   flash, full-white, full-red, -green, -blue, warm-up             the whole screen; spot "center"
//   full-black                                                      nothing lit; spot "center"
//   corner-box                                                      spots "center", "lower-left", "upper-right"
//   checker-50, checker-5, checker-full                             6x4; two spots "white" and two "black"
//   checker-4x3, checker-4x3-mirrored                               one spot "white" and one "black"
//
// white-patch-10000, flash-10000 and full-white-10000 are the optional versions at code 1023. The 4x3 boards take
// the dimming levels too, as in checker-4x3-50 and checker-4x3-5-mirrored.

#include <optional>
#include <string_view>

#include "analysis/standards/pattern/layout.hpp"

namespace screenproof {

struct DisplayHdrRevision;

constexpr int highest_pq_code = 1023;

// `aspect` is the screen's width over its height. Nothing for another name. The white patch is at rest.
std::optional<PatternLayout> appendix_b_layout(const DisplayHdrRevision& revision, std::string_view name,
                                               double aspect);

// 520 from "gray-520".
std::optional<int> gray_patch_code(std::string_view name);

// The errata's equations 5-1 to 5-4.
struct CroppedCheckSizes {
  int centre_width = 0;
  int centre_height = 0;
  int side_width = 0;
  int edge_height = 0;
  bool operator==(const CroppedCheckSizes&) const = default;
};
CroppedCheckSizes cropped_check_sizes(PixelSize screen);

// The 4x3 board with those sizes. Its top left check is black, as on the 6x4 board, unless it is mirrored.
PatternLayout cropped_checker_layout(PixelSize screen, bool mirrored);

}  // namespace screenproof
