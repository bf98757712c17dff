#include "analysis/io/maps/map.hpp"

#include <algorithm>
#include <cmath>

#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_map(const Path& path) {
  const std::optional<LightMap> map = read_map(path);
  if (!map) return std::nullopt;
  const std::span<const float> luminances = map->luminance.pixels();
  Result result{.simulated = map->simulated, .inputs = map->files};
  result.fields = Value::Object{
      {"kind", "map"},
      {"format", map->format},
      {"width", map->full_size.width},
      {"height", map->full_size.height},
      {"channels", map->has_colour() ? "XYZ" : "Y"},
      {"max_luminance", map->max_luminance},
      {"has_saturated_pixels", !map->saturated.empty()},
      {"has_missing_pixels", std::any_of(luminances.begin(), luminances.end(), [](float y) { return std::isnan(y); })}};
  return result;
}

}  // namespace screenproof
