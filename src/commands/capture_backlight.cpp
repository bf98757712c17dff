#include "capture/photometric/sequences.hpp"
#include "src/photometric/guided_run.hpp"

namespace screenproof {
namespace {

Result run_capture_backlight_command(const Arguments& arguments) {
  {
    PhotometricDevices devices(arguments, SimulatedPanel{});
    run_backlight_sequence(devices.parts(), *arguments.path("out"));
  }
  return judge_run_folder("backlight", arguments);
}

}  // namespace

Command capture_backlight_command() {
  return {.name = "capture backlight",
          .kind = Command::Kind::guided_run,
          .summary = "Show IEC 61747-30-4's patterns, measure them and report",
          .details =
              "It measures the dark room, the warm-up, the full screens at every signal level, the ten windows "
              "and the checkerboards, in about 25 minutes. Each reading is saved as it is taken: after an "
              "interruption, the same command carries on from the start of the test that it was in.",
          .example = "screenproof capture backlight --meter spotread --out iec",
          .options = with_photometric_run_options({}),
          .run = run_capture_backlight_command};
}

}  // namespace screenproof
