#pragma once

// The calibration that some meters need in the dark, and need again after a while.
//
// A meter takes whatever it faces for black. Calibrated on the screen it reads every black too low, and left under
// its cap it reads them all as zero. Either would pass a bad display, so neither is left to the operator's word: a
// white screen must read dark straight after the calibration, and bright once the meter is back.

#include <functional>
#include <optional>
#include <string_view>

#include "capture/operator.hpp"

namespace screenproof {

// The meter cannot go on until someone has seen to it, so a timed series must start again.
class MeterNeedsOperator : public DeviceError {
 public:
  using DeviceError::DeviceError;
};

class DarkCalibration {
 public:
  virtual ~DarkCalibration() = default;

  // How long the meter is sure not to ask for a calibration; zero if it is asking. Nothing if it has never asked.
  // It asks only after a reading, so the last reading of a series may come a little later than this.
  virtual std::optional<Seconds> time_left() = 0;
  // Passes the meter's own instructions on. Throws a DeviceError if nobody is there to follow them.
  virtual void calibrate() = 0;
  // Takes a reading.
  virtual bool sees_light() = 0;
};

struct CalibrationStage {
  std::function<void()> show_black;
  std::function<void()> show_white;  // Over the whole screen. Returns once it has settled.
  // Has the operator put the meter in its place. The argument is to follow that instruction.
  std::function<void(std::string_view)> have_meter_placed;
};

// Ends with the meter in its place, and with a calibration that lasts for `span`, if any can.
void calibrate_in_the_dark(DarkCalibration& meter, Operator& person, const CalibrationStage& stage, Seconds span);

}  // namespace screenproof
