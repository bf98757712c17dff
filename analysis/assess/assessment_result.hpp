#pragma once

// The logos' rows as checks, tables and JSON.

#include <vector>

#include "analysis/assess/assessment.hpp"
#include "analysis/assess/evidence.hpp"

namespace screenproof {

// The tests' results move from the evidence into its parts.
Result assessment_result(const std::vector<LogoOutcome>& logos, DisplayEvidence evidence);

}  // namespace screenproof
