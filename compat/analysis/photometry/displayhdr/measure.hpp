#pragma once

namespace screenproof {

[[deprecated("give the method")]] inline void measure_whites(const Samples& samples, HdrMeasurements& measured) {
  measure_whites(samples, displayhdr_revision().method, measured);
}

[[deprecated("give the method")]] inline void measure_blacks(const Samples& samples,
                                                             std::optional<double> diagonal_inches,
                                                             HdrMeasurements& measured) {
  measure_blacks(samples, displayhdr_revision().method, diagonal_inches, measured);
}

}  // namespace screenproof
