#include "analysis/io/text/number_with_unit.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

enum class Dimension { time, voltage, current, power, frequency, illuminance, luminance, percentage };

struct KnownUnit {
  std::string_view spellings;  // In lower case, each between spaces.
  Dimension dimension;
  double size = 1;  // In the dimension's SI unit.
  bool takes_prefix = true;
};

constexpr std::array<KnownUnit, 11> known_units{
    {{" s sec secs second seconds ", Dimension::time},
     {" min mins minute minutes ", Dimension::time, 60, false},
     {" h hour hours ", Dimension::time, 3600, false},
     {" v volt volts ", Dimension::voltage},
     {" a amp amps ", Dimension::current},
     {" w watt watts ", Dimension::power},
     {" hz ", Dimension::frequency},
     {" lx lux ", Dimension::illuminance},
     {" cd/m2 cd/m² cd/m^2 cd/㎡ cd_m2 cdm2 cd·m-2 nit nits nt ", Dimension::luminance},
     {" fl ftl ft-l ", Dimension::luminance, 3.4262591, false},
     {" % ", Dimension::percentage, 1, false}}};

constexpr std::array<std::pair<std::string_view, double>, 9> unit_prefixes{
    {{"", 1}, {"k", 1e3}, {"K", 1e3}, {"m", 1e-3}, {"u", 1e-6}, {"µ", 1e-6}, {"μ", 1e-6}, {"n", 1e-9}, {"p", 1e-12}}};

bool is_listed_in(std::string_view words, std::string_view word) {
  return !word.empty() && !contains(word, " ") && contains(words, " " + lower_case(word) + " ");
}

std::optional<KnownUnit> find_known_unit(std::string_view written) {
  written = trim(written);
  for (const auto& [prefix, factor] : unit_prefixes) {
    if (!written.starts_with(prefix)) continue;
    for (KnownUnit unit : known_units) {
      if (!prefix.empty() && !unit.takes_prefix) continue;
      if (!is_listed_in(unit.spellings, written.substr(prefix.size()))) continue;
      unit.size *= factor;
      return unit;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<NumberWithUnit> parse_number_with_unit(std::string_view text, DecimalMark mark) {
  constexpr std::size_t longest_unit_bytes = 10;
  if (const std::optional<double> number = parse_number(text, mark)) return NumberWithUnit{*number, ""};
  const std::string spaced = with_plain_spaces(text);
  const std::string_view cell = trim(spaced);
  // From the end, since a unit may hold a digit and a number a letter.
  for (std::size_t length = 1; length < cell.size() && length <= longest_unit_bytes; ++length) {
    const std::string_view unit = cell.substr(cell.size() - length);
    if (!find_known_unit(unit)) continue;
    const std::optional<double> number = parse_number(cell.substr(0, cell.size() - length), mark);
    if (number) return NumberWithUnit{*number, std::string(unit)};
  }
  return std::nullopt;
}

std::optional<double> unit_factor(std::string_view from, std::string_view to) {
  const std::optional<KnownUnit> given = find_known_unit(from);
  const std::optional<KnownUnit> wanted = find_known_unit(to);
  if (!given || !wanted || given->dimension != wanted->dimension) return std::nullopt;
  return given->size / wanted->size;
}

std::optional<Seconds> parse_clock_time(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::size_t before = cell.find_last_of(" T", colon);
  if (before != std::string_view::npos) cell.remove_prefix(before + 1);
  double seconds = 0;
  for (const std::string_view part : split(cell.substr(0, cell.find_first_of(" Z+-")), ':')) {
    const std::optional<double> number = parse_number(part);
    if (!number) return std::nullopt;
    seconds = seconds * 60 + *number;
  }
  return Seconds(seconds);
}

bool is_over_range_word(std::string_view text) {
  std::string word(trim(text));
  std::erase_if(word, [](char c) { return c == ' ' || c == '-' || c == '_' || c == '.'; });
  return is_listed_in(" over overrange overload overflow ol ovl ovr saturated inf +inf infinity ∞ ", word);
}

bool is_failed_value(std::string_view text) {
  text = trim(text);
  if (text.empty()) return false;
  // A spreadsheet's errors are translated, but keep their shape: #DIV/0!, #WERT!, #NAME?, #N/A, #NV.
  const bool is_one_word = text.starts_with('#') && text.size() > 2 && !contains(text, " ");
  if (is_one_word && (text.ends_with('!') || text.ends_with('?'))) return true;
  return text.find_first_not_of("-.") == std::string_view::npos || is_over_range_word(text) ||
         text.starts_with("Err:") || is_listed_in(" #n/a #nv #n/d #n/b nan -nan n/a na err error ", text);
}

}  // namespace screenproof
