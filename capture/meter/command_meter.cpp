// A meter that the user's own program works, once for each measurement.

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "capture/meter/child_process.hpp"
#include "capture/meter/meters.hpp"

namespace screenproof {
namespace {

std::string last_line(const std::string& output) {
  constexpr std::size_t longest = 300;
  const std::string text = decode_text(output);
  return std::string(trim(split(trim(text), '\n').back()).substr(0, longest));
}

std::string last_words(const ProgramOutput& ran) {
  if (trim(ran.errors).empty()) return last_line(ran.output);
  return last_line(ran.errors);
}

// In one pass, so that a path which holds "{x}" stays as it is.
std::string filled_in(std::string_view word, const std::vector<std::pair<std::string_view, std::string>>& values) {
  std::string filled;
  while (!word.empty()) {
    const auto value =
        std::find_if(values.begin(), values.end(), [&](const auto& v) { return word.starts_with(v.first); });
    if (value == values.end()) {
      filled += word.front();
      word.remove_prefix(1);
    } else {
      filled += value->second;
      word.remove_prefix(value->first.size());
    }
  }
  return filled;
}

class CommandMeter final : public LightMeter {
 public:
  CommandMeter(std::vector<std::string> words, Operator& person, Clock& clock)
      : words_(std::move(words)), person_(person), clock_(clock) {}

  MeterAnswer measure(const MeterRequest& request) override {
    std::vector<std::string> words;
    for (const std::string& word : words_) {
      words.push_back(filled_in(word, {{"{pattern}", request.pattern},
                                       {"{point}", request.point},
                                       {"{x}", fmt::format("{:.4f}", request.position.x)},
                                       {"{y}", fmt::format("{:.4f}", request.position.y)},
                                       {"{file}", text_of(std::filesystem::absolute(request.scratch) / "map")}}));
    }
    MeterAnswer answer{.began = clock_.now()};
    const ProgramOutput ran = run_meter_program(words, request.timeout, person_);
    if (ran.exit_status != 0) {
      throw DeviceError(fmt::format("{} failed with status {}: \"{}\". Put that right, and run again to carry on",
                                    words[0], ran.exit_status, last_words(ran)));
    }
    answer.files = list_files(request.scratch, false);
    if (answer.files.size() > 1)
      throw DeviceError(words[0] + " saved several files for one measurement. It must save one");
    if (answer.files.empty()) answer.reading = parse_typed_reading(last_line(ran.output));
    if (answer.files.empty() && !answer.reading) {
      throw DeviceError(
          fmt::format("{} must save a map as {{file}}.EXT, or end its output with \"Y x y\" or \"XYZ: X Y Z\", "
                      "not with \"{}\"",
                      words[0], last_line(ran.output)));
    }
    return answer;
  }

  // A program that is told the position has a stage to move the probe there.
  bool follows_requests() const override { return contains(join(words_, " "), "{x}"); }

 private:
  std::vector<std::string> words_;
  Operator& person_;
  Clock& clock_;
};

}  // namespace

std::unique_ptr<LightMeter> command_meter(std::vector<std::string> words, Operator& person, Clock& clock) {
  return std::make_unique<CommandMeter>(std::move(words), person, clock);
}

}  // namespace screenproof
