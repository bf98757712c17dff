#include "src/waveform/probe_simulation.hpp"

namespace screenproof {
namespace {

ProbeCommand judder_probe_command() { return {"judder", {"csv", "wav"}}; }

Result run_simulate_judder_command(const Arguments& arguments) {
  return written_simulation(arguments, simulate_judder(judder_probe_command().simulation(arguments)),
                            "backlight " + text_of(*arguments.path("out")) + " --crossing-time 3");
}

}  // namespace

Command simulate_judder_command() {
  return {.name = "simulate judder",
          .kind = Command::Kind::tool,
          .summary = "Write simulated two-probe recordings of IEC 61747-30-4's moving bars",
          .details =
              "A white and a black bar each cross three screens, at 1/3 screen a second. truth.json gives the judder "
              "number.",
          .example = "screenproof simulate judder --fault judder --out bars",
          .options = judder_probe_command().options(),
          .run = run_simulate_judder_command};
}

}  // namespace screenproof
