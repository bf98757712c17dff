#include "analysis/assess/hooks.hpp"

#include <fmt/core.h>

namespace screenproof {

std::string RemedyWords::pattern(std::string_view name) const { return fmt::format("the pattern {}", name); }

std::string RemedyWords::photograph_jitter(const VideoRate& rate, const std::string& folder) const {
  return fmt::format("take two photos of the jitter pattern at {0} fps, and put them under {1} in jitter/{0}",
                     rate.name, folder);
}

std::string RemedyWords::photograph_framedrop(const std::optional<RefreshRange>& range,
                                              const std::string& folder) const {
  std::string rates = "MAX and framedrop-random-MIN-MAX";
  if (range) rates = fmt::format("{1} and framedrop-random-{0}-{1}", range->min_hz, range->max_hz);
  return fmt::format("photograph both frame-drop patterns, and put them under {} in framedrop, named framedrop-{}",
                     folder, rates);
}

std::string RemedyWords::take_displayhdr_readings(const std::string& folder) const {
  return "measure the DisplayHDR patterns, and put the readings in " + folder;
}

std::string RemedyWords::start_declarations(const std::string& folder) const {
  return "declare it in declarations.txt, in " + folder;
}

std::string RemedyWords::assess_claim(const std::string& claim, const std::string& folder) const {
  return fmt::format("assess {} with the claim {}", folder, claim);
}

std::string RemedyWords::range_option() const { return "the refresh range"; }

std::string RemedyWords::range_was_given() const { return "given as an option"; }

const RemedyWords& AssessHooks::words() const {
  static const RemedyWords plain;
  return plain;
}

BatchOutcome AssessHooks::judge_photos(Photos /*which*/, const std::vector<Path>& folders,
                                       const BatchOptions& options) {
  return judge_batch(plan_batch(folders), options);
}

}  // namespace screenproof
