#include "src/waveform/probe_simulation.hpp"

namespace screenproof {
namespace {

ProbeCommand risetime_probe_command() { return {"risetime", {"csv", "wav", "frames"}}; }

Result run_simulate_risetime_command(const Arguments& arguments) {
  const ProbeSimulation simulation = risetime_probe_command().simulation(arguments);
  const SimulatedFiles files = simulate_rise_time(simulation);
  return written_simulation(
      arguments, files,
      "risetime " + simulated_path(arguments, simulation.format == "frames" ? "frames" : files.files[0].name));
}

}  // namespace

Command simulate_risetime_command() {
  return {.name = "simulate risetime",
          .kind = Command::Kind::tool,
          .summary = "Write a simulated recording of DisplayHDR's rise-time pattern",
          .details = "It is a light probe's recording, or the frames of a video. truth.json gives the five rise times.",
          .example = "screenproof simulate risetime --fault slow --out rise",
          .options = risetime_probe_command().options(),
          .run = run_simulate_risetime_command};
}

}  // namespace screenproof
