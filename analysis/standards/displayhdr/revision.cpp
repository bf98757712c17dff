#include "analysis/standards/displayhdr/revision.hpp"

#include <fmt/core.h>

#include <array>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {

std::string DisplayHdrTier::name() const {
  if (true_black) return fmt::format("true-black-{}", luminance);
  return std::to_string(luminance);
}

std::string DisplayHdrTier::title() const {
  if (true_black) return fmt::format("DisplayHDR True Black {}", luminance);
  return fmt::format("DisplayHDR {}", luminance);
}

const TierLimit* DisplayHdrTier::find_limit(std::string_view check) const {
  for (const TierLimit& limit : limits) {
    if (limit.check == check) return &limit;
  }
  return nullptr;
}

const DisplayHdrTier& DisplayHdrRevision::tier(std::string_view tier_name) const {
  std::vector<std::string> names;
  for (const DisplayHdrTier& candidate : tiers) {
    if (candidate.name() == lower_case(tier_name)) return candidate;
    names.push_back(candidate.name());
  }
  throw UsageError(fmt::format("\"{}\" is not a DisplayHDR tier. The tiers are {}", tier_name, join(names, ", ")));
}

std::optional<PatternLayout> DisplayHdrRevision::layout(std::string_view pattern_name, double aspect) const {
  return patterns.layout(*this, pattern_name, aspect);
}

std::optional<Pattern> DisplayHdrRevision::pattern(std::string_view pattern_name, PixelSize size,
                                                   const DeclaredDisplay& display,
                                                   std::optional<int> white_code) const {
  return patterns.draw(*this, pattern_name, size, display, white_code);
}

const DisplayHdrRevision& displayhdr_revision(std::string_view name) {
  static const std::array revisions{displayhdr_1_1()};
  std::vector<std::string> names;
  for (const DisplayHdrRevision& revision : revisions) {
    if (revision.name == name) return revision;
    names.push_back(revision.name);
  }
  throw UsageError(fmt::format("the limits of DisplayHDR CTS revision \"{}\" are not built in, only those of {}", name,
                               join(names, ", ")));
}

}  // namespace screenproof
