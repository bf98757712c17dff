#include "src/cli/photo_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

Option corners_option() {
  return {"corners", Option::Kind::text, "X,Y,...",
          "where the screen is, in pixels: eight numbers for its top left, top right, bottom right and bottom left"};
}

Option difference_only_option() {
  return {"difference-only", Option::Kind::flag, "", "judge jitter by clause 9.5 alone, which passes 3:2 pull-down"};
}

std::optional<Corners> corners_from(const Arguments& arguments, std::string_view option) {
  const std::optional<std::string> given = arguments.text(option);
  if (!given) return std::nullopt;
  std::string spaced = *given;
  std::replace(spaced.begin(), spaced.end(), ',', ' ');
  for (const std::string& text : {spaced, *given}) {
    if (const std::optional<Corners> corners = parse_corners(text)) return corners;
  }
  throw UsageError(
      fmt::format("--{} needs eight numbers, as in 210,140,1290,150,1280,760,200,750, not \"{}\"", option, *given));
}

VideoRate required_video_rate(std::string_view text, std::string_view option) {
  if (const std::optional<VideoRate> rate = parse_video_rate(text)) return *rate;
  std::vector<std::string> names;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) names.emplace_back(rate.name);
  throw UsageError(
      fmt::format("{} must be one of the standard's rates ({}), not \"{}\"", option, join(names, ", "), text));
}

}  // namespace screenproof
