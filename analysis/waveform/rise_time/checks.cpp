#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"

namespace screenproof {
namespace {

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
  if (rises.size() < revision.rise_time.repeats) {
    check.status = Status::incomplete;
    check.message +=
        fmt::format(". The recording has {} and five are needed: record at least 55 s", counted(rises.size(), "rise"));
  }
  // One slow rise fails the display, however few were recorded.
  if (slowest->duration > limit) check.status = Status::fail;
  return check;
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
                .figures = rise_time_figures(measured)};
  if (true_black) result.title = "DisplayHDR True Black rise time";
  Value::Array rises;
  for (const Rise& rise : measured.rises) {
    rises.emplace_back(Value::Object{{"start_s", rise.start.count()},
                                     {"time_ms", rise.duration.count()},
                                     {"below_resolution", rise.below_resolution}});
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
