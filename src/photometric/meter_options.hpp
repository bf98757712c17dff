#pragma once

// --meter, and the options that say how to reach each kind.

#include <memory>
#include <string>
#include <vector>

#include "capture/meter/light_meter.hpp"
#include "capture/simulated/simulated_panel.hpp"
#include "src/devices/bench.hpp"

namespace screenproof {

// --meter and --command.
std::vector<Option> meter_options();

// Whether any option names or implies a meter.
bool names_a_meter(const Arguments& arguments);

// "simulated", or a value of --meter. Throws a UsageError unless the options describe exactly one.
std::string meter_kind(const Arguments& arguments);

// With --simulate, it looks at `panel`.
std::unique_ptr<LightMeter> open_meter(const Arguments& arguments, Bench& bench, const SimulatedPanel& panel);

}  // namespace screenproof
