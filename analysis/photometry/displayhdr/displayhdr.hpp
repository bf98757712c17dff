#pragma once

// The DisplayHDR CTS's verdict on a folder of images and readings.
//
// The folder is measured once, without regard to a tier, and the same findings are then judged against every tier of
// the revision. A file's name is taken to say which pattern it shows, unless its picture or its levels contradict it.

#include <optional>
#include <string>
#include <vector>

#include "analysis/photometry/displayhdr/evidence.hpp"
#include "analysis/photometry/displayhdr/tier_outcome.hpp"
#include "analysis/photometry/samples/measurement_folder.hpp"

namespace screenproof {

struct DisplayHdrOptions {
  std::string revision{default_displayhdr_revision};
  std::optional<std::string> tier;  // Without it, the highest that is met; failing that, the lowest.
  InstrumentOptions instrument;
  HdrEvidenceOptions evidence;
};

struct DisplayHdrMeasurement {
  const DisplayHdrRevision* revision = nullptr;  // Whose method the readings were held to.
  HdrEvidence evidence;                          // The rise time, the EDID and the declarations.
  FolderMeasurements folder;
  HdrMeasurements light;
};

// The tiers point into the measurement's revision.
struct DisplayHdrOutcome {
  const DisplayHdrTier* tier = nullptr;          // The one that `checks` are for; never null.
  const DisplayHdrTier* highest_tier = nullptr;  // The highest that is met, if any is.
  const DisplayHdrTier* next_tier = nullptr;     // The one above it; if none is met, the lowest.
  std::vector<Check> checks;                     // With the warnings about timing and the instrument.
  std::vector<TierOutcome> tiers;                // Every tier, in the revision's order.
  // The ids of those `checks` whose readings lack the times to show that they kept the standard's schedule. They are
  // judged on their values, so a pass among them is not yet a met mandate.
  std::vector<std::string> untimed_checks;
  std::vector<Premise> premises;
};

// Throws a UsageError for an unknown revision or tier, and an InputError for a folder that cannot be read.
DisplayHdrMeasurement measure_displayhdr_folder(const Path& folder, const DisplayHdrOptions& options = {});
// `tier` is as in DisplayHdrOptions.
DisplayHdrOutcome judge_displayhdr(const DisplayHdrMeasurement& measured,
                                   const std::optional<std::string>& tier = std::nullopt);
Result displayhdr_result(const DisplayHdrMeasurement& measured, const DisplayHdrOutcome& outcome);

// The three steps in one.
Result displayhdr_result(const Path& folder, const DisplayHdrOptions& options = {});

}  // namespace screenproof
