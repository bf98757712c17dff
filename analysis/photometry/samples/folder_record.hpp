#pragma once

// What a folder's result says about the evidence that was left out, and about the meter's correction.

#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/readings/cgats.hpp"

namespace screenproof {

// A warning that counts `entries`, each a file or a row with its reason, and names the first few.
Check left_out_warning(std::string id, const std::vector<std::string>& entries);

// The premise that the correction is applied. `meters` are those that the readings name: one that the correction was
// not made for gives a warning.
void record_meter_correction(const MeterCorrection& correction, const std::vector<std::string>& meters, Result& record);

}  // namespace screenproof
