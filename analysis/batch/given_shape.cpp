#include "analysis/batch/given_shape.hpp"

#include <algorithm>

#include "analysis/batch/batch.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {

std::optional<double> aspect_of_sides(double width, double height) {
  // Bar displays reach about 6:1. Beyond this it is a slip, such as 169 for 16:9.
  constexpr double widest_aspect = 8;
  if (width <= 0 || height <= 0 || std::max(width / height, height / width) > widest_aspect) return std::nullopt;
  return width / height;
}

std::optional<double> reported_aspect(const Edid& edid) {
  if (edid.native_resolution) {
    const PixelSize pixels = edid.native_resolution->value;
    if (const std::optional<double> aspect = aspect_of_sides(pixels.width, pixels.height)) return aspect;
  }
  if (!edid.size) return std::nullopt;
  return aspect_of_sides(edid.size->value.width_mm, edid.size->value.height_mm);
}

void GivenShape::record_in(Result& result) const {
  if (!edid) return;
  result.inputs.push_back(edid->file);
  if (edid->damage.empty()) return;
  result.checks.push_back({.id = "edid",
                           .status = Status::warn,
                           .message = "the screen's shape comes from a damaged EDID: " + join(edid->damage, "; ")});
}

}  // namespace screenproof
