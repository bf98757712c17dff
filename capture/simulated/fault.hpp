#pragma once

// What can be wrong with a simulated display, or with the way that it is recorded. Each simulator shows some of these.

#include <span>
#include <string>
#include <string_view>

namespace screenproof {

enum class SimulatedFault {
  none,
  // The display's timing.
  jitter,
  pulldown,
  drops,
  lost_frames,
  tearing,
  judder,
  flicker,
  fixed_rate,
  slow,
  overshoot,
  glitches,
  // Its light.
  dim,
  sag,
  overheats,
  glow,
  narrow_gamut,
  too_bright,
  uneven,
  tinted,
  power_limited,
  drifting,
  // The room, the photo and the probe's recording.
  bright_room,
  moire,
  blur,
  dark,
  bright,
  short_shutter,
  cut_off,
  clipped,
  ac_coupled,
  slow_sampling,
};

// The word that --fault takes and truth.json gives.
std::string_view name_of(SimulatedFault fault);
// Separated by commas.
std::string fault_names(std::span<const SimulatedFault> faults);
// Throws a UsageError that lists `offered` if the name is not among them.
SimulatedFault fault_named(std::string_view name, std::span<const SimulatedFault> offered);

}  // namespace screenproof
