#pragma once

// The DisplayHDR CTS's verdict on a folder of images and readings.

#include <optional>
#include <string>

#include "analysis/photometry/displayhdr/evidence.hpp"
#include "analysis/photometry/samples/measurement_folder.hpp"

namespace screenproof {

struct DisplayHdrOptions {
  std::string revision{default_displayhdr_revision};
  std::optional<std::string> tier;  // Without it, the highest that is met; failing that, the lowest.
  InstrumentOptions instrument;
  HdrEvidenceOptions evidence;
};

Result analyse_displayhdr(const Path& folder, const DisplayHdrOptions& options = {});

}  // namespace screenproof
