#include "src/waveform/probe_simulation.hpp"

namespace screenproof {
namespace {

ProbeCommand evidence_probe_command() { return {"evidence", {"wav", "csv"}}; }

Result run_simulate_evidence_command(const Arguments& arguments) {
  return written_simulation(
      arguments, simulate_evidence(evidence_probe_command().simulation(arguments), simulated_range(arguments)),
      "assess " + text_of(*arguments.path("out")), "evidence-truth.json");
}

}  // namespace

Command simulate_evidence_command() {
  return {.name = "simulate evidence",
          .kind = Command::Kind::tool,
          .summary = "Write a simulated display's recordings, EDID and declarations",
          .details =
              "With the photos that `simulate photos` writes to the same folder, this is all that `assess` needs. "
              "Without a fault, the display earns every Adaptive-Sync logo that its range allows.",
          .example = "screenproof simulate evidence --fault overshoot --out display",
          .options = evidence_probe_command().options(simulated_range_options()),
          .run = run_simulate_evidence_command};
}

}  // namespace screenproof
