#include "analysis/io/readings/readings.hpp"

#include <algorithm>
#include <set>

#include "analysis/io/readings/cgats.hpp"
#include "analysis/io/text/text.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {
namespace {

Result describe_correction(const MeterCorrection& correction) {
  Value::Array rows;
  for (const Vector3& row : correction.matrix) rows.push_back(Value::list(row));
  return {.fields = Value::Object{{"kind", "correction"},
                                  {"instrument", correction.instrument},
                                  {"display", correction.display},
                                  {"matrix", std::move(rows)}}};
}

Result describe_readings(const Readings& readings) {
  std::size_t count = 0;
  std::optional<double> highest;
  std::set<std::string> patterns;
  for (const Reading& reading : readings.rows) {
    if (!reading.luminance) continue;
    ++count;
    if (readings.absolute) highest = std::max(highest, reading.luminance);
    if (!reading.pattern.empty()) patterns.insert(reading.pattern);
  }
  Value pattern_list;
  if (!patterns.empty()) pattern_list = Value::list(patterns);
  return {.simulated = readings.simulated,
          .fields = Value::Object{{"kind", "readings"},
                                  {"format", readings.format},
                                  {"count", count},
                                  {"max_luminance", highest},
                                  {"patterns", pattern_list}}};
}

}  // namespace

std::optional<Result> inspect_readings(const Path& path) {
  constexpr std::size_t sampled_bytes = 1 << 16;
  const std::string start = decode_text(read_head(path, sampled_bytes));
  if (cgats_kind(start) == "ccmx") return describe_correction(read_meter_correction(path));
  if (!starts_like_readings(start, ReadingsHint::none)) return std::nullopt;
  const std::optional<Readings> readings = read_readings(path);
  if (!readings) return std::nullopt;
  return describe_readings(*readings);
}

}  // namespace screenproof
