// Lines, cells and settings of a recorder's text export.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t block_bytes = 1 << 18;
constexpr std::size_t longest_line_bytes = 1 << 24;
// Oscilloscopes write 9.9e37 for a sample beyond their range.
constexpr double over_range_mark = 1e30;

std::string_view wide_mark_of(std::string_view bytes) {
  for (const std::string_view mark : {"\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv}) {
    if (bytes.starts_with(mark)) return mark;
  }
  return {};
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::optional<double> whole_text_as_number(const char* first, const char* last) {
  double number = 0;
  const auto [end, failure] = std::from_chars(first, last, number);
  if (failure != std::errc{} || end != last || std::isnan(number)) return std::nullopt;
  return number;
}

// What parse_number gives for the usual forms, without its copies: this runs for every sample.
std::optional<double> quick_number(std::string_view cell) {
  if (cell.starts_with('+')) cell.remove_prefix(1);
  if (const std::optional<double> plain = whole_text_as_number(cell.data(), cell.data() + cell.size())) return plain;
  std::array<char, 32> pointed{};
  if (cell.size() > pointed.size()) return std::nullopt;
  std::replace_copy(cell.begin(), cell.end(), pointed.begin(), ',', '.');
  return whole_text_as_number(pointed.data(), pointed.data() + cell.size());
}

std::optional<double> hertz_in_unit(std::string_view unit) {
  for (const std::string_view base : {"hz"sv, "sa/s"sv, "s/s"sv, "sps"sv}) {
    if (!unit.ends_with(base)) continue;
    const std::string_view prefix = unit.substr(0, unit.size() - base.size());
    if (prefix.empty()) return 1;
    if (prefix == "k") return 1e3;
    if (prefix == "m") return 1e6;  // The unit is in lower case, and nothing samples in millihertz.
    if (prefix == "g") return 1e9;
  }
  return std::nullopt;
}

// `text` is what follows a setting's name, such as " (khz): 2" or "ch1:0.000002".
std::optional<double> rate_in_setting(std::string_view text, bool is_interval) {
  std::string unit;
  if (const std::size_t open = text.find_first_of("(["); open != std::string_view::npos) {
    unit = text.substr(open + 1, text.find_first_of(")]", open) - open - 1);
  }
  text = trim(text.substr(text.find_last_of(":=") + 1));
  const std::size_t digits = std::min(text.find_first_not_of("0123456789+-.,e"), text.size());
  const std::optional<double> number = parse_number(text.substr(0, digits));
  if (!number || *number <= 0) return std::nullopt;
  if (digits < text.size()) unit = trim(text.substr(digits));
  if (is_interval) return 1 / (*number * seconds_in_unit(unit).value_or(1));
  return *number * hertz_in_unit(unit).value_or(1);
}

// Between spaces, "0.5 mV" is one cell. `end` is that of `cell` in `line`, and moves past the unit.
std::string_view with_following_unit(std::string_view line, std::string_view cell, std::size_t& end) {
  if (cell.empty() || !is_digit(cell.back()) || end + 1 >= line.size()) return cell;
  const char next = line[end + 1];
  if (is_digit(next) || next == '-' || next == ' ') return cell;
  const std::size_t unit_end = std::min(line.find(' ', end + 1), line.size());
  const std::string_view both(cell.data(), line.data() + unit_end);
  const std::optional<NumberWithUnit> parsed = parse_number_with_unit(both);
  if (!parsed || parsed->unit.empty()) return cell;
  end = unit_end;
  return both;
}

}  // namespace

std::string_view LineBlocks::next() {
  text_.erase(0, given_);
  given_ = 0;
  while (given_ == 0) {
    std::string bytes = byte_order_mark_;
    const std::size_t start = bytes.size();
    bytes.resize(start + block_bytes);
    stream_.read(bytes.data() + start, block_bytes);
    if (stream_.bad()) throw InputError(file_, "cannot be read to its end");
    const auto count = static_cast<std::size_t>(stream_.gcount());
    bytes.resize(start + count);
    if (bytes_read_ == 0) byte_order_mark_ = wide_mark_of(bytes);
    bytes_read_ += count;

    // A block may end between the two halves of a CR LF.
    const bool repeats_line_end = after_carriage_return_ && bytes.starts_with('\n');
    after_carriage_return_ = bytes.ends_with('\r');
    text_.append(decode_text(std::move(bytes)), repeats_line_end ? 1 : 0);
    if (count < block_bytes) {
      given_ = text_.size();
      break;
    }
    given_ = text_.rfind('\n') + 1;
    if (given_ == 0 && text_.size() > longest_line_bytes) throw InputError(file_, "has a line of more than 16 MB");
  }
  return std::string_view(text_).substr(0, given_);
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells, std::size_t most) {
  cells.clear();
  for (std::size_t at = 0; at < line.size() && cells.size() < most;) {
    while (at < line.size() && line[at] == ' ') ++at;
    const bool quoted = at < line.size() && line[at] == '"';
    std::size_t end = at;
    if (quoted) end = std::min(line.find('"', at + 1), line.size());
    const std::size_t closing = end;
    while (end < line.size() && line[end] != separator) ++end;
    std::string_view cell = line.substr(at, end - at);
    if (quoted) cell = line.substr(at + 1, closing - at - 1);
    // This runs for every sample, and a plain number needs no trimming.
    const bool bare = !cell.empty() && is_digit(cell.back()) && (is_digit(cell.front()) || cell.front() == '-');
    if (!bare) cell = trim(cell);
    if (separator == ' ' && !quoted) cell = with_following_unit(line, cell, end);
    cells.push_back(cell);
    at = end + 1;
  }
}

std::optional<double> sample_in(std::string_view cell) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  std::optional<double> number = quick_number(cell);
  if (!number) number = parse_number(cell);
  if (number && std::abs(*number) >= over_range_mark) return infinity;
  if (!number && cell.ends_with("∞")) return infinity;
  return number;
}

std::optional<double> clock_time_in(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == 0 || colon == std::string_view::npos || cell.size() < colon + 6 || cell[colon + 3] != ':') {
    return std::nullopt;
  }
  std::size_t hour_digits = 1;
  if (colon >= 2 && is_digit(cell[colon - 2])) hour_digits = 2;
  const std::string_view rest = cell.substr(colon + 4);
  const std::optional<double> hours = quick_number(cell.substr(colon - hour_digits, hour_digits));
  const std::optional<double> minutes = quick_number(cell.substr(colon + 1, 2));
  const std::optional<double> seconds = quick_number(rest.substr(0, rest.find_first_not_of("0123456789.,")));
  if (!hours || !minutes || !seconds) return std::nullopt;
  return std::fmod(*hours, 12) * 3600 + *minutes * 60 + *seconds;
}

std::optional<double> seconds_in_unit(std::string_view unit) {
  constexpr std::array<std::pair<std::string_view, double>, 11> prefixes{{{"", 1},
                                                                          {"m", 1e-3},
                                                                          {"milli", 1e-3},
                                                                          {"u", 1e-6},
                                                                          {"µ", 1e-6},
                                                                          {"μ", 1e-6},
                                                                          {"micro", 1e-6},
                                                                          {"n", 1e-9},
                                                                          {"nano", 1e-9},
                                                                          {"p", 1e-12},
                                                                          {"pico", 1e-12}}};
  const std::string lower = lower_case(unit);
  if (lower == "min") return 60;
  // PicoScope translates its units too.
  constexpr std::array<std::pair<std::string_view, double>, 4> cyrillic{
      {{"с", 1}, {"мс", 1e-3}, {"мкс", 1e-6}, {"нс", 1e-9}}};
  for (const auto& [name, seconds] : cyrillic) {
    if (unit == name) return seconds;
  }
  for (const auto& [prefix, seconds] : prefixes) {
    if (!lower.starts_with(prefix)) continue;
    const std::string_view base = std::string_view(lower).substr(prefix.size());
    if (base == "s" || base == "sec" || base == "secs" || base == "second" || base == "seconds") return seconds;
  }
  return std::nullopt;
}

std::optional<double> stated_sample_rate(const std::vector<std::string_view>& cells,
                                         const std::vector<std::string_view>& below) {
  constexpr std::array interval_names{"sample interval"sv, "sampling interval"sv, "sample period"sv,
                                      "sampling period"sv, "increment"sv,         "tinc"sv,
                                      "delta x"sv};
  constexpr std::array rate_names{"scan rate"sv, "sample rate"sv, "sampling rate"sv, "samplerate"sv,
                                  "sampling frequency"sv};
  for (std::size_t column = 0; column < cells.size(); ++column) {
    std::string cell = lower_case(cells[column]);
    std::replace(cell.begin(), cell.end(), '_', ' ');
    const auto is_in_cell = [&](std::string_view name) { return contains(cell, name); };
    const bool is_interval = std::any_of(interval_names.begin(), interval_names.end(), is_in_cell);
    if (!is_interval && std::none_of(rate_names.begin(), rate_names.end(), is_in_cell)) continue;
    // The value is in the same cell, in the next with its unit perhaps in the one after, or below.
    const auto at = [](const std::vector<std::string_view>& row, std::size_t index) {
      if (index >= row.size()) return std::string();
      return lower_case(row[index]);
    };
    std::string unit = at(cells, column + 2);
    if (!seconds_in_unit(unit) && !hertz_in_unit(unit)) unit.clear();
    for (const std::string& text : {cell, cell + ":" + at(cells, column + 1) + unit, cell + ":" + at(below, column)}) {
      if (const std::optional<double> rate = rate_in_setting(text, is_interval)) return rate;
    }
  }
  return std::nullopt;
}

}  // namespace screenproof
