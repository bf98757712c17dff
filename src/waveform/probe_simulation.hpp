#pragma once

// What the commands that simulate a light probe's recordings share.

#include <string>
#include <vector>

#include "capture/simulated/probe_folders.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

struct ProbeCommand {
  std::string test;
  std::vector<std::string> formats;  // The first is the default.

  // `own`, followed by --out, --fault, --panel, --format, --sample-rate and --seed.
  std::vector<Option> options(std::vector<Option> own = {}) const;
  ProbeSimulation simulation(const Arguments& arguments) const;
};

// --min-rate and --max-rate.
std::vector<Option> simulated_range_options();
RefreshRange simulated_range(const Arguments& arguments);

// Writes the files into --out. `next_step` is a command line that analyses them.
Result written_simulation(const Arguments& arguments, SimulatedFiles simulated, const std::string& next_step,
                          std::string_view truth_name = "truth.json");
// The path of a file within --out, for such a command line.
std::string simulated_path(const Arguments& arguments, const std::string& name);

}  // namespace screenproof
