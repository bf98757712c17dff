#include "capture/simulated/fault.hpp"

#include <fmt/core.h>

#include <map>
#include <vector>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {

std::string_view name_of(SimulatedFault fault) {
  static const std::map<SimulatedFault, std::string_view> names{
      {SimulatedFault::none, "none"},
      {SimulatedFault::jitter, "jitter"},
      {SimulatedFault::pulldown, "pulldown"},
      {SimulatedFault::drops, "drops"},
      {SimulatedFault::lost_frames, "lost-frames"},
      {SimulatedFault::tearing, "tearing"},
      {SimulatedFault::judder, "judder"},
      {SimulatedFault::flicker, "flicker"},
      {SimulatedFault::fixed_rate, "fixed-rate"},
      {SimulatedFault::slow, "slow"},
      {SimulatedFault::overshoot, "overshoot"},
      {SimulatedFault::glitches, "glitches"},
      {SimulatedFault::dim, "dim"},
      {SimulatedFault::sag, "sag"},
      {SimulatedFault::overheats, "overheats"},
      {SimulatedFault::glow, "glow"},
      {SimulatedFault::narrow_gamut, "narrow-gamut"},
      {SimulatedFault::too_bright, "too-bright"},
      {SimulatedFault::uneven, "uneven"},
      {SimulatedFault::tinted, "tinted"},
      {SimulatedFault::power_limited, "power-limited"},
      {SimulatedFault::drifting, "drifting"},
      {SimulatedFault::bright_room, "bright-room"},
      {SimulatedFault::moire, "moire"},
      {SimulatedFault::blur, "blur"},
      {SimulatedFault::dark, "dark"},
      {SimulatedFault::bright, "bright"},
      {SimulatedFault::short_shutter, "short-shutter"},
      {SimulatedFault::cut_off, "cut-off"},
      {SimulatedFault::clipped, "clipped"},
      {SimulatedFault::ac_coupled, "ac-coupled"},
      {SimulatedFault::slow_sampling, "slow-sampling"},
  };
  return names.at(fault);
}

std::string fault_names(std::span<const SimulatedFault> faults) {
  std::vector<std::string> names;
  for (const SimulatedFault fault : faults) names.emplace_back(name_of(fault));
  return join(names, ", ");
}

SimulatedFault fault_named(std::string_view name, std::span<const SimulatedFault> offered) {
  for (const SimulatedFault fault : offered) {
    if (name_of(fault) == name) return fault;
  }
  throw UsageError(fmt::format("--fault must be one of {}, not \"{}\"", fault_names(offered), name));
}

}  // namespace screenproof
