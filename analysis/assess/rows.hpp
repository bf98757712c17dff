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
// A result that is an error is to be retaken. Where one passes on a premise that does not hold, that premise's check
// does not.
std::vector<Check> checks_of(const Result& result);
// `others` are the same rows by a second candidate. Each that is failed or to be retaken replaces a better one.
void count_also(MandateRows& rows, const MandateRows& others, const InputFile& candidate);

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

// The test `flicker`, with each recording held to the frame rates of the range.
Result judge_flicker_at(const std::vector<FlickerMeasurement>& recordings, const std::optional<RefreshRange>& range);
// Clause 3.4.2: it has a warm-up and a gray-to-gray pattern of its own.
bool is_high_luminance_display(const DisplayEvidence& evidence);
// Those that were judged, but are of no rate that the tested range asks for.
std::vector<SetAside> photos_of_no_mandate(const DisplayEvidence& evidence);

// The parts of adaptive_sync_rows().
MandateRows range_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim, bool was_seen_to_vary);
MandateRows photo_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range);
// In SDR mode, and then in HDR mode.
MandateRows variable_refresh_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range);
MandateRows declared_adaptive_sync_rows(const DisplayEvidence& evidence);

}  // namespace screenproof
