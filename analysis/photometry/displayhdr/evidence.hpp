#pragma once

// What DisplayHDR asks for besides light readings: the rise time, the EDID and the visual bit-depth test.

#include <optional>
#include <string_view>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/io/declarations/declarations.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/photometry/displayhdr/edid_check.hpp"
#include "analysis/photometry/displayhdr/measure.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"

namespace screenproof {

// What is not given is looked for by name: rise-time.*, edid.* and declarations.txt.
struct HdrEvidenceOptions {
  std::optional<Path> rise_time;
  std::optional<Path> edid;
  std::optional<Path> declarations;
  std::optional<double> max_luminance;    // cd/m2, for a panel that reports it outside its EDID.
  std::optional<ProbePolarity> polarity;  // Of the probe that recorded the rise time.
};

constexpr Setting hdr_edid_setting{"edid", "the EDID setting"};

// The file NAME.* in `folder`. One named displayhdr is part of a display's evidence, so its parent is searched too.
std::optional<Path> find_hdr_evidence(const Path& folder, std::string_view name);

class HdrEvidence {
 public:
  HdrEvidence(const Path& folder, const HdrEvidenceOptions& options, const DisplayHdrRevision& revision);
  // For the default revision.
  HdrEvidence(const Path& folder, const HdrEvidenceOptions& options)
      : HdrEvidence(folder, options, displayhdr_revision()) {}

  const std::optional<Edid>& edid() const { return edid_; }
  std::optional<double> diagonal_inches() const;
  // Lets the EDID be compared with what was measured.
  void set_measured(std::optional<double> white_patch, const std::optional<Primaries>& primaries);

  // `rise-time`, `edid` and `bit-depth`.
  std::vector<Check> judge(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const;
  // What the `rise-time` check rests on.
  std::vector<Premise> premises(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const;
  // Inputs, figures and `simulated`.
  Result record(const DisplayHdrTier& tier) const;

 private:
  HdrEdidContext edid_context(const DisplayHdrTier& tier) const;
  Check judge_bit_depth(const DisplayHdrRevision& revision, const DisplayHdrTier& tier) const;

  std::optional<RiseTimes> rise_times_;
  std::optional<Edid> edid_;
  std::optional<Declarations> declarations_;
  HdrEdidContext context_;
  Result record_;
};

}  // namespace screenproof
