#pragma once

// The result of every test that has evidence in one display's folder.

#include <optional>
#include <string>
#include <vector>

#include "analysis/assess/assessment.hpp"
#include "analysis/batch/batch.hpp"
#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

// A test's files that cannot be read give a result with `is_error`, so that the other tests are still judged.
struct DisplayEvidence {
  Path folder;
  AssessOptions options;
  const RemedyWords* words = nullptr;  // Never null.
  std::optional<Edid> edid;
  Declarations declarations;
  std::vector<InputFile> other_inputs;
  std::vector<FlickerMeasurement> flicker;
  std::optional<FlickerMeasurement> hdr_sweep;
  std::optional<BatchOutcome> photos;
  std::optional<BatchOutcome> hdr_photos;
  std::optional<Result> gray_to_gray;
  std::optional<Result> displayhdr;
  const DisplayHdrTier* displayhdr_tier = nullptr;  // What `displayhdr` was judged against, unless it is an error.
  std::vector<std::string> displayhdr_untimed;      // As DisplayHdrOutcome::untimed_checks.

  // For commands and messages.
  std::string path_of(std::string_view name = {}) const;
};

std::vector<Path> gray_to_gray_recordings(const Path& folder);

// Reads the EDID and the declarations.
DisplayEvidence open_evidence(const Path& folder, const AssessOptions& options, const RemedyWords& words);
void run_adaptive_sync_tests(DisplayEvidence& evidence, AssessHooks& hooks);
// Without a tier, it is judged against the highest that its light measurements meet.
void run_displayhdr_tests(DisplayEvidence& evidence, AssessHooks& hooks, const std::optional<std::string>& tier);

}  // namespace screenproof
