#include "analysis/photo/photo_facts.hpp"

#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/io/photo/exif.hpp"

namespace screenproof {
namespace {

Value text_if_known(const std::string& text) {
  if (text.empty()) return {};
  return text;
}

PhotoRecord record_of_file(const Photo& photo) {
  return {photo.file, photo.format, photo.full_size, photo.settings, !photo.preview.empty()};
}

Value facts_of_file(const PhotoRecord& photo) {
  const CameraSettings& settings = photo.settings;
  Value exposure_s;
  if (settings.exposure) exposure_s = settings.exposure->count();
  Value taken_at;
  if (settings.taken_at) taken_at = exif_time_text(*settings.taken_at);
  return Value::Object{{"format", name_of(photo.format)},
                       {"width", photo.full_size.width},
                       {"height", photo.full_size.height},
                       {"make", text_if_known(settings.make)},
                       {"model", text_if_known(settings.model)},
                       {"exposure_s", exposure_s},
                       {"iso", settings.iso},
                       {"f_number", settings.f_number},
                       {"focal_length_mm", settings.focal_length_mm},
                       {"taken_at", taken_at},
                       {"stabilisation", settings.stabilisation},
                       {"autofocus", settings.autofocus},
                       {"automatic_white_balance", settings.automatic_white_balance},
                       {"has_preview", photo.has_preview}};
}

Value corner_list(const std::optional<Corners>& corners) {
  if (!corners) return {};
  Value::Array points;
  for (const Point corner : *corners) points.emplace_back(Value::Array{round_to(corner.x, 1), round_to(corner.y, 1)});
  return points;
}

}  // namespace

Value photo_facts(const Photo& photo) { return facts_of_file(record_of_file(photo)); }

PhotoRecord record_of(const LocatedPhoto& located) {
  PhotoRecord record = record_of_file(located.photo);
  record.corners = corners_in_file(located);
  return record;
}

Value recorded_facts(const PhotoRecord& photo) {
  Value facts = facts_of_file(photo);
  facts.set("corners", corner_list(photo.corners));
  return facts;
}

Result photo_test_result(std::string test, std::string title, const PhotoFindings& findings) {
  Result result{.test = std::move(test),
                .title = std::move(title),
                .simulated = findings.simulated(),
                .checks = findings.checks,
                .premises = findings.premises};
  for (const PhotoRecord& photo : findings.photos) result.inputs.push_back(photo.file);
  return result;
}

}  // namespace screenproof
