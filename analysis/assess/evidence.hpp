#pragma once

// One display's folder, and the result of every test that has evidence in it:
//
//   edid.bin  declarations.txt  jitter/  framedrop/  flicker/  g2g/  hdr-sweep.csv  hdr-jitter/  displayhdr/

#include <optional>
#include <string>
#include <vector>

#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

struct EvidenceOptions {
  Path folder;
  std::optional<Path> out;  // Where the photos' pictures go.
  std::optional<std::string> channel;
  std::optional<std::string> averaged;
  std::optional<RefreshRange> given_range;  // Replaces the EDID's.
};

// A test's files that cannot be read give a result with `is_error`, so that the other tests are still judged.
struct Evidence {
  EvidenceOptions options;
  std::optional<Edid> edid;
  Declarations declarations;
  std::vector<InputFile> other_inputs;
  std::vector<FlickerMeasurement> flicker;
  std::optional<FlickerMeasurement> hdr_sweep;
  std::optional<Result> photos;
  std::optional<Result> hdr_photos;
  std::optional<Result> gray_to_gray;
  std::optional<Result> displayhdr;

  // For commands and messages.
  std::string path_of(std::string_view name = {}) const;
};

// Reads the EDID and the declarations.
Evidence open_evidence(const EvidenceOptions& options);
void run_adaptive_sync_tests(Evidence& evidence);
// Without a tier, it is judged against the highest that its light measurements meet.
void run_displayhdr_tests(Evidence& evidence, const std::optional<std::string>& tier);

}  // namespace screenproof
