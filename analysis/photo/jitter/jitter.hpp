#pragma once

// The jitter test, Adaptive-Sync Display CTS r1.1 clause 9: from two photos to a verdict.

#include <optional>

#include "analysis/core/result.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

constexpr std::string_view difference_only_note =
    "Jitter is judged by the difference image alone, which cannot see 3:2 pull-down.";

struct JitterOptions {
  VideoRate rate;
  std::optional<Corners> corners;  // In the pixels of the upright file.
  std::optional<Path> flat;        // A photo of plain gray from the same position.
  bool difference_only = false;
  bool with_pictures = false;
  std::optional<double> aspect;  // The screen's true width over its height.
};

// Reads the files side by side. Throws an InputError for one that cannot be read or does not match the other.
// Where another ISO would mend the gray level, the result's field `recommended_iso` names it.
Result judge_jitter(const Path& a, const Path& b, const JitterOptions& options);

}  // namespace screenproof
