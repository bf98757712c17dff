#include <fmt/core.h>

#include "capture/simulated/calibration_bench.hpp"
#include "src/cli/command.hpp"

namespace screenproof {
namespace {

Result run_simulate_calibration_command(const Arguments& arguments) {
  MeasuringCamera camera;
  camera.serial_number = arguments.text("serial").value_or(camera.serial_number);
  camera.stray_light = arguments.number("stray-light", 0, 10).value_or(100 * camera.stray_light) / 100;
  const Path folder = *arguments.path("out");
  simulate_calibration_folder(folder, camera);
  return {.test = "simulate calibration",
          .title = "Simulated calibration photos",
          .message = fmt::format("Wrote {0}. Try:\n"
                                 "  screenproof calibrate {0} --out my-camera\n"
                                 "  screenproof inspect {0}/display/patch-red.dng --profile my-camera",
                                 text_of(folder)),
          .simulated = true,
          .fields = Value::Object{{"folder", text_of(folder)}}};
}

}  // namespace

Command simulate_calibration_command() {
  return {.name = "simulate calibration",
          .kind = Command::Kind::tool,
          .summary = "Write the photos and readings that `calibrate` needs, from a simulated camera",
          .details = "The subfolder `display` holds photos of other patterns, and truth.json their true light.",
          .example = "screenproof simulate calibration --out calibration-photos",
          .options = {{.name = "out",
                       .kind = Option::Kind::path,
                       .value_name = "FOLDER",
                       .help = "a new or empty folder",
                       .required = true},
                      {"serial", Option::Kind::text, "TEXT", "the camera's serial number (default 0001)"},
                      {"stray-light", Option::Kind::text, "PERCENT", "the lens's stray light (default 0.2)"}},
          .run = run_simulate_calibration_command};
}

}  // namespace screenproof
