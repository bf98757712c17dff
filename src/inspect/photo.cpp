#include "analysis/io/photo/photo.hpp"

#include "analysis/core/statistics.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_photo(const Path& path) {
  if (!is_photo(path)) return std::nullopt;
  const Photo photo = read_photo(path);
  Result result{.simulated = photo.settings.simulated(), .inputs = {photo.file}};
  result.fields.set("kind", "photo");
  const Value facts = photo_facts(photo);
  for (const auto& [name, value] : facts.object()) result.fields.set(name, value);
  if (photo.format == PhotoFormat::raw) {
    result.fields.set("stated_black_level", round_to(photo.levels.stated_black_counts, 1));
    result.fields.set("black_level", round_to(photo.levels.found_black_counts, 1));
    result.fields.set("white_level", photo.levels.stated_white_counts);
    result.fields.set("clipping_level", photo.levels.clipping_counts);
  }
  result.fields.set("light", light_premise(photo).message);
  return result;
}

}  // namespace screenproof
