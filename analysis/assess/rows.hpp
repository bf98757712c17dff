#pragma once

// A logo's mandates, each with what the evidence says about it.

#include <optional>
#include <string>
#include <vector>

#include "analysis/assess/evidence.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

MandateOutcome outcome_of(Status status);
Status status_of(MandateOutcome outcome);

// The worst of the checks decides the row and words it. The first check gives its value.
void decide_by(MandateRow& row, const std::vector<Check>& checks);
// A result that is an error is to be retaken.
std::vector<Check> checks_of(const Result& result);

struct AdaptiveSyncClaim {
  AdaptiveSyncLogo logo;
  int max_hz = 0;  // The number on the logo, or the least that it needs.
};
// The range that the claim is about.
std::optional<RefreshRange> range_for(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim);
// Tables 2-1 and 2-3, clauses 3.11 and 10, and the declarations.
MandateRows adaptive_sync_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim);
MandateRows displayhdr_rows(const DisplayEvidence& evidence);

// A fixed period that is too short for a frame is a backlight's, and says nothing about frames.
bool shows_only_backlight(const FramePeriods& frames, const std::optional<RefreshRange>& range);

// The parts of adaptive_sync_rows().
MandateRows photo_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range);
MandateRows variable_refresh_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range);
MandateRows declared_adaptive_sync_rows(const DisplayEvidence& evidence);

}  // namespace screenproof
