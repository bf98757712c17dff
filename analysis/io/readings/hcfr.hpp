#pragma once

// HCFR's gray-scale and primaries sheets, which have a column for each reading:
//
//   Measure;0;1;2            Measure;Red;Green;Blue;Yellow;Cyan;Magenta
//   IRE;0;50;100             X;41.2;35.8;18.0;77.0;53.8;59.3
//   X;0.1;20.7;95.0          Y;21.3;71.5;7.2;92.8;78.7;28.5
//   Y;0.1;21.8;100.0         Z;1.9;11.9;95.0;13.9;107.0;97.0
//   Z;0.1;23.7;108.9
//
// Rows of R, G, B and other derived figures follow, and each later export adds its rows under the same header. The
// colour-checker sheet has a row for each reading, and is read as any other table.

#include <string>
#include <string_view>

#include "analysis/io/readings/reading.hpp"

namespace screenproof {

// What HCFR writes for a patch that was not measured.
constexpr double hcfr_no_data = -99999.99;
bool is_hcfr_no_data(double value);

// `text` is decoded already, and may be only the start of the file.
bool is_hcfr_sheet(std::string_view text);
// Throws an InputError that names `file`.
Readings parse_hcfr_sheet(std::string_view text, const std::string& file);

}  // namespace screenproof
