#pragma once

// The jitter test, Adaptive-Sync Display CTS r1.1 clause 9: from two photos to a verdict.
//
// Each video frame lights one box of a grid, and the shutter is open for one whole cycle. So a zone's light is in
// proportion to how long its frame stayed up. This assumes a steady backlight, a still camera and a dark room, each of
// which is checked. A pair is measured (measurement.hpp), then judged (pair_evidence.hpp), and the result is made last.

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/photo/photo_findings.hpp"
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

// One video frame's box.
struct JitterZone {
  double delta_codes = 0;                  // Photo B less photo A, with the gain between them taken out.
  std::array<Milliseconds, 2> duration{};  // In photos A and B.
  std::array<Milliseconds, 2> uncertainty{};
};

struct JitterOutcome {
  VideoRate rate;
  bool difference_only = false;
  PhotoFindings findings;
  std::optional<InputFile> flat;  // If one was read, whether or not it served.
  std::optional<double> gain;     // Photo B's code values over photo A's. Nothing unless both show a screen.
  std::vector<std::optional<JitterZone>>
      zones;  // In the order shown, with nothing for a hidden one. Empty without a gain.
  std::vector<Figure> figures;
};

// Reads the files side by side. Throws an InputError for one that cannot be read or does not match the other.
JitterOutcome jitter_outcome(const Path& a, const Path& b, const JitterOptions& options);

Result jitter_result(JitterOutcome outcome);

// Both steps in one.
Result judge_jitter(const Path& a, const Path& b, const JitterOptions& options);

}  // namespace screenproof
