#include "analysis/standards/pattern/catalogue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/bt814/pluge.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

using Entries = std::vector<CatalogueEntry>;

constexpr std::array<std::string_view, 3> primary_names{"red", "green", "blue"};

void add_iec(Entries& entries) {
  const auto add = [&](std::string name, std::string summary) {
    entries.push_back({std::move(name), PatternFamily::iec, std::move(summary)});
  };
  add("dark-room", "full black (5.4)");
  for (const int percent : iec_signal_levels_percent) {
    const bool is_full_signal = percent == 100;
    std::string_view neutral = "gray";
    if (is_full_signal) neutral = "white";
    for (const std::string_view colour : {neutral, primary_names[0], primary_names[1], primary_names[2]}) {
      std::string summary = fmt::format("full {} at {}% signal (5.6.1)", colour, percent);
      if (is_full_signal) summary += fmt::format("; the same as full-{} {}", colour, name_of(sdr_pattern_setting));
      add(fmt::format("full-{}-{}pct", colour, percent), std::move(summary));
    }
  }
  for (const std::string_view cells : {"3x3", "5x5"}) {
    for (const std::string_view centre : {"black", "white"}) {
      add(fmt::format("checker-{}-{}", cells, centre), fmt::format("a checkerboard with a {} centre (5.6.2)", centre));
    }
  }
  for (int step = 1; step <= iec_window_count; ++step) {
    add(fmt::format("window-{}", step), fmt::format("a white window over {}% of the area (Table 1)", step * step));
  }
  add("window-sequence", "the ten windows in turn, for flicker (6.1.5.4)");
  for (const std::string_view direction : {"horizontal", "vertical"}) {
    for (int pixels = 1; pixels <= iec_widest_line_px; ++pixels) {
      add(fmt::format("lines-{}-{}", direction, pixels),
          fmt::format("white and black lines, {} wide (5.6.4)", counted(pixels, "pixel")));
    }
  }
  add("judder-white", "a white bar that moves across black (5.6.5)");
  add("judder-black", "a black bar that moves across white (5.6.5)");
}

// Those that share the most hyphenated words with `name`.
std::vector<std::string> names_like(std::string_view name, const Entries& entries) {
  constexpr std::size_t most_offered = 12;
  const std::string lower = lower_case(name);
  const std::vector<std::string_view> words = split(lower, '-');
  std::vector<std::string> alike;
  std::ptrdiff_t most_shared = 1;
  for (const CatalogueEntry& entry : entries) {
    const std::vector<std::string_view> known = split(entry.name, '-');
    const std::ptrdiff_t shared = std::count_if(words.begin(), words.end(), [&](std::string_view word) {
      return std::find(known.begin(), known.end(), word) != known.end();
    });
    if (shared > most_shared) alike.clear();
    most_shared = std::max(most_shared, shared);
    if (shared == most_shared && alike.size() < most_offered) alike.push_back(entry.name);
  }
  return alike;
}

Pattern pluge_by_name(std::string_view name, const PatternRequest& request) {
  if (name == "pluge-sdr") return pluge_pattern(request.size, Signal::Transfer::sdr, request.pluge_bits);
  if (name == "pluge-sdtv") return sdtv_pluge_pattern(request.size, SdtvUse::operational, request.pluge_bits);
  if (name != "pluge-hdr") return sdtv_pluge_pattern(request.size, SdtvUse::subjective, request.pluge_bits);
  if (request.hlg) return pluge_pattern(request.size, Signal::Transfer::hlg, request.pluge_bits);
  Pattern pattern = pluge_pattern(request.size, Signal::Transfer::pq, request.pluge_bits);
  // BT.814 gives no metadata. The display's own figures ask it for no tone mapping.
  pattern.metadata = hdr10_metadata(request.display, request.displayhdr->patterns.patch_area);
  return pattern;
}

}  // namespace

std::string_view citation_of(PatternFamily family, const DisplayHdrRevision& displayhdr) {
  const std::array<std::string_view, 4> names{"Adaptive-Sync Display CTS r1.1", displayhdr.citation, "IEC 61747-30-4",
                                              "ITU-R BT.814-4"};
  return names.at(static_cast<std::size_t>(family));
}

std::vector<CatalogueEntry> catalogue_entries(const DisplayHdrRevision& displayhdr) {
  Entries entries;
  for (const AdaptiveSyncPatternEntry& entry : adaptive_sync_pattern_entries()) {
    entries.push_back({entry.name, PatternFamily::adaptive_sync, entry.summary});
  }
  for (const DisplayHdrPatterns::Listing& listing : displayhdr.patterns.catalogue) {
    entries.push_back({listing.name, PatternFamily::displayhdr, listing.summary});
  }
  add_iec(entries);
  entries.push_back({"pluge-sdr", PatternFamily::pluge, "black level and gain for HD, 4K and 8K (Annex 2)"});
  entries.push_back({"pluge-hdr", PatternFamily::pluge,
                     fmt::format("the same for PQ, or for HLG with {} (Annex 2)", name_of(hlg_pattern_setting))});
  entries.push_back({"pluge-sdtv", PatternFamily::pluge, "SDTV, on black, for operational monitoring (Annex 1)"});
  entries.push_back({"pluge-sdtv-subjective", PatternFamily::pluge, "SDTV, on gray, for assessments (Annex 1)"});
  return entries;
}

PatternFamily catalogue_family(std::string_view name, bool sdr, const DisplayHdrRevision& displayhdr) {
  const bool is_iec = name == "warm-up" || iec_layout(name);
  if (sdr && is_iec) return PatternFamily::iec;
  const Entries entries = catalogue_entries(displayhdr);
  for (const CatalogueEntry& entry : entries) {
    if (entry.name == name) return entry.family;
  }
  if (gray_patch_code(name)) return PatternFamily::displayhdr;
  if (is_iec) return PatternFamily::iec;
  const std::vector<std::string> alike = names_like(name, entries);
  std::string offer;
  if (!alike.empty()) offer = fmt::format(" (perhaps {})", join(alike, ", "));
  throw UsageError(
      fmt::format("\"{}\" is not a pattern{}; {} names them all", name, offer, name_of(pattern_list_setting)));
}

Pattern catalogue_pattern(std::string_view name, const PatternRequest& request) {
  const PatternFamily family = catalogue_family(name, request.sdr, *request.displayhdr);
  if (family == PatternFamily::adaptive_sync) return adaptive_sync_pattern(name, request.size, request.limits);
  if (family == PatternFamily::iec) return iec_pattern(name, request.size, request.motion).value();
  if (family == PatternFamily::pluge) return pluge_by_name(name, request);
  return request.displayhdr->pattern(name, request.size, request.display, request.white_code).value();
}

}  // namespace screenproof
