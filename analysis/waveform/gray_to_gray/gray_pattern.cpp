#include "analysis/waveform/gray_to_gray/gray_pattern.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace gray_pattern_limits {
// Of the hold: the recorder's clock may differ from the display's by this much.
constexpr double clock_tolerance = 0.002;
// Besides the edges' own lengths, for a frame that is presented a little late.
constexpr Milliseconds edge_scatter{2};
// Of the median. A hold that is further off is a pause or a stumble, and no part of the rhythm.
constexpr double rhythm_tolerance = 0.1;
// One hold in this many may be short by a stumble. More are the pattern.
constexpr std::size_t holds_per_stumble = 10;
// Of the rate. Modes are named by whole numbers, and the dips are counted over a tenth of a second.
constexpr double rate_tolerance = 0.02;
}  // namespace gray_pattern_limits

constexpr Milliseconds due_hold = adaptive_sync_cts.gray_to_gray.hold;

}  // namespace

void measure_gray_holds(const std::vector<GrayStep>& steps, const std::vector<Seconds>& edges, GrayToGray& measured) {
  if (measured.transitions.empty()) return;
  // A hold runs between two half-way points, and each of those lies somewhere on its edge.
  Milliseconds slack =
      gray_pattern_limits::edge_scatter + std::ranges::max(measured.transitions, {}, &GrayTransition::time).time;
  if (measured.ripple_hz) slack += Seconds(0.5 / *measured.ripple_hz);
  std::vector<double> holds_s;
  for (std::size_t i = 1; i < steps.size(); ++i) {
    const GrayStep& step = steps[i];
    if (step.hold == 0 || step.recording != steps[i - 1].recording || step.hold != steps[i - 1].hold + 1) continue;
    holds_s.push_back((edges[i] - edges[i - 1]).count());
    if (Seconds(holds_s.back()) >= due_hold - slack) continue;
    ++measured.short_holds;
    for (GrayTransition& transition : measured.transitions) {
      if (transition.from == step.from && transition.to == step.to) ++transition.too_soon;
    }
  }
  measured.whole_holds = holds_s.size();
  if (holds_s.empty()) return;
  const double middle_s = quantile(holds_s, 0.25);
  std::vector<double> in_rhythm;
  std::ranges::copy_if(holds_s, std::back_inserter(in_rhythm), [&](double hold_s) {
    return std::abs(hold_s - middle_s) <= gray_pattern_limits::rhythm_tolerance * middle_s;
  });
  if (in_rhythm.empty()) in_rhythm = {std::ranges::min(holds_s)};
  measured.usual_hold = Seconds(mean(in_rhythm));
  // Within an unbroken run of holds, what one edge takes from a hold it gives to the next.
  const double runs = static_cast<double>(steps.size() - in_rhythm.size());
  measured.hold_doubt = slack * std::min(1.0, std::sqrt(runs) / static_cast<double>(in_rhythm.size()));
}

std::string gray_hold_problem(const GrayToGray& measured) {
  const char* advice =
      "Hold each for at least 250 ms, and record again. If it was, PWM beats with the sample rate: record at a higher "
      "one";
  if (measured.usual_hold &&
      *measured.usual_hold + measured.hold_doubt < (1 - gray_pattern_limits::clock_tolerance) * due_hold)
    return fmt::format("levels are held for {:.1f} ms. {}", measured.usual_hold->count(), advice);
  if (measured.short_holds * gray_pattern_limits::holds_per_stumble > measured.whole_holds)
    return fmt::format("{} of {} levels are held too briefly. {}", measured.short_holds, measured.whole_holds, advice);
  return {};
}

std::string gray_refresh_problem(const GrayToGray& measured, const GrayToGrayOptions& options) {
  if (!options.refresh_hz) return {};
  const double allowed_hz = gray_pattern_limits::rate_tolerance * *options.refresh_hz;
  const char* advice = "Record the pattern at the display's highest rate";
  for (const double saved_hz : measured.saved_refresh_hz) {
    if (std::abs(saved_hz - *options.refresh_hz) > allowed_hz)
      return fmt::format("the file was recorded at {:g} Hz, not at {:g} Hz. {}", saved_hz, *options.refresh_hz, advice);
  }
  // A panel may dip more than once in a frame, but never less.
  if (measured.dip_hz && *measured.dip_hz < *options.refresh_hz - allowed_hz) {
    return fmt::format("the light dips once a frame at {:.0f} Hz, so the display was not at {:g} Hz. {}",
                       *measured.dip_hz, *options.refresh_hz, advice);
  }
  return {};
}

std::vector<Premise> gray_pattern_premises(const GrayToGray& measured, const GrayToGrayOptions& options) {
  std::vector<Premise> premises;
  if (!gray_hold_problem(measured).empty()) {
    premises.push_back({"holds", Basis::contradicted, "Levels are held for less than 250 ms."});
  } else if (measured.usual_hold) {
    premises.push_back(
        {"holds", Basis::measured, fmt::format("Each level is held for {:.0f} ms.", measured.usual_hold->count())});
  } else if (!measured.transitions.empty()) {
    premises.push_back(
        {"holds", Basis::stated, "No file holds a whole level, so each is taken to have lasted 250 ms or more."});
  }
  if (measured.transitions.empty()) return premises;
  Premise refresh{"refresh", Basis::stated, "The recording does not show the rate, which is taken to be the highest."};
  if (!gray_refresh_problem(measured, options).empty()) {
    refresh = {"refresh", Basis::contradicted, fmt::format("The display was not at {:g} Hz.", *options.refresh_hz)};
  } else if (!measured.saved_refresh_hz.empty()) {
    refresh.message = fmt::format("The file says {:g} Hz, which is taken to be the display's highest rate.",
                                  std::ranges::min(measured.saved_refresh_hz));
  } else if (measured.dip_hz) {
    refresh.message =
        fmt::format("The light dips at {:.0f} Hz, which is taken for the highest rate.", *measured.dip_hz);
    if (options.refresh_hz && *measured.dip_hz < (1 + gray_pattern_limits::rate_tolerance) * *options.refresh_hz)
      refresh = {"refresh", Basis::measured,
                 fmt::format("The light dips once a frame, at {:.0f} Hz.", *measured.dip_hz)};
  } else if (options.refresh_hz) {
    refresh.message = fmt::format("The display is taken to have been at {:g} Hz.", *options.refresh_hz);
  }
  premises.push_back(std::move(refresh));
  return premises;
}

}  // namespace screenproof
