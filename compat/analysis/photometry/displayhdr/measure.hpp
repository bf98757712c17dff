#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<HdrMeasurements>
    : MemberList<&HdrMeasurements::findings, &HdrMeasurements::untimed, &HdrMeasurements::corner_black_readings,
                 &HdrMeasurements::checker_black_readings, &HdrMeasurements::mean_white_patch> {};

SCREENPROOF_DEPRECATED("use measure_white_tests")
inline void measure_whites(const Samples& samples, HdrMeasurements& measured) {
  measure_white_tests(samples, displayhdr_revision().method, measured);
}

SCREENPROOF_DEPRECATED("use measure_black_tests")
inline void measure_blacks(const Samples& samples, std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  measure_black_tests(samples, displayhdr_revision().method, diagonal_inches, measured);
}

}  // namespace screenproof
