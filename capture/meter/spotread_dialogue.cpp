#include "capture/meter/spotread_dialogue.hpp"

#include <algorithm>
#include <vector>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "capture/meter/light_meter.hpp"

namespace screenproof {
namespace {

using Paragraph = std::vector<std::string>;

// Runs of lines between blank ones, without the lines about keys, which are ours to press.
std::vector<Paragraph> paragraphs_of(std::string_view output) {
  std::vector<Paragraph> paragraphs(1);
  const std::string text = decode_text(std::string(output));
  for (const std::string_view untrimmed : split(text, '\n')) {
    const std::string_view line = trim(untrimmed);
    const std::string lower = lower_case(line);
    if (line.empty()) {
      paragraphs.emplace_back();
    } else if (!contains(lower, "any key") && !contains(lower, "esc or q")) {
      paragraphs.back().emplace_back(line);
    }
  }
  std::erase(paragraphs, Paragraph());
  return paragraphs;
}

std::string as_one_line(const Paragraph& paragraph) {
  constexpr std::size_t longest = 300;
  const std::string line = join(paragraph, " ").substr(0, longest);
  return line.substr(0, line.find_last_not_of(",.! ") + 1);
}

std::optional<SpotreadPrompt> prompt_ending(std::string_view output) {
  output = trim(output);
  if (output.ends_with("to take a reading:")) return SpotreadPrompt::read;
  if (output.ends_with("any other key to retry:")) return SpotreadPrompt::retry;
  if (output.ends_with("Esc or Q to abort:") || output.ends_with("S to skip:")) return SpotreadPrompt::calibrate;
  return std::nullopt;
}

}  // namespace

std::optional<SpotreadTurn> parse_spotread_turn(std::string_view output) {
  const std::optional<SpotreadPrompt> prompt = prompt_ending(output);
  if (!prompt) return std::nullopt;
  SpotreadTurn turn{.prompt = *prompt,
                    .wrong_position = contains(output, "sensor being in the wrong position"),
                    .relative = contains(output, "on white reference spot")};
  const std::vector<Paragraph> paragraphs = paragraphs_of(output);
  constexpr std::string_view lead = "Result is ";
  for (const Paragraph& paragraph : paragraphs) {
    const std::string_view first = paragraph.front();
    if (first.starts_with("Spot read failed") || first.starts_with("Got '")) turn.failure = as_one_line(paragraph);
    for (const std::string& line : paragraph) {
      if (!line.starts_with(lead)) continue;
      const std::string numbers = line.substr(lead.size(), line.find(',') - lead.size());
      if (numbers.starts_with("XYZ:")) turn.reading = parse_typed_reading(numbers);
      if (!turn.reading) turn.failure = as_one_line({line});
    }
  }
  if (*prompt == SpotreadPrompt::calibrate && !paragraphs.empty()) turn.instruction = as_one_line(paragraphs.back());
  return turn;
}

std::string spotread_last_words(std::string_view output) {
  constexpr std::ptrdiff_t most_lines = 3;
  Paragraph lines;
  for (const Paragraph& paragraph : paragraphs_of(output))
    lines.insert(lines.end(), paragraph.begin(), paragraph.end());
  // A hundred lines of usage follow this one.
  const auto diagnostic =
      std::find_if(lines.begin(), lines.end(), [](const std::string& line) { return line.starts_with("Diagnostic:"); });
  if (diagnostic != lines.end()) return as_one_line({*diagnostic});
  return as_one_line({lines.end() - std::min(most_lines, std::ssize(lines)), lines.end()});
}

}  // namespace screenproof
