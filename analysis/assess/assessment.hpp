#pragma once

#include <optional>
#include <string>

#include "analysis/assess/evidence.hpp"

namespace screenproof {

// The test `assess`. `claim` is "mediasync", "adaptivesync-HZ" or "displayhdr-TIER"; anything else is a UsageError.
// With a claim, each check is one of its mandates. Without, each is a logo, and the nearest decides the verdict.
Result assess_display(const EvidenceOptions& options, const std::optional<std::string>& claim);

}  // namespace screenproof
