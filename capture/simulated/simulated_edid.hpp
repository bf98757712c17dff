#pragma once

#include <optional>
#include <string>

#include "analysis/core/colour.hpp"
#include "analysis/io/edid/edid.hpp"

namespace screenproof {

struct SimulatedIdentity {
  struct Hdr {
    double max_luminance = 600;  // In cd/m2. Rounded up to the next value that CTA-861 can hold.
    double max_frame_average_luminance = 350;
    double min_luminance = 0.05;
  };
  PixelSize resolution{2560, 1440};
  ScreenSize size{597, 336};
  Primaries primaries = bt709_primaries;
  std::optional<RefreshRange> adaptive_sync;
  std::optional<Hdr> hdr;
};

// A binary EDID whose name is "Simulated", with a CTA extension for HDR and a DisplayID one for Adaptive-Sync.
std::string simulated_edid(const SimulatedIdentity& identity);

}  // namespace screenproof
