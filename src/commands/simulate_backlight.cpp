#include "src/photometric/simulation_options.hpp"

namespace screenproof {
namespace {

Result run_simulate_backlight_command(const Arguments& arguments) {
  const Path folder = *arguments.path("out");
  simulate_backlight_folder(folder, photometric_simulation_from(arguments, backlight_faults()));
  return simulated_folder_result("backlight", folder);
}

}  // namespace

Command simulate_backlight_command() {
  return {
      .name = "simulate backlight",
      .kind = Command::Kind::tool,
      .summary = "Write the IEC 61747-30-4 measurements of a simulated display",
      .details = "It writes images or readings, waveforms and power logs. truth.json says how the display was built.",
      .example = "screenproof simulate backlight --fault uneven --out iec",
      .options = with_simulation_options({}, backlight_faults()),
      .run = run_simulate_backlight_command};
}

}  // namespace screenproof
