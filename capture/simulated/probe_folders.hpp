#pragma once

// The files that `simulate` writes for the light-probe tests.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/value.hpp"
#include "analysis/io/edid/edid.hpp"
#include "capture/simulated/fault.hpp"

namespace screenproof {

struct SimulatedFiles {
  struct File {
    std::string name;  // Within the folder.
    std::string bytes;
  };
  std::vector<File> files;
  Value truth;
};

struct ProbeSimulation {
  SimulatedFault fault = SimulatedFault::none;
  std::string panel = "lcd";   // Or "pwm" or "oled".
  std::string format = "csv";  // Or "wav"; "osrtt" for gray-to-gray; "frames" for rise time.
  std::optional<double> sample_rate_hz;
  std::size_t repeats = 20;  // Of each gray-to-gray transition.
  unsigned seed = 1;
};

// The faults of the display that each test can show, and then those of the recording.
std::vector<SimulatedFault> probe_faults(std::string_view test);

// `pattern` is a flicker pattern's name without "flicker-": "24", "min", "zigzag" and so on.
SimulatedFiles simulate_flicker(const ProbeSimulation& simulation, const std::string& pattern,
                                const RefreshRange& range);
SimulatedFiles simulate_gray_to_gray(const ProbeSimulation& simulation, double refresh_hz);
SimulatedFiles simulate_rise_time(const ProbeSimulation& simulation);
SimulatedFiles simulate_judder(const ProbeSimulation& simulation);
// All that an Adaptive-Sync logo needs besides photos, laid out as `assess` reads it.
SimulatedFiles simulate_evidence(const ProbeSimulation& simulation, const RefreshRange& range);

// Writes nothing if any of the files exists.
void write_simulated_files(const Path& folder, const SimulatedFiles& simulated, std::string_view truth_name);

}  // namespace screenproof
