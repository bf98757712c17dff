#include "analysis/core/strings.hpp"
#include "calibration/apply.hpp"
#include "calibration/grid.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {
namespace {

// Null where the middle of the frame is saturated.
Value centre_reading(const LightMap& map) {
  const PixelRect spot = spot_around(middle_of(map.size()), map.size(), reference_spot_reach);
  if (!map.saturated.empty() && any_marked(map.saturated, spot)) return {};
  const double luminance = mean_over(map.luminance, spot);
  Value reading = Value::Object{{"Y", luminance}};
  if (map.has_colour() && luminance > map.black_floor) {
    const Chromaticity colour = to_chromaticity({mean_over(map.x, spot), luminance, mean_over(map.z, spot)});
    reading.set("x", colour.x);
    reading.set("y", colour.y);
  }
  return reading;
}

}  // namespace

Result inspect_with_profile(const Path& path, const Path& profile) {
  const CameraLoader loader = camera_loader(profile);
  const LightMap map = loader.load({path});
  Result result{.simulated = map.simulated, .inputs = {map.files.at(0), loader.profile_file}};
  result.fields = Value::Object{{"kind", "map"},
                                {"format", map.format},
                                {"width", map.full_size.width},
                                {"height", map.full_size.height},
                                {"channels", map.has_colour() ? "XYZ" : "Y"},
                                {"max_luminance", map.max_luminance},
                                {"has_saturated_pixels", !map.saturated.empty()},
                                {"black_floor", map.black_floor},
                                {"center", centre_reading(map)},
                                {"profile", loader.profile}};
  if (!map.problem.empty()) {
    result.checks.push_back({.id = "profile", .status = Status::invalid, .message = "this file " + map.problem});
  } else if (!map.warnings.empty()) {
    result.checks.push_back({.id = "profile", .status = Status::warn, .message = join(map.warnings, "; ")});
  }
  return result;
}

}  // namespace screenproof
