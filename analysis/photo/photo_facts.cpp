#include "analysis/photo/photo_facts.hpp"

#include "analysis/core/statistics.hpp"
#include "analysis/io/photo/exif.hpp"

namespace screenproof {

Value photo_facts(const Photo& photo) {
  const CameraSettings& settings = photo.settings;
  const auto known = [](const std::string& text) { return text.empty() ? Value() : Value(text); };
  return Value::Object{{"format", name_of(photo.format)},
                       {"width", photo.full_size.width},
                       {"height", photo.full_size.height},
                       {"make", known(settings.make)},
                       {"model", known(settings.model)},
                       {"exposure_s", settings.exposure ? Value(settings.exposure->count()) : Value()},
                       {"iso", settings.iso},
                       {"f_number", settings.f_number},
                       {"focal_length_mm", settings.focal_length_mm},
                       {"taken_at", settings.taken_at ? Value(exif_time_text(*settings.taken_at)) : Value()},
                       {"stabilisation", settings.stabilisation},
                       {"autofocus", settings.autofocus},
                       {"automatic_white_balance", settings.automatic_white_balance},
                       {"has_preview", !photo.preview.empty()}};
}

Value photo_facts(const LocatedPhoto& located) {
  Value facts = photo_facts(located.photo);
  Value::Array points;
  if (const std::optional<Corners> corners = corners_in_file(located)) {
    for (const Point corner : *corners) points.emplace_back(Value::Array{round_to(corner.x, 1), round_to(corner.y, 1)});
  }
  facts.set("corners", points.empty() ? Value() : Value(std::move(points)));
  return facts;
}

}  // namespace screenproof
