#include "src/waveform/probe_simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr int usual_min_hz = 48;
constexpr int usual_max_hz = 144;

std::vector<std::string> panels() { return {"lcd", "pwm", "oled"}; }

std::string one_of(const Arguments& arguments, std::string_view name, const std::vector<std::string>& choices,
                   const std::string& otherwise) {
  const std::optional<std::string> given = arguments.text(name);
  if (given && std::find(choices.begin(), choices.end(), *given) == choices.end()) {
    throw UsageError(fmt::format("--{} must be one of {}, not \"{}\"", name, join(choices, ", "), *given));
  }
  return given.value_or(otherwise);
}

}  // namespace

std::vector<Option> ProbeCommand::options(std::vector<Option> own) const {
  own.insert(own.end(), {{"out", Option::Kind::path, "FOLDER", "where to write; no file is ever replaced", true},
                         {"fault", Option::Kind::text, "NAME", fault_names(probe_faults(test))},
                         {"panel", Option::Kind::text, "KIND", join(panels(), ", ") + " (default: lcd)"},
                         {"format", Option::Kind::text, "KIND",
                          fmt::format("{} (default: {})", join(formats, ", "), formats.at(0))},
                         {"sample-rate", Option::Kind::text, "HZ", "of the recorder"},
                         {"seed", Option::Kind::text, "N", "for another display and other noise"}});
  return own;
}

ProbeSimulation ProbeCommand::simulation(const Arguments& arguments) const {
  SimulatedFault fault = SimulatedFault::none;
  if (const auto name = arguments.text("fault")) fault = fault_named(*name, probe_faults(test));
  return {.fault = fault,
          .panel = one_of(arguments, "panel", panels(), "lcd"),
          .format = one_of(arguments, "format", formats, formats.at(0)),
          .sample_rate_hz = arguments.integer("sample-rate", 50, 1'000'000),
          .repeats = static_cast<std::size_t>(arguments.integer("repeats", 1, 100).value_or(20)),
          .seed = static_cast<unsigned>(arguments.integer("seed", 0, 1'000'000'000).value_or(1))};
}

std::vector<Option> simulated_range_options() {
  return {{"min-rate", Option::Kind::text, "HZ",
           fmt::format("the display's lowest refresh rate (default: {})", usual_min_hz)},
          {"max-rate", Option::Kind::text, "HZ", fmt::format("and its highest (default: {})", usual_max_hz)}};
}

RefreshRange simulated_range(const Arguments& arguments) {
  const RefreshRange range{arguments.integer("min-rate", 20, 255).value_or(usual_min_hz),
                           arguments.integer("max-rate", 30, 1000).value_or(usual_max_hz),
                           RefreshRange::Source::adaptive_sync_block};
  if (range.min_hz >= range.max_hz) throw UsageError("--min-rate must be below --max-rate");
  return range;
}

std::string simulated_path(const Arguments& arguments, const std::string& name) {
  return text_of(*arguments.path("out") / name);
}

Result written_simulation(const Arguments& arguments, SimulatedFiles simulated, const std::string& next_step,
                          std::string_view truth_name) {
  const Path folder = *arguments.path("out");
  simulated.truth.set("fault", arguments.text("fault"));
  write_simulated_files(folder, simulated, truth_name);
  const std::size_t files = simulated.files.size() + 1;
  return {.test = "simulate",
          .title = fmt::format("Wrote {} to {}", counted(files, "file"), text_of(folder)),
          .message = "Analyse them with: screenproof " + next_step,
          .simulated = true,
          .fields = Value::Object{{"folder", text_of(folder)}, {"files", files}}};
}

}  // namespace screenproof
