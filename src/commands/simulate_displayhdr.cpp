#include "src/photometric/simulation_options.hpp"

namespace screenproof {
namespace {

Result run_simulate_displayhdr_command(const Arguments& arguments) {
  const Path folder = *arguments.path("out");
  simulate_displayhdr_folder(folder, displayhdr_revision().tier(arguments.text("tier").value_or("600")),
                             photometric_simulation_from(arguments, displayhdr_faults()));
  return simulated_folder_result("displayhdr", folder);
}

}  // namespace

Command simulate_displayhdr_command() {
  return {
      .name = "simulate displayhdr",
      .kind = Command::Kind::tool,
      .summary = "Write the DisplayHDR measurements of a simulated display",
      .details =
          "The display meets its tier with a tenth to spare, unless it has a fault. truth.json says how it was built.",
      .example = "screenproof simulate displayhdr --tier 1000 --fault sag --out hdr",
      .options = with_simulation_options(
          {{"tier", Option::Kind::text, "TIER", "the tier that it is built to, such as true-black-400; default 600"}},
          displayhdr_faults()),
      .run = run_simulate_displayhdr_command};
}

}  // namespace screenproof
