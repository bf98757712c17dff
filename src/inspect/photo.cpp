#include "analysis/io/photo.hpp"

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
  return result;
}

}  // namespace screenproof
