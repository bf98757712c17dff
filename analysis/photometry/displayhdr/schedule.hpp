#pragma once

// Whether the times of the readings agree with the schedules of clauses 5.1 and 9.2.
//
// Each function gives the first fault, with its remedy, or nothing. A reading without a time is taken to have been made
// whenever suits the schedule best, so a fault is one that the times which are given prove.

#include <string>
#include <vector>

#include "analysis/photometry/displayhdr/measure.hpp"

namespace screenproof {

// The latest that the last reading of a long series may be.
Seconds end_of_series(const DisplayHdrMethod& method);

// `series` is not empty, and in the order of its rows. `all` are the folder's samples.
std::string series_fault(const Samples& series, const Samples& all, const DisplayHdrMethod& method,
                         HdrMeasurements& measured);
// Whether the readings that have times fill the schedule by themselves.
bool times_prove_series(const Samples& series, const DisplayHdrMethod& method);

std::string flash_fault(const Samples& flashes, const DisplayHdrMethod& method);

// Of a gray that the session's clock puts after a brighter one, or before a darker.
std::string gray_order_fault(const Samples& all, int code, const std::vector<int>& rising_codes);

}  // namespace screenproof
