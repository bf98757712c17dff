#pragma once

// All that is known about one jitter pair, and the checks and premises that follow from it.

#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/jitter/jitter.hpp"
#include "analysis/photo/jitter/measurement.hpp"
#include "analysis/photo/jitter/set_brightness.hpp"

namespace screenproof {

struct PairEvidence {
  PhotoPair photos;
  std::optional<JitterMeasurement> measurement;  // Nothing unless the screen was found in both.
  std::optional<Check> flat;                     // Whether the flat photo serves, if there is one.
  std::size_t reference_photos = 0;              // Of other rates of its set.
  RateByBrightness brightness;
  std::optional<VideoRate> also_filed_under;  // Another rate of its set that has one of its exposures.
};

// Nothing without a measurement.
std::optional<GrayLevel> gray_level_of(const PairEvidence& evidence);
// Table 9-2's, for the gray level.
int delta_limit_of(const PairEvidence& evidence, const VideoRate& rate);

// Whether the photos can be trusted. The checks that judge the display are not among them.
std::vector<Check> evidence_checks(const PairEvidence& evidence, const JitterOptions& options);

// `checks` are all of the result's.
std::vector<Premise> jitter_premises(const PairEvidence& evidence, std::span<const Check> checks,
                                     const JitterOptions& options);

// The flat's file is left for the caller to record.
JitterOutcome judge_jitter_evidence(const PairEvidence& evidence, const JitterOptions& options);

}  // namespace screenproof
