#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"
#include "analysis/waveform/steps/polarity.hpp"

namespace screenproof {
namespace {

namespace pattern_limits {
// Of the pattern's hold: for a player's timer, and for a fall that is slower than the rise.
constexpr double hold_tolerance = 0.08;
// Clause 8.3.
constexpr double refresh_hz = 60;
// Of that rate, or of a multiple: a panel may scan each frame more than once.
constexpr double refresh_tolerance = 0.02;
}  // namespace pattern_limits

const Rise& slowest_of(const std::vector<Rise>& rises) { return *std::ranges::max_element(rises, {}, &Rise::duration); }

// `invalid` where a ripple could decide it.
Status status_against(const std::vector<Rise>& rises, Milliseconds limit) {
  Status status = Status::pass;
  for (const Rise& rise : rises) {
    if (rise.duration - rise.doubt > limit) return Status::fail;
    if (rise.duration + rise.doubt > limit) status = Status::invalid;
  }
  return status;
}

// The hold that is furthest from the pattern's, if it is too far. A slow edge moves the moment at which one ends.
std::optional<Seconds> wrong_hold(const RiseTimes& measured, const DisplayHdrRevision& revision) {
  if (measured.holds.empty() || measured.rises.empty()) return std::nullopt;
  const Seconds due = revision.patterns.rise_time_half_cycle;
  const auto error_of = [&](Seconds hold) { return std::chrono::abs(hold - due); };
  const Seconds worst = std::ranges::max(measured.holds, {}, error_of);
  if (error_of(worst) <= pattern_limits::hold_tolerance * due + slowest_of(measured.rises).duration)
    return std::nullopt;
  return worst;
}

bool has_wrong_refresh(const RiseTimes& measured) {
  if (!measured.refresh_hz) return false;
  const double scans = *measured.refresh_hz / pattern_limits::refresh_hz;
  return std::abs(scans / std::max(1.0, std::round(scans)) - 1) > pattern_limits::refresh_tolerance;
}

// True where the polarity is unknown, and the other one would give another verdict.
bool turns_on_polarity(const RiseTimes& measured, Milliseconds limit) {
  if (!measured.polarity || measured.polarity->basis != Basis::unknown) return false;
  const Status status = status_against(measured.rises, limit);
  // The recording may have five falls and only four rises.
  if (status == Status::pass && !measured.black_is_near_zero &&
      measured.rises_if_turned_over.size() < measured.rises.size())
    return true;
  return measured.rises_if_turned_over.empty() || status != status_against(measured.rises_if_turned_over, limit);
}

// Why the rises that were timed decide nothing; empty if they do.
std::string rise_objection(const RiseTimes& measured, Milliseconds limit, const DisplayHdrRevision& revision) {
  const Rise& slowest = slowest_of(measured.rises);
  const Status status = status_against(measured.rises, limit);
  const Seconds due = revision.patterns.rise_time_half_cycle;
  if (const std::optional<Seconds> hold = wrong_hold(measured, revision)) {
    // Short holds can only flatter a rise. Long ones may mean that the sample rate is understated.
    const double stretch = std::max(1.0, std::ranges::max(measured.holds) / due);
    if (status_against(measured.rises, limit * stretch) != Status::fail) {
      return fmt::format(
          "the patch is held for {:.3g} s, and the pattern holds it on and off for {:g} s each. Record the rise-time "
          "pattern, DC-coupled. If that is what this is, check {}",
          hold->count(), due.count(), name_of(sample_rate_setting));
    }
  }
  if (has_wrong_refresh(measured)) {
    return fmt::format(
        "the light dips {:.0f} times a second, so the display was not at 60 Hz. Set that, and record again",
        *measured.refresh_hz);
  }
  if (turns_on_polarity(measured, limit)) {
    if (measured.rises_if_turned_over.empty()) return polarity_request();
    return fmt::format("the slowest rise takes {:.1f} ms or, upside down, {:.1f} ms, and {}", slowest.duration.count(),
                       slowest_of(measured.rises_if_turned_over).duration.count(), polarity_request());
  }
  if (status != Status::invalid) return {};
  return fmt::format(
      "PWM, noise or the recorder's coarse steps leave {:.1f} ms of doubt, which reaches the limit. Record again at 20 "
      "kHz or more, with white near the top of the input range",
      std::ranges::max(measured.rises, {}, &Rise::doubt).doubt.count());
}

Check estimate_check(const RiseVideo& measured, bool true_black, const DisplayHdrRevision& revision) {
  const std::vector<double>& rises = measured.rise_frames;
  Check check{.id = "rise-time-estimate", .status = Status::invalid, .unit = "ms", .clause = revision.clause("8.4.2")};
  if (measured.clipped) {
    check.message =
        "the patch is overexposed, which makes a rise look faster. Lower the ISO or close the aperture, and film again";
  } else if (rises.empty()) {
    check.message =
        "no rise from black to white was found. Film the rise-time pattern with manual exposure, starting on black";
  } else {
    const double slowest = *std::max_element(rises.begin(), rises.end());
    check.status = Status::measured;
    check.value = 1000 * slowest / measured.frame_rate_hz;
    check.message = fmt::format(
        "{:.1f} frames, the slowest of {}. The limit is {:g} ms, but video cannot decide compliance: "
        "use a light probe for that",
        slowest, counted(rises.size(), "rise"), allowed_rise_time(revision, true_black).count());
  }
  return check;
}

}  // namespace

Milliseconds allowed_rise_time(const DisplayHdrRevision& revision, bool true_black) {
  if (true_black) return revision.rise_time.true_black_limit;
  return revision.rise_time.limit;
}

Check rise_time_check(const RiseTimes& measured, bool true_black, const DisplayHdrRevision& revision) {
  const Milliseconds limit = allowed_rise_time(revision, true_black);
  Check check{.id = "rise-time",
              .status = Status::invalid,
              .limit = limit.count(),
              .unit = "ms",
              .clause = revision.clause("8.3"),
              .message = measured.problem};
  if (true_black) check.clause = revision.clause("Table 10-2");
  const std::vector<Rise>& rises = measured.rises;
  if (rises.empty()) return check;
  const auto slowest = std::max_element(rises.begin(), rises.end(),
                                        [](const Rise& a, const Rise& b) { return a.duration < b.duration; });
  check.value = slowest->duration.count();
  check.status = Status::pass;
  check.message = fmt::format("rise {} of {} is the slowest", slowest - rises.begin() + 1, rises.size());
  if (slowest->below_resolution) {
    check.message = fmt::format("below resolution: every rise is faster than the {:.2g} ms sampling shows",
                                measured.resolution.count());
  }
  if (!measured.rises_if_turned_over.empty() && !measured.black_is_near_zero) {
    check.message += fmt::format(" ({:.1f} ms if the probe is the other way up)",
                                 slowest_of(measured.rises_if_turned_over).duration.count());
  }
  if (rises.size() < revision.rise_time.repeats) {
    check.status = Status::incomplete;
    check.message +=
        fmt::format(". The recording has {} and five are needed: record at least 55 s", counted(rises.size(), "rise"));
  }
  // One slow rise fails the display, however few were recorded.
  if (status_against(rises, limit) == Status::fail) check.status = Status::fail;
  if (const std::string objection = rise_objection(measured, limit, revision); !objection.empty()) {
    check.status = Status::invalid;
    check.message = objection;
  }
  return check;
}

std::vector<Premise> rise_time_premises(const RiseTimes& measured, bool true_black,
                                        const DisplayHdrRevision& revision) {
  std::vector<Premise> premises;
  if (measured.polarity) premises.push_back(*measured.polarity);
  premises.insert(premises.end(), measured.samples.begin(), measured.samples.end());
  if (measured.rises.empty()) return premises;
  if (measured.polarity && measured.polarity->basis == Basis::unknown &&
      !turns_on_polarity(measured, allowed_rise_time(revision, true_black))) {
    premises[0].basis = Basis::measured;
    premises[0].message = "The verdict is the same whichever way up the probe is.";
  }
  const bool is_invalid = rise_time_check(measured, true_black, revision).status == Status::invalid;
  const double due_s = revision.patterns.rise_time_half_cycle.count();
  if (const std::optional<Seconds> hold = wrong_hold(measured, revision)) {
    premises.push_back({"holds", Basis::contradicted,
                        fmt::format("The patch is held for {:.3g} s, instead of {:g} s.", hold->count(), due_s)});
    if (!is_invalid) {
      premises.back().basis = Basis::measured;
      premises.back().message += " That does not explain so slow a rise.";
    }
  } else if (!measured.holds.empty()) {
    premises.push_back({"holds", Basis::measured, fmt::format("The patch is on and off for {:g} s each.", due_s)});
  }
  if (measured.refresh_hz) {
    premises.push_back(
        {"refresh", has_wrong_refresh(measured) ? Basis::contradicted : Basis::measured,
         fmt::format("The test is at 60 Hz, and the panel is scanned {:.0f} times a second.", *measured.refresh_hz)});
  }
  return premises;
}

Check judge_rise_times(const RiseTimes& measured, bool true_black) {
  return rise_time_check(measured, true_black, displayhdr_revision());
}

Result judge_rise_recording(const RiseRecording& recording, bool true_black, const DisplayHdrRevision& revision) {
  const RiseTimes& measured = recording.times;
  Result result{.test = "risetime",
                .title = "DisplayHDR rise time",
                .simulated = recording.simulated,
                .checks = {rise_time_check(measured, true_black, revision)},
                .inputs = {recording.file},
                .figures = rise_time_figures(measured),
                .premises = rise_time_premises(measured, true_black, revision)};
  if (true_black) result.title = "DisplayHDR True Black rise time";
  Value::Array rises;
  for (const Rise& rise : measured.rises) {
    rises.emplace_back(Value::Object{{"start_s", rise.start.count()},
                                     {"time_ms", rise.duration.count()},
                                     {"below_resolution", rise.below_resolution},
                                     {"doubt_ms", rise.doubt.count()}});
  }
  result.fields.set("rises", std::move(rises));
  return result;
}

Result judge_rise_video(const RiseVideo& measured, bool true_black, const DisplayHdrRevision& revision) {
  Result result{.test = "risetime",
                .title = "Rise time, estimated from video",
                .simulated = measured.simulated,
                .checks = {estimate_check(measured, true_black, revision)},
                .inputs = measured.inputs,
                .figures = rise_video_figures(measured)};
  result.fields.set("rise_frames", Value::list(measured.rise_frames));
  return result;
}

}  // namespace screenproof
