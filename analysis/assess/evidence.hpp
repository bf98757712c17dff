#pragma once

// The result of every test that has evidence in one display's folder.

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/assess/assessment.hpp"
#include "analysis/batch/batch.hpp"
#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

enum class LogoFamily { adaptive_sync, displayhdr };

// A file that serves no mandate.
struct SetAside {
  Path file;
  std::string reason;                      // Empty for one that is plainly no evidence for the claim.
  std::optional<LogoFamily> could_decide;  // Where it might hold a failure of these logos.
};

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
  // Further candidates for the same mandates. All of them count.
  std::vector<Edid> other_edids;
  std::vector<Declarations> other_declarations;
  std::vector<FlickerMeasurement> other_hdr_sweeps;
  std::optional<RefreshRange> tested_range;  // The claim's, or else the fastest.
  std::set<Path> opened;                     // Files that a test took up, whether or not it could read them.
  std::vector<SetAside> set_aside;

  std::vector<FlickerMeasurement> hdr_sweeps() const;
  bool is_tested_for(LogoFamily family) const;
  // Whether it lies among DisplayHDR's measurements, and so speaks of those tests' mode and conditions.
  bool is_only_for_displayhdr(const InputFile& file) const;

  // For commands and messages.
  std::string path_of(std::string_view name = {}) const;
};

bool holds_any_file(const Path& folder);
// The files directly in a folder, if it is there, without those of a report that was written into it.
std::vector<Path> evidence_files_in(const Path& folder);
// Whether its name starts with these whole words, as "hdr-sweep (2).csv" does with "hdr-sweep".
bool is_named(const Path& file, std::string_view name);
// By its content, or, since it may be damaged, by its extension.
bool may_be_recording(const Path& file);
std::vector<Path> gray_to_gray_recordings(const Path& folder);

// Reads the EDID and the declarations.
DisplayEvidence open_evidence(const Path& folder, const AssessOptions& options, const RemedyWords& words);
void run_adaptive_sync_tests(DisplayEvidence& evidence, AssessHooks& hooks);
// Its three parts.
void run_flicker_tests(DisplayEvidence& evidence);
void run_photo_tests(DisplayEvidence& evidence, AssessHooks& hooks);
void run_gray_to_gray_test(DisplayEvidence& evidence, AssessHooks& hooks);
// Without a tier, it is judged against the highest that its light measurements meet.
void run_displayhdr_tests(DisplayEvidence& evidence, AssessHooks& hooks, const std::optional<std::string>& tier);

}  // namespace screenproof
