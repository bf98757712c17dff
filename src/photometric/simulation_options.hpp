#pragma once

// What `simulate displayhdr` and `simulate backlight` share.

#include <string_view>
#include <vector>

#include "capture/simulated/photometric_folders.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

// `own`, followed by --out, --fault, --readings and --size.
std::vector<Option> with_simulation_options(std::vector<Option> own, const std::vector<PanelFault>& faults);
PhotometricSimulation photometric_simulation_from(const Arguments& arguments, const std::vector<PanelFault>& faults);
// Says what was written, and the command that analyses it.
Result simulated_folder_result(std::string_view analysis, const Path& folder);

}  // namespace screenproof
