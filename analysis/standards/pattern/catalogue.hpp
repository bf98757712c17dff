#pragma once

// Every pattern of the four standards, by name.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/iec_61747/patterns.hpp"

namespace screenproof {

enum class PatternFamily { adaptive_sync, displayhdr, iec, pluge };
std::string_view citation_of(PatternFamily family, const DisplayHdrRevision& displayhdr);

struct CatalogueEntry {
  std::string name;
  PatternFamily family;
  std::string summary;
};

// Each name once. Names with a free number, such as gray-CODE, appear with the numbers that their standard uses.
std::vector<CatalogueEntry> catalogue_entries(const DisplayHdrRevision& displayhdr);
constexpr Setting pattern_list_setting{"list", "the catalogue"};

// DisplayHDR and IEC share a few names, such as full-red; `sdr` picks IEC's. Throws a UsageError for an unknown
// name, which offers those that are like it.
PatternFamily catalogue_family(std::string_view name, bool sdr, const DisplayHdrRevision& displayhdr);

struct PatternRequest {
  PixelSize size;
  bool sdr = false;
  DeclaredDisplay display;
  std::optional<int> white_code;
  IecMotion motion;
  std::optional<FrameRateLimits> limits;
  bool hlg = false;
  int pluge_bits = 10;
  const DisplayHdrRevision* displayhdr = &displayhdr_revision();
};
constexpr Setting sdr_pattern_setting{"sdr", "in SDR"};
constexpr Setting hlg_pattern_setting{"hlg", "the HLG setting"};

Pattern catalogue_pattern(std::string_view name, const PatternRequest& request);

}  // namespace screenproof
