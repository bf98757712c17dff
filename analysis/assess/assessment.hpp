#pragma once

// All the evidence on one display, against the mandates of the VESA logos:
//
//   const Assessment assessment = assess_display("my-monitor", {.claim = "mediasync"});
//   for (const MandateRow& row : assessment.logos[0].rows) show(row.id, row.outcome, row.finding);
//
// The folder holds any of these, and all that is in it is taken to be of the same display:
//
//   edid.bin  declarations.txt  jitter/  framedrop/  flicker/  g2g/  hdr-sweep.csv  hdr-jitter/  displayhdr/
//
// A logo needs every mandate met. One without evidence is missing, so an empty folder gives the plan for a whole test.
// Each recording or photo serves one mandate, every candidate for a mandate counts, and a file that serves none is
// named.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/assess/hooks.hpp"
#include "analysis/core/result.hpp"
#include "analysis/core/setting.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/io/file.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/photometry/samples/measurement_folder.hpp"

namespace screenproof {

struct AssessOptions {
  // "mediasync", "adaptivesync-HZ" or "displayhdr-TIER". Without it, each of the three logos is tried.
  std::optional<std::string> claim;
  std::optional<RefreshRange> given_range;  // Counts only where no EDID reports one.
  std::optional<std::string> channel;       // The probe's, in the flicker and gray-to-gray recordings.
  std::size_t averaged = 1;                 // Repeats that the oscilloscope averaged into each gray-to-gray transition.
  std::optional<ProbePolarity> polarity;    // The probe's, for recordings of steps that do not show it.
  InstrumentOptions instrument;             // That took the DisplayHDR measurements.
};
constexpr Setting claim_setting{"claim", "the claim"};

enum class MandateOutcome { met, missing, retake, failed };  // By rising precedence.
std::string_view name_of(MandateOutcome outcome);

struct MandateRow {
  // Reported: by the display's EDID. Declared: in declarations.txt. Stated: as an option.
  enum class Basis { measured, reported, declared, stated };
  std::string id;
  std::string clause;
  MandateOutcome outcome = MandateOutcome::missing;
  Basis basis = Basis::measured;
  std::string finding;
  std::string remedy;  // What fills the gap, if the row is missing or to be retaken.
  std::optional<double> value;
  std::optional<double> limit;
  std::string unit;
};
using MandateRows = std::vector<MandateRow>;
std::string_view name_of(MandateRow::Basis basis);

struct LogoOutcome {
  std::string claim;  // As in AssessOptions.
  std::string title;
  std::string clause;  // Where its mandates are listed.
  MandateRows rows;

  // The worst of the rows.
  MandateOutcome outcome() const;
};

struct Assessment {
  std::vector<LogoOutcome> logos;  // The one that was claimed; or MediaSync, AdaptiveSync and DisplayHDR.
  // With a claim, each check is one of its mandates. Without, each is a logo, and the nearest decides the verdict.
  // Its parts are the tests' own results.
  Result result;
};

// Throws a UsageError for a claim that names no logo, and an InputError for a folder, an EDID, declarations or a dark
// recording that cannot be read. Any other file that cannot be read only makes its own rows a retake.
Assessment assess_display(const Path& folder, const AssessOptions& options = {});
Assessment assess_display(const Path& folder, const AssessOptions& options, AssessHooks& hooks);

}  // namespace screenproof
