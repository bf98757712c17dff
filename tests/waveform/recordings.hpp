#pragma once

#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "capture/simulated/probe_scenes.hpp"

namespace screenproof {

inline Waveform recorded(const SimulatedProbe& probe, const LightSource& light, Seconds duration,
                         std::string name = "probe.csv") {
  return {.file = {.path = std::move(name)},
          .sample_rate_hz = probe.sample_rate_hz,
          .samples = record_light(probe, light, duration)};
}

inline Check check_of(const Result& result, std::string_view id) {
  const Check* check = result.find_check(id);
  return check != nullptr ? *check : Check{.message = "no such check"};
}

}  // namespace screenproof
