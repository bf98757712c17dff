#include "src/waveform/probe_simulation.hpp"

namespace screenproof {
namespace {

ProbeCommand flicker_probe_command() { return {"flicker", {"csv", "wav"}}; }

Result run_simulate_flicker_command(const Arguments& arguments) {
  const SimulatedFiles files = simulate_flicker(flicker_probe_command().simulation(arguments),
                                                arguments.text("pattern").value_or("24"), simulated_range(arguments));
  return written_simulation(arguments, files, "flicker " + simulated_path(arguments, files.files[0].name));
}

}  // namespace

Command simulate_flicker_command() {
  std::vector<Option> own = simulated_range_options();
  own.push_back(
      {"pattern", Option::Kind::text, "NAME", "a video rate, min, zigzag, square, sine or random (default: 24)"});
  return {.name = "simulate flicker",
          .kind = Command::Kind::tool,
          .summary = "Write a simulated light-probe recording of a flicker pattern",
          .details =
              "The display is quiet unless it has a fault. truth.json gives its flicker where that is one steady tone.",
          .example = "screenproof simulate flicker --pattern sine --fault flicker --out sweep",
          .options = flicker_probe_command().options(std::move(own)),
          .run = run_simulate_flicker_command};
}

}  // namespace screenproof
