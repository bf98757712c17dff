#include "analysis/io/edid/edid.hpp"

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {
namespace {

Value milliseconds(const std::optional<Milliseconds>& duration) {
  if (!duration) return {};
  return duration->count();
}

void add_ranges(const Edid& edid, Value& fields) {
  std::optional<int> lowest;
  std::optional<int> highest;
  Value::Array ranges;
  for (const RefreshRange& range : edid.refresh_ranges) {
    lowest = std::min(lowest.value_or(range.min_hz), range.min_hz);
    highest = std::max(highest.value_or(range.max_hz), range.max_hz);
    ranges.emplace_back(Value::Object{{"min_hz", range.min_hz},
                                      {"max_hz", range.max_hz},
                                      {"increase_tolerance_ms", milliseconds(range.increase_tolerance)},
                                      {"decrease_tolerance_ms", milliseconds(range.decrease_tolerance)},
                                      {"source", name_of(range.source)}});
  }
  fields.set("refresh_min_hz", lowest);
  fields.set("refresh_max_hz", highest);
  fields.set("refresh_ranges", std::move(ranges));
  fields.set("variable_refresh", std::ranges::any_of(edid.refresh_ranges, &RefreshRange::proves_variable_refresh));
}

Value coordinates(Chromaticity colour) { return Value::Array{round_to(colour.x, 4), round_to(colour.y, 4)}; }

}  // namespace

std::optional<Result> inspect_edid(const Path& path) {
  if (!is_edid_file(path)) return std::nullopt;
  const Edid edid = read_edid(path);
  Result result{.simulated = edid.simulated(), .inputs = {edid.file}};
  Value& fields = result.fields;
  fields.set("kind", "edid");
  fields.set("manufacturer", text_or_null(edid.manufacturer));
  fields.set("name", text_or_null(edid.name));
  add_ranges(edid, fields);

  Value::Array sources;
  const auto add = [&](const char* name, const auto& reported, const auto& value_of) {
    fields.set(name, Value());
    if (!reported) return;
    fields.set(name, value_of(reported->value));
    sources.emplace_back(Value::Object{{"field", name}, {"source", reported->source}});
  };
  const auto luminance = [](double value) { return round_to(value, 5); };
  add("max_luminance", edid.max_luminance, luminance);
  add("max_frame_average_luminance", edid.max_frame_average_luminance, luminance);
  add("min_luminance", edid.min_luminance, luminance);
  add("red", edid.primaries, [](const Primaries& primaries) { return coordinates(primaries.red); });
  add("green", edid.primaries, [](const Primaries& primaries) { return coordinates(primaries.green); });
  add("blue", edid.primaries, [](const Primaries& primaries) { return coordinates(primaries.blue); });
  add("white", edid.primaries, [](const Primaries& primaries) { return coordinates(primaries.white); });
  add("size_mm", edid.size, [](ScreenSize size) {
    return Value::Array{round_to(size.width_mm, 1), round_to(size.height_mm, 1)};
  });
  add("native_resolution", edid.native_resolution, [](PixelSize size) {
    return Value::Array{size.width, size.height};
  });
  fields.set("bits_per_channel", edid.bits_per_channel);
  fields.set("pq", edid.supports_pq);
  fields.set("hlg", edid.supports_hlg);
  fields.set("bt2020", edid.supports_bt2020);
  fields.set("static_metadata_type_1", edid.static_metadata_type_1);
  fields.set("selectable_rgb_range", edid.selectable_rgb_range);
  fields.set("sources", std::move(sources));
  fields.set("conflicts", Value::list(edid_conflicts(edid)));
  fields.set("damage", Value::list(edid.damage));
  if (!edid.damage.empty()) result.message = "Values may be wrong or lacking: " + join(edid.damage, "; ") + ".";
  return result;
}

}  // namespace screenproof
