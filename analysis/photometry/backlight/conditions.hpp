#pragma once

// IEC 61747-30-4 clauses 5.3 and 5.4: whether the display was warm and the room dark. The room's reflection is taken to
// be the same at every point and for every pattern, and to be D65 if its colour was not measured.

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/photometry/backlight/quantity.hpp"
#include "analysis/photometry/backlight/warm_up.hpp"

namespace screenproof {

struct IecWarmUp {
  IecInputs inputs;
  std::vector<TimedLuminance> readings;     // In order of time.
  std::optional<double> variation_percent;  // See warm_up_variation_percent().
  std::size_t untimed_readings = 0;
};

IecWarmUp measure_iec_warm_up(const Samples& samples);
void judge_iec_warm_up(const IecWarmUp& measured, BacklightOutcome& outcome);
std::vector<Figure> iec_warm_up_figures(const IecWarmUp& measured);

struct IecDarkRoom {
  IecInputs inputs;
  // Every reading is zero, which is what a good meter shows in a good room. Nothing is divided by it, so it is no
  // fault.
  bool reads_zero = false;
  std::optional<SampleMean> excess;  // The background, if it is known and so bright that it must be subtracted.
};

IecDarkRoom measure_iec_dark_room(const Samples& samples);
Samples without_background(Samples samples, const IecDarkRoom& room);
void judge_iec_dark_room(const IecDarkRoom& measured, BacklightOutcome& outcome);

}  // namespace screenproof
