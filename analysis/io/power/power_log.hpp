#pragma once

// A power meter's log, with a column of power, or of voltage and current, and perhaps one of time:
//
//   time_s,power_W            Time;Voltage (V);Current (mA)
//   0,31.2                    14:02:10;12,01;2598

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/units.hpp"

namespace screenproof {

struct PowerLog {
  std::vector<double> watts;
  // Each of these is as long as `watts`, or empty.
  std::vector<Seconds> times;
  std::vector<double> volts;
  std::vector<double> amperes;
  bool simulated = false;
  std::vector<std::size_t> unreadable_lines;  // Rows that stand for a reading and hold no number for it.
  bool lacks_power_factor = false;            // `watts` is volts times amperes, which holds only for direct current.
};

// `text` is decoded already. Throws an InputError that names `file`.
PowerLog parse_power_log(std::string_view text, const std::string& file);

}  // namespace screenproof
