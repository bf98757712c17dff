#include <analysis/photo/survey.hpp>
#include <utility>

namespace screenproof {

LocatedPhoto survey_photo(Photo photo, const std::optional<Corners>& corners, ScreenPattern pattern) {
  return locate_screen_in(std::move(photo), corners, pattern);
}

}  // namespace screenproof
