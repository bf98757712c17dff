#pragma once

#include <random>

#include "analysis/core/light_map.hpp"
#include "capture/meter/light_meter.hpp"
#include "capture/simulated/simulated_display.hpp"
#include "capture/simulated/simulated_panel.hpp"

namespace screenproof {

// What an imaging colourimeter sees of a 16:9 screen, from a little to one side and not quite level.
LightMap simulated_map(const PanelLight& light, PixelSize size, bool in_colour, std::mt19937& random);

// Looks at `display` as if it were `panel`. Its noise is the same in every run.
class SimulatedMeter final : public LightMeter {
 public:
  // With `map_size` it is an imaging colourimeter; without, a probe on a stage.
  SimulatedMeter(const SimulatedPanel& panel, const SimulatedDisplay& display, Clock& clock,
                 std::optional<PixelSize> map_size = std::nullopt)
      : panel_(panel), display_(display), clock_(clock), map_size_(map_size) {}

  MeterAnswer measure(const MeterRequest& request) override;
  bool follows_requests() const override { return true; }

 private:
  SimulatedPanel panel_;
  const SimulatedDisplay& display_;
  Clock& clock_;
  std::optional<PixelSize> map_size_;
  std::mt19937 random_{1};
};

}  // namespace screenproof
