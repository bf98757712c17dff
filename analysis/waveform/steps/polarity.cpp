#include "analysis/waveform/steps/polarity.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace screenproof {
namespace {

// An output that stays below this share of its span has its black at zero, and falls with light.
constexpr double black_at_zero_share = 0.05;

std::string_view way_with_light(ProbePolarity polarity) {
  return polarity == ProbePolarity::normal ? "rises" : "falls";
}

}  // namespace

ProbePolarity presumed_polarity(const Waveform& waveform) {
  if (waveform.polarity) return *waveform.polarity;
  if (waveform.samples.empty()) return ProbePolarity::normal;
  const auto [lowest, highest] = std::ranges::minmax(waveform.samples);
  if (highest < black_at_zero_share * (highest - lowest)) return ProbePolarity::inverted;
  return ProbePolarity::normal;
}

ProbePolarity opposite_of(ProbePolarity polarity) {
  return polarity == ProbePolarity::normal ? ProbePolarity::inverted : ProbePolarity::normal;
}

void turn_over(Trace& trace) {
  for (double& value : trace.values) value = -value;
}

Premise polarity_premise(ProbePolarity polarity, Basis basis, const std::string& grounds) {
  return {"polarity", basis, fmt::format("The probe's output {} with light, {}.", way_with_light(polarity), grounds)};
}

std::string polarity_contradiction(ProbePolarity shown) {
  return fmt::format("the recording shows that the probe's output {} with light. Correct {}, or leave it out",
                     way_with_light(shown), name_of(probe_polarity_setting));
}

std::string polarity_request() {
  return fmt::format(
      "the recording does not show which way up the probe is. Give {} as normal or inverted, or record with the "
      "probe's dark level at zero",
      name_of(probe_polarity_setting));
}

}  // namespace screenproof
