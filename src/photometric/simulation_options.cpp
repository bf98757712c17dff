#include "src/photometric/simulation_options.hpp"

#include <fmt/core.h>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {

std::vector<Option> with_simulation_options(std::vector<Option> own, const std::vector<PanelFault>& faults) {
  own.insert(own.end(), {{"out", Option::Kind::path, "FOLDER", "a new or empty folder", true},
                         {"fault", Option::Kind::text, "NAME", fault_names(kinds_of(faults))},
                         {"readings", Option::Kind::flag, "", "write a spot meter's readings instead of images"},
                         {"size", Option::Kind::text, "WxH", "of the images; default 240x160"}});
  return own;
}

PhotometricSimulation photometric_simulation_from(const Arguments& arguments, const std::vector<PanelFault>& faults) {
  constexpr PixelSize usual{240, 160};
  constexpr int longest_side = 4096;
  const PixelSize size = arguments.size("size").value_or(usual);
  if (arguments.has("readings") && arguments.has("size")) throw UsageError("--size is for images, not for --readings");
  if (size.width < usual.width || size.width > longest_side || size.height > longest_side ||
      size.width > 2 * size.height) {
    throw UsageError(
        fmt::format("--size must be from {} to {} wide, and at least half as high", usual.width, longest_side));
  }
  PhotometricSimulation simulation;
  if (const auto name = arguments.text("fault")) simulation.fault = fault_named(*name, kinds_of(faults));
  if (!arguments.has("readings")) simulation.map_size = size;
  return simulation;
}

Result simulated_folder_result(std::string_view analysis, const Path& folder) {
  const std::size_t files = list_files(folder, false).size();
  return {.test = "simulate",
          .title = fmt::format("Wrote {} to {}", counted(files, "file"), text_of(folder)),
          .message = fmt::format("Analyse them with: screenproof {} {}", analysis, text_of(folder)),
          .simulated = true,
          .fields = Value::Object{{"folder", text_of(folder)}, {"files", files}}};
}

}  // namespace screenproof
