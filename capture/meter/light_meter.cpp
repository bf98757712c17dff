#include "capture/meter/light_meter.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

// A comma separates numbers where it cannot be a decimal mark: before a space, or in a line with decimal points.
std::optional<std::vector<double>> numbers_in(std::string line) {
  const bool has_points = contains(line, ".");
  for (std::size_t i = 0; i < line.size(); ++i) {
    const bool separates = line[i] == ';' || line[i] == '\t' || (line[i] == ',' && (has_points || line[i + 1] == ' '));
    if (separates) line[i] = ' ';
  }
  std::vector<double> numbers;
  for (const std::string_view word : split(line, ' ')) {
    if (word.empty()) continue;
    const std::optional<double> number = parse_number(word);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::optional<Reading> parse_typed_reading(std::string_view text) {
  std::string line = lower_case(trim(text));
  const bool tristimulus = line.starts_with("xyz");
  Reading reading{.below = line.starts_with('<')};
  line.erase(0, std::min(line.find_first_not_of(tristimulus ? "xyz:= " : "<"), line.size()));
  const std::vector<double> numbers = numbers_in(line).value_or(std::vector<double>());
  if (numbers.size() != 3 && (numbers.size() != 1 || tristimulus)) return std::nullopt;
  reading.luminance = numbers[0];
  if (tristimulus) reading.luminance = numbers[1];
  if (numbers.size() == 1 || *reading.luminance <= 0 || reading.below) return reading;
  Chromaticity colour{numbers[1], numbers[2]};
  if (tristimulus) colour = to_chromaticity({numbers[0], numbers[1], numbers[2]});
  if (is_possible_colour(colour)) reading.colour = colour;
  if (!reading.colour && *reading.luminance >= dark_reading_luminance) return std::nullopt;
  return reading;
}

}  // namespace screenproof
