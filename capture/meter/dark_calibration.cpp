#include "capture/meter/dark_calibration.hpp"

#include <fmt/core.h>

#include <string>

namespace screenproof {
namespace {

constexpr int most_requests = 4;                                // Of one kind, before the run gives up.
constexpr Seconds unhurried_placing = std::chrono::minutes(5);  // With more time than this, none is named.
constexpr Seconds quickest_placing{15};                         // With less, nobody could be asked to keep to it.

void calibrate_covered(DarkCalibration& meter, Operator& person, const CalibrationStage& stage) {
  for (int request = 1;; ++request) {
    stage.show_black();
    meter.calibrate();
    stage.show_white();
    if (!meter.sees_light()) return;
    if (request == most_requests) {
      throw DeviceError(
          "the meter sees the screen while it is calibrated, so it would read every black too low. Check its cap, "
          "and run again to carry on");
    }
    person.confirm(
        "The meter saw the screen, so it must be calibrated again. Keep it covered until you are asked to put it "
        "back.");
  }
}

void place_uncovered(DarkCalibration& meter, const CalibrationStage& stage, std::string remark) {
  for (int request = 1;; ++request) {
    stage.have_meter_placed(remark);
    stage.show_white();
    if (meter.sees_light()) return;
    if (request == most_requests) {
      throw DeviceError("the meter sees no light on a white screen. Uncap it, and run again to carry on");
    }
    remark = "It saw no light: take its cap off, or turn its dial to the measuring position.";
  }
}

}  // namespace

void calibrate_in_the_dark(DarkCalibration& meter, Operator& person, const CalibrationStage& stage, Seconds span) {
  for (int request = 1;; ++request) {
    calibrate_covered(meter, person, stage);
    const Seconds allowed = meter.time_left().value_or(span + unhurried_placing) - span;
    const bool hurried = allowed >= quickest_placing && allowed < unhurried_placing;
    std::string remark = "Uncover it first.";
    if (hurried) {
      remark += fmt::format(" Do it within {}, so that the calibration lasts through the test.",
                            time_left_text(allowed - quickest_placing / 3));
    }
    place_uncovered(meter, stage, remark);
    if (!hurried || meter.time_left() >= span || request == most_requests) return;
    person.confirm("The calibration might now run out during the test, so the meter must be calibrated again.");
  }
}

}  // namespace screenproof
