#pragma once

// The folders that the guided runs write, made on the simulated bench. Each refuses a folder that is not empty.

#include <optional>

#include "analysis/io/file.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "capture/simulated/simulated_panel.hpp"

namespace screenproof {

struct PhotometricSimulation {
  SimulatedFault fault = SimulatedFault::none;  // Or one of displayhdr_faults() or backlight_faults().
  std::optional<PixelSize> map_size;            // Without it, spot readings.
};

void simulate_displayhdr_folder(const Path& folder, const DisplayHdrTier& tier,
                                const PhotometricSimulation& simulation);
void simulate_backlight_folder(const Path& folder, const PhotometricSimulation& simulation);

// What the panel's EDID says.
DeclaredDisplay declared_by(const SimulatedPanel& panel);
// The panel's EDID, rise-time recording and declarations, for those that `folder` does not have yet.
void add_simulated_hdr_evidence(const Path& folder, const SimulatedPanel& panel);

}  // namespace screenproof
