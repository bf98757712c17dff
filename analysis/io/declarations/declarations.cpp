#include "analysis/io/declarations/declarations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

constexpr std::size_t max_declarations_bytes = std::size_t{1} << 20;

struct NumberEntry {
  std::string_view key;
  std::optional<double> Declarations::*member;
  double lowest;
  double highest;
  std::string_view unit;
  std::string_view help;
};

struct AnswerEntry {
  std::string_view key;
  std::optional<Answer> Declarations::*member;
  bool may_not_apply;
  std::string_view help;
};

constexpr std::array<NumberEntry, 5> number_entries{{
    {"room-temperature-c", &Declarations::room_temperature_c, -20, 55, "°C",
     "The room's temperature during the tests, in degrees Celsius."},
    {"warm-up-minutes", &Declarations::warm_up_minutes, 0, 1e5, "minutes",
     "How long the display warmed up before the tests."},
    {"high-luminance-warm-up-minutes", &Declarations::high_luminance_warm_up_minutes, 0, 1e5, "minutes",
     "Displays of 1000 cd/m2 or more: the second warm-up, on white, before gray-to-gray."},
    {"gray-127-luminance", &Declarations::gray_127_luminance, 0, 1e4, "cd/m2",
     "Adaptive-Sync: the luminance of gray 127 during flicker and gray-to-gray, in cd/m2."},
    {"bit-depth-seen", &Declarations::bit_depth_seen, 6, 16, "bits",
     "DisplayHDR: in the bit-depth pattern, the ramp that the display's own ramp matches: 6, 8 or 10."},
}};

constexpr std::array<AnswerEntry, 8> answer_entries{{
    {"integrated-panel", &Declarations::integrated_panel, false, "Is it the panel of a laptop or all-in-one computer?"},
    {"hdr-mode", &Declarations::hdr_mode, false, "Does it have an HDR mode? Needed only where its EDID does not tell."},
    {"factory-defaults", &Declarations::factory_defaults, false,
     "Was it tested at its native resolution and factory settings, apart from brightness?"},
    {"displayport-certified", &Declarations::displayport_certified, true,
     "Is every DisplayPort input certified by VESA? n/a if it has none."},
    {"osd-labels-adaptive-sync", &Declarations::osd_labels_adaptive_sync, true,
     "Does its menu say which modes have Adaptive-Sync? n/a if all do, or if it has no menu."},
    {"osd-labels-displayhdr", &Declarations::osd_labels_displayhdr, true,
     "Does its menu say which modes meet DisplayHDR? n/a if all do, or if it has no menu."},
    {"bit-depth-pipeline", &Declarations::bit_depth_pipeline, false,
     "DisplayHDR: is the signal 10 bits, with at least 8 in the panel drivers and in local dimming?"},
    {"no-pattern-recognition", &Declarations::no_pattern_recognition, false,
     "DisplayHDR: does it treat test patterns like any other picture?"},
}};

std::optional<Answer> answer_from(std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "yes" || word == "y" || word == "true") return Answer::yes;
  if (word == "no" || word == "n" || word == "false") return Answer::no;
  if (word == "n/a" || word == "not applicable" || word == "not-applicable") return Answer::not_applicable;
  return std::nullopt;
}

std::string_view unquoted(std::string_view text) {
  text = trim(text);
  const bool is_quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  if (!is_quoted) return text;
  return trim(text.substr(1, text.size() - 2));
}

// In `unit`, from a number that may have a unit of its own after it.
std::optional<double> declared_number(std::string_view value, std::string_view unit) {
  constexpr double freezing_f = 32;
  constexpr double degrees_f_per_c = 1.8;
  if (const std::optional<NumberWithUnit> written = parse_number_with_unit(value)) {
    if (written->unit.empty()) return written->number;
    const std::optional<double> factor = unit_factor(written->unit, unit);
    if (!factor) return std::nullopt;
    return written->number * *factor;
  }
  const std::size_t digits_end = value.find_last_of("0123456789") + 1;
  const std::optional<double> number = parse_number(value.substr(0, digits_end));
  const std::string suffix = " " + lower_case(trim(value.substr(digits_end))) + " ";
  if (unit == "bits" && contains(" bit bits -bit ", suffix)) return number;
  if (unit != "°C" || !number) return std::nullopt;
  if (suffix == " c " || suffix == " °c " || suffix == " ℃ ") return number;
  if (suffix == " f " || suffix == " °f ") return (*number - freezing_f) / degrees_f_per_c;
  return std::nullopt;
}

// Gives what is wrong with the entry; empty if nothing is.
std::string take_entry(const std::string& key, std::string_view value, Declarations& declarations) {
  if (key == "declared-by") {
    declarations.declared_by = value;
    return {};
  }
  if (key == "simulated") {
    declarations.simulated = answer_from(value) == Answer::yes;
    return {};
  }
  for (const NumberEntry& entry : number_entries) {
    if (entry.key != key) continue;
    const std::optional<double> number = declarations.*entry.member = declared_number(value, entry.unit);
    if (value.empty() || (number && *number >= entry.lowest && *number <= entry.highest)) return {};
    return fmt::format("{} must be a number from {} to {} {}, not \"{}\"", key, entry.lowest, entry.highest, entry.unit,
                       value);
  }
  for (const AnswerEntry& entry : answer_entries) {
    if (entry.key != key) continue;
    const std::optional<Answer> answer = declarations.*entry.member = answer_from(value);
    if (value.empty() || (answer && (entry.may_not_apply || answer != Answer::not_applicable))) return {};
    if (entry.may_not_apply) return fmt::format("{} must be yes, no or n/a, not \"{}\"", key, value);
    return fmt::format("{} must be yes or no, not \"{}\"", key, value);
  }
  return fmt::format("\"{}\" is not an entry; `screenproof declarations` lists them", key);
}

}  // namespace

std::string_view name_of(Answer answer) {
  if (answer == Answer::yes) return "yes";
  if (answer == Answer::no) return "no";
  return "n/a";
}

Declarations parse_declarations(std::string_view text, const std::string& file) {
  constexpr std::size_t longest_entry = 200;
  Declarations declarations{.file = {.path = file}};
  std::set<std::string> seen;
  std::size_t line_number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++line_number;
    line = trim(line.substr(0, line.find(" #")));
    if (line.empty() || line.starts_with('#')) continue;
    const auto refuse = [&](const std::string& cause) {
      throw InputError(file, fmt::format("line {}: {}", line_number, cause));
    };
    const std::size_t mark = line.find_first_of(":=\t");
    if (mark == std::string_view::npos || line.size() > longest_entry) refuse("write it as `entry: value`");
    std::string key = lower_case(unquoted(line.substr(0, mark)));
    std::replace_if(
        key.begin(), key.end(), [](char c) { return c == '_' || c == ' '; }, '-');
    if (!seen.insert(key).second) refuse(key + " is declared twice");
    const std::string problem = take_entry(key, unquoted(line.substr(mark + 1)), declarations);
    if (!problem.empty()) refuse(problem);
  }
  return declarations;
}

Declarations read_declarations(const Path& path) {
  Declarations declarations = parse_declarations(read_text(path, max_declarations_bytes), text_of(path));
  declarations.file = hash_input(path);
  return declarations;
}

std::string declarations_text(const Declarations& declarations) {
  std::string text =
      "# What only a person can attest about this display and its test. Leave empty what you do not know.\n";
  const auto add = [&](std::string_view help, std::string_view key, std::string_view value) {
    text += fmt::format("\n# {}\n{}:", help, key);
    if (!value.empty()) text.append(" ").append(value);
    text += '\n';
  };
  if (declarations.simulated) add("Nobody attests these: they belong to a simulated display.", "simulated", "yes");
  add("Who attests this.", "declared-by", declarations.declared_by);
  for (const NumberEntry& entry : number_entries) {
    const std::optional<double>& number = declarations.*entry.member;
    std::string value;
    if (number) value = fmt::format("{}", *number);
    add(entry.help, entry.key, value);
  }
  for (const AnswerEntry& entry : answer_entries) {
    const std::optional<Answer>& answer = declarations.*entry.member;
    std::string_view value;
    if (answer) value = name_of(*answer);
    add(entry.help, entry.key, value);
  }
  return text;
}

}  // namespace screenproof
