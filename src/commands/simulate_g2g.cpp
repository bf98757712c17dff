#include "src/waveform/probe_simulation.hpp"

namespace screenproof {
namespace {

ProbeCommand g2g_probe_command() { return {"g2g", {"wav", "csv", "osrtt"}}; }

Result run_simulate_g2g_command(const Arguments& arguments) {
  const SimulatedFiles files = simulate_gray_to_gray(g2g_probe_command().simulation(arguments),
                                                     arguments.number("refresh", 24, 1000).value_or(240));
  return written_simulation(arguments, files, "g2g " + simulated_path(arguments, files.files[0].name));
}

}  // namespace

Command simulate_g2g_command() {
  return {.name = "simulate g2g",
          .kind = Command::Kind::tool,
          .summary = "Write a simulated light-probe recording of the gray-to-gray loop",
          .details = "The transitions come in a random order. truth.json gives the time and overshoot of each.",
          .example = "screenproof simulate g2g --panel oled --fault overshoot --out gray",
          .options =
              g2g_probe_command().options({{"refresh", Option::Kind::text, "HZ", "the refresh rate (default: 240)"},
                                           {"repeats", Option::Kind::text, "N", "of each transition (default: 20)"}}),
          .run = run_simulate_g2g_command};
}

}  // namespace screenproof
