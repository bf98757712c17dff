#include "src/cli/photo_options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text.hpp"

namespace screenproof {

Option corners_option() {
  return {"corners", Option::Kind::text, "X,Y,...",
          "where the screen is, in pixels: eight numbers for its top left, top right, bottom right and bottom left"};
}

Option difference_only_option() {
  return {"difference-only", Option::Kind::flag, "", "judge jitter by clause 9.5 alone, which passes 3:2 pull-down"};
}

std::optional<Corners> corners_from(const Arguments& arguments) {
  const std::optional<std::string> given = arguments.text("corners");
  if (!given) return std::nullopt;
  std::string spaced = *given;
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';' || c == ':'; }, ' ');
  std::vector<std::optional<double>> numbers;
  for (const std::string_view word : split(spaced, ' ')) {
    if (!word.empty()) numbers.push_back(parse_number(word, DecimalMark::point));
  }
  if (numbers.size() != 8 || std::count(numbers.begin(), numbers.end(), std::nullopt) > 0) {
    throw UsageError(
        fmt::format("--corners needs eight numbers, as in 210,140,1290,150,1280,760,200,750, not \"{}\"", *given));
  }
  Corners corners;
  for (std::size_t i = 0; i < 4; ++i) corners[i] = {*numbers[2 * i], *numbers[2 * i + 1]};
  return corners;
}

std::optional<VideoRate> parse_video_rate(std::string_view text) {
  std::string number = lower_case(trim(text));
  for (const std::string_view unit : {"fps", "hz", "p"}) {
    if (number.ends_with(unit)) number = trim(std::string_view(number).substr(0, number.size() - unit.size()));
  }
  std::replace_if(
      number.begin(), number.end(), [](char c) { return c == ',' || c == 'p'; }, '.');
  const std::vector<std::string_view> parts = split(number, '/');
  if (parts.empty() || parts.size() > 2) return std::nullopt;
  const std::optional<double> frames = parse_number(parts[0], DecimalMark::point);
  const std::optional<double> seconds = parts.size() == 2 ? parse_number(parts[1], DecimalMark::point) : 1.0;
  return frames && seconds && *seconds > 0 ? video_rate_near(*frames / *seconds) : std::nullopt;
}

VideoRate required_video_rate(std::string_view text, std::string_view option) {
  if (const std::optional<VideoRate> rate = parse_video_rate(text)) return *rate;
  std::vector<std::string> names;
  for (const VideoRate& rate : video_rates) names.emplace_back(rate.name);
  throw UsageError(
      fmt::format("{} must be one of the standard's rates ({}), not \"{}\"", option, join(names, ", "), text));
}

}  // namespace screenproof
