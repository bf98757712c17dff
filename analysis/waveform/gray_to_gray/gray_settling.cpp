#include "analysis/waveform/gray_to_gray/gray_settling.hpp"

#include <set>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace settling_limits {
// Their median is then no single transition's.
constexpr std::size_t fewest_other_origins = 4;
// Of the step. Drift and noise move a plateau by less.
constexpr double least_share = 0.01;
// Of what is left, from the first half of the plateau to the second. A time constant of half a second gives this.
constexpr double least_fading = 0.1;
}  // namespace settling_limits

}  // namespace

double unsettled_share(const std::vector<GrayStep>& steps, const std::vector<GrayRecording>& recordings,
                       std::size_t from, std::size_t to) {
  std::vector<double> beyond;
  std::vector<double> fading;
  for (const GrayStep& own : steps) {
    if (own.from != from || own.to != to) continue;
    std::vector<double> levels;
    std::set<std::size_t> origins;
    for (const GrayStep& other : steps) {
      if (other.recording != own.recording || other.to != to || other.from == from) continue;
      levels.push_back(other.step.to_level);
      origins.insert(other.from);
    }
    const SampleSpan after = own.step.after;
    if (origins.size() < settling_limits::fewest_other_origins || after.size() < 2) continue;
    const double level = median(levels);
    const double height = level - own.step.from_level;
    const auto plateau = std::span(recordings[own.recording].trace.values).subspan(after.first, after.size());
    beyond.push_back((own.step.to_level - level) / height);
    fading.push_back((tapered_mean(plateau.first(after.size() / 2)) - tapered_mean(plateau.last(after.size() / 2))) /
                     height);
  }
  if (beyond.empty()) return 0;
  const double share = median(beyond);
  if (share > settling_limits::least_share && median(fading) > settling_limits::least_fading * share) return share;
  return 0;
}

}  // namespace screenproof
