#pragma once

// A number as an instrument's program or a person writes it into a cell: "612,5 cd/m²", "950 mW", "2.5s".

#include <optional>
#include <string>
#include <string_view>

#include "analysis/core/units.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

struct NumberWithUnit {
  double number = 0;
  std::string unit;  // As it is written. Empty if there is none.
};

// What parse_number() takes, perhaps followed by a unit that unit_factor() knows. Other text gives nothing.
std::optional<NumberWithUnit> parse_number_with_unit(std::string_view text, DecimalMark mark = DecimalMark::either);

// What turns a number in `from` into one in `to`. Nothing if either is unknown, or if they measure different things.
// It knows s, V, A, W, Hz, lx, cd/m2 and nits with the prefixes p to k, and min, h, fL and %. A capital M is no
// prefix, since a program that writes only capitals means milli by it.
std::optional<double> unit_factor(std::string_view from, std::string_view to);

// From a clock's "14:02:10", perhaps after a date, or a stopwatch's "29:02".
std::optional<Seconds> parse_clock_time(std::string_view cell);

// Meters that follow SCPI write 9.9E37 for a value over their range, and 9.91E37 for none. Nothing real reaches this.
constexpr double least_overflow_code = 1e10;

// What a spreadsheet or a meter writes where it has no number: "#DIV/0!", "NaN", "---", "OL".
bool is_failed_value(std::string_view text);
// The words among those for a value over the meter's range.
bool is_over_range_word(std::string_view text);

}  // namespace screenproof
