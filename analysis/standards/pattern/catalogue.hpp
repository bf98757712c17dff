#pragma once

// Every pattern of the four standards, by name.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/iec_61747/patterns.hpp"

namespace screenproof {

enum class PatternFamily { adaptive_sync, displayhdr, iec, pluge };
std::string_view name_of(PatternFamily family);

struct CatalogueEntry {
  std::string name;
  PatternFamily family;
  std::string summary;
};

// Each name once. Names with a free number, such as gray-CODE, appear with the numbers that their standard uses.
std::vector<CatalogueEntry> pattern_catalogue();

// DisplayHDR and IEC share a few names, such as full-red; `sdr` picks IEC's. Throws a UsageError for an unknown
// name, which offers those that are like it.
PatternFamily family_of_pattern(std::string_view name, bool sdr);

struct PatternRequest {
  PixelSize size;
  bool sdr = false;
  DeclaredDisplay display;
  std::optional<int> white_code;
  IecMotion motion;
  std::optional<FrameRateLimits> limits;
  bool hlg = false;
  int pluge_bits = 10;
};

Pattern catalogue_pattern(std::string_view name, const PatternRequest& request);

}  // namespace screenproof
