#pragma once

// Whether the recordings are of the standard's pattern: its holds (clause 7.5.1.2) and its rate (clause 7.3).

#include <vector>

#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {

// `edges` gives the half-way moment of each step. Sets `usual_hold`, `hold_doubt`, `whole_holds`, `short_holds`, and
// each transition's `too_soon`.
void measure_gray_holds(const std::vector<GrayStep>& steps, const std::vector<Seconds>& edges, GrayToGray& measured);

// Each says what is wrong and how to retake it, or nothing.
std::string gray_hold_problem(const GrayToGray& measured);
std::string gray_refresh_problem(const GrayToGray& measured, const GrayToGrayOptions& options);

std::vector<Premise> gray_pattern_premises(const GrayToGray& measured, const GrayToGrayOptions& options);

}  // namespace screenproof
