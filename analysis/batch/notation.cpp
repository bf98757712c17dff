#include "analysis/batch/notation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

// Between spaces. Empty if anything else is there.
std::vector<double> spaced_numbers(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    const std::optional<double> number = parse_number(word, DecimalMark::point);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::optional<Corners> parse_corners(std::string_view text) {
  constexpr std::size_t needed = 8;
  const auto is_digit_at = [&](std::size_t i) { return i < text.size() && text[i] >= '0' && text[i] <= '9'; };
  std::string spaced(text);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool may_be_decimal = text[i] == ',' && is_digit_at(i - 1) && is_digit_at(i + 1);
    if (!may_be_decimal && contains(",;:|/xX()[]{}\t\n", text.substr(i, 1))) spaced[i] = ' ';
  }
  const auto with_commas_as = [&](char meaning) {
    std::string changed = spaced;
    std::replace(changed.begin(), changed.end(), ',', meaning);
    return spaced_numbers(changed);
  };
  std::vector<double> numbers = with_commas_as('.');
  // Commas part each x from its y, or all the numbers. Fewer are decimal marks, in a list that is too short.
  if (numbers.size() != needed && std::count(spaced.begin(), spaced.end(), ',') >= 4) numbers = with_commas_as(' ');
  if (numbers.size() != needed) return std::nullopt;
  Corners corners;
  for (std::size_t i = 0; i < corners.size(); ++i) corners[i] = {numbers[2 * i], numbers[2 * i + 1]};
  return corners;
}

std::string corners_text(const Corners& corners) {
  std::vector<std::string> points;
  for (const Point& corner : corners) points.push_back(fmt::format("{},{}", corner.x, corner.y));
  return join(points, ",");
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
  std::optional<double> seconds = 1.0;
  if (parts.size() == 2) seconds = parse_number(parts[1], DecimalMark::point);
  if (!frames || !seconds || *seconds <= 0) return std::nullopt;
  return video_rate_near(*frames / *seconds);
}

}  // namespace screenproof
