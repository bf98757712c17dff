#pragma once

#include "analysis/photometry/backlight/quantity.hpp"

namespace screenproof {

struct BacklightReport {
  struct Gap {
    std::string id;
    std::string needs;
  };
  Result result;
  std::vector<Gap> not_measured;

  Check& add(const IecQuantity& quantity, Status status, std::optional<double> value, std::string message);
  void add_measured(const IecQuantity& quantity, double value, std::string message = "");
  // True if `inputs` can be used. Otherwise the quantity is reported as invalid, as incomplete or, if nothing of it
  // was measured, as not measured for want of `needs`.
  bool accepts(const IecQuantity& quantity, const IecInputs& inputs, std::string needs);
};

SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_warm_up(const Samples& samples, BacklightReport& report);
SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_dark_room(Samples& samples, BacklightReport& report);
SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_checkerboards(const Samples& samples, BacklightReport& report);
SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_chromaticity(const Samples& samples, BacklightReport& report);
SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_windows(const Samples& samples, BacklightReport& report);
SCREENPROOF_DEPRECATED("use measure_backlight and judge_backlight")
void report_power(const Path& folder, const Samples& samples, BacklightReport& report);

}  // namespace screenproof
