#include <cmath>

#include "analysis/photometry/backlight/backlight.hpp"
#include "calibration/apply.hpp"
#include "calibration/calibrate.hpp"
#include "calibration/profile_file.hpp"
#include "capture/meter/meters.hpp"
#include "capture/photometric/sequences.hpp"
#include "capture/simulated/calibration_bench.hpp"
#include "capture/simulated/simulated_camera.hpp"
#include "capture/simulated/simulated_meter.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

// From the calibration photos to the result, through the tether's interface and real DNG files.
TEST(CameraPhotometry, ACalibratedCameraAgreesWithASpotMeterOverAWholeRun) {
  const ScratchFolder folder;
  const MeasuringCamera body{.size = {360, 240}, .stray_light = 0.0005};
  write_calibration_photos(folder / "calibration", body);
  const Profile profile = calibrate(folder / "calibration", Seconds(0)).profile.value();
  const InstrumentOptions instrument{.camera = camera_loader(folder.write("profile.json", profile_text(profile)))};

  const SimulatedPanel panel{.edge_loss = 0.2};
  InjectedClock clock;
  ScriptedOperator person;
  SimulatedDisplay display(clock);
  SimulatedCamera camera(clock, [&](const SimulatedExposure& exposure) {
    const PanelLight light(panel, display.pattern(), exposure.start - display.shown_since());
    // This camera's shutter has whole stops only.
    const Seconds whole_stop(std::exp2(std::round(std::log2(exposure.duration.count()))));
    return measuring_photo(body, [&](Point at) { return light.at(at); },
                           {.exposure = whole_stop, .seed = exposure.number});
  });
  run_backlight_sequence({clock, person, display, *camera_meter(camera, person, clock), instrument}, folder / "camera");
  SimulatedMeter probe(panel, display, clock);
  run_backlight_sequence({clock, person, display, probe}, folder / "probe");

  const Result photos = backlight_result(folder / "camera", {.instrument = instrument});
  const Result spots = backlight_result(folder / "probe");
  const auto expect_close = [&](const char* id, double tolerance) {
    EXPECT_NEAR(check_of(photos, id).value.value_or(-1), *check_of(spots, id).value, tolerance)
        << id << " " << outcome_of(photos, id);
  };
  expect_close("luminance-white", 0.02 * panel.sdr_white);
  expect_close("lnu-white-5x5", 0.01);
  expect_close("white-x", 0.003);
  expect_close("gamut-area", 1);
  expect_close("luminance-stability", 1);
  EXPECT_TRUE(photos.fields["profile"].is_object());
  // The lens's stray light is as bright as these blacks.
  EXPECT_THAT(outcome_of(photos, "contrast-ratio"), testing::StartsWith("warn: above"));
  EXPECT_LT(check_of(photos, "contrast-ratio").value, check_of(spots, "contrast-ratio").value);
}

}  // namespace
}  // namespace screenproof
