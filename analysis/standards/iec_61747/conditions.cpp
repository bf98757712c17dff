#include "analysis/standards/iec_61747/conditions.hpp"

#include <array>

#include "analysis/standards/weighting.hpp"

namespace screenproof::iec_2016 {

double temporal_contrast_sensitivity(double hz) {
  constexpr std::array<Point, 17> percent{{{1.6, 17.8},
                                           {2.7, 17.9},
                                           {4, 32.9},
                                           {5.1, 45.3},
                                           {6.8, 50.3},
                                           {8.8, 72.5},
                                           {10.7, 96.7},
                                           {12.7, 101.5},
                                           {16.2, 91.3},
                                           {19.8, 78.8},
                                           {24, 59.8},
                                           {28, 29.9},
                                           {32, 23},
                                           {40, 5.89},
                                           {54, 1.23},
                                           {64, 0.79},
                                           {75, 0.60}}};
  return weight_at(percent, hz) / 100;
}

}  // namespace screenproof::iec_2016
