#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {
namespace {

namespace verdict_limits {
// Those for which Table 2-2 has a tolerance.
constexpr std::size_t overshoot_transitions = 56;
// Standard deviations of noise by which an overshoot must clear its tolerance.
constexpr double deviations = 2;
// Of the Delta-PQ: the doubt that an assumed gamma adds.
constexpr double unknown_gamma_share = 0.15;
// Of the standard's hold, which a display rounds to a whole number of frames.
constexpr double hold_allowance = 0.94;
}  // namespace verdict_limits

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t most_named = 6;
  if (names.size() <= most_named) return join(names, ", ");
  const std::size_t others = names.size() - most_named;
  names.resize(most_named);
  return fmt::format("{} and {} more", join(names, ", "), others);
}

Check average_check(const GrayToGray& measured, const GrayToGrayOptions& options) {
  Check check{.id = "g2g-average",
              .limit = adaptive_sync_cts.gray_to_gray.limit.count(),
              .unit = "ms",
              .clause = adaptive_sync_cts.clause("Table 2-1 and 7.4")};
  const std::vector<GrayTransition>& transitions = measured.transitions;
  if (transitions.empty()) return check;
  Milliseconds total{};
  const GrayTransition* slowest = transitions.data();
  std::size_t unresolved = 0;
  std::size_t within_a_frame = 0;
  for (const GrayTransition& transition : transitions) {
    total += transition.time;
    if (transition.time > slowest->time) slowest = &transition;
    if (transition.below_resolution) ++unresolved;
    if (options.refresh_hz && transition.time <= Seconds(1 / *options.refresh_hz)) ++within_a_frame;
  }
  check.value = total.count() / static_cast<double>(transitions.size());
  check.status = Status::pass;
  if (transitions.size() < timed_transition_count) check.status = Status::incomplete;
  // Missing transitions could only add to the total.
  if (total > adaptive_sync_cts.gray_to_gray.limit * timed_transition_count) check.status = Status::fail;
  check.message =
      fmt::format("the slowest of {} is {}, at {:.2f} ms", transitions.size(), slowest->id(), slowest->time.count());
  if (options.refresh_hz)
    check.message += fmt::format("; {} end within a frame at {:g} Hz", within_a_frame, *options.refresh_hz);
  if (unresolved > 0) check.message += fmt::format("; {} are below resolution, so the true mean is lower", unresolved);
  if (transitions.size() < timed_transition_count) check.message += "; all 64 are needed";
  return check;
}

// Where noise could decide the verdict, there is none.
Status overshoot_status(const GrayTransition& transition, double tolerance, bool gamma_is_known) {
  double doubt = verdict_limits::deviations * transition.delta_pq_noise;
  if (!gamma_is_known) doubt += verdict_limits::unknown_gamma_share * transition.delta_pq;
  if (transition.delta_pq - doubt > tolerance) return Status::fail;
  if (transition.delta_pq > tolerance || verdict_limits::deviations * transition.brief_delta_pq_noise > tolerance)
    return Status::invalid;
  if (transition.delta_pq + doubt > tolerance) return Status::warn;
  return Status::pass;
}

Check overshoot_check(const GrayToGray& measured) {
  Check check{.id = "overshoot", .unit = "Delta-PQ", .clause = adaptive_sync_cts.clause("Table 2-2 and 7.5")};
  struct Judged {
    Status status;
    double share;  // Of its tolerance.
    const GrayTransition* transition;
  };
  std::vector<Judged> judged;
  for (const GrayTransition& transition : measured.transitions) {
    if (const std::optional<double> tolerance = adaptive_sync_cts.delta_pq_tolerance(transition.from, transition.to)) {
      judged.push_back({overshoot_status(transition, *tolerance, measured.calibrated || measured.gamma),
                        transition.delta_pq / *tolerance, &transition});
    }
  }
  if (judged.empty()) return check;
  std::stable_sort(judged.begin(), judged.end(), [](const Judged& a, const Judged& b) {
    return std::pair(a.status, a.share) > std::pair(b.status, b.share);
  });
  const GrayTransition& worst = *judged[0].transition;
  check.status = judged[0].status;
  check.value = worst.delta_pq;
  check.limit = adaptive_sync_cts.delta_pq_tolerance(worst.from, worst.to);
  std::vector<std::string> alike;
  for (const Judged& one : judged) {
    if (one.status == check.status) alike.push_back(one.transition->id());
  }
  if (check.status == Status::fail) {
    check.message = fmt::format("over the tolerance, worst first: {}", first_few(alike));
  } else if (check.status == Status::invalid) {
    check.message =
        fmt::format("noise leaves {} undecided. Raise the probe's gain, or record more repeats", first_few(alike));
  } else {
    check.message = fmt::format("{} comes nearest to its tolerance", worst.id());
    if (check.status == Status::warn) check.message += ", and is within the noise of it";
  }
  if (judged.size() < verdict_limits::overshoot_transitions) {
    check.status = std::max(check.status, Status::incomplete);
    check.message += fmt::format("; {} of the 56 transitions were recorded", judged.size());
  }
  return check;
}

Check repeats_check(const GrayToGray& measured, const GrayToGrayOptions& options) {
  Check check{.id = "repeats",
              .limit = adaptive_sync_cts.gray_to_gray.repeats,
              .unit = "repeats",
              .clause = adaptive_sync_cts.clause("7.5.1.2")};
  if (measured.lacks_levels) {
    check.status = Status::incomplete;
    check.message = measured.problem;
  }
  if (!measured.problem.empty()) return check;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  std::size_t spoiled = 0;
  std::vector<std::string> lacking;
  for (std::size_t index = 0; index < gray_level_count * gray_level_count; ++index) {
    GrayTransition due{.from = index / gray_level_count, .to = index % gray_level_count};
    if (!is_timed_transition(due.from, due.to)) continue;
    const auto found =
        std::find_if(measured.transitions.begin(), measured.transitions.end(),
                     [&](const GrayTransition& one) { return one.from == due.from && one.to == due.to; });
    // One that was not found has no repeats.
    if (found != measured.transitions.end()) due = *found;
    fewest = std::min(fewest, due.repeats);
    spoiled += due.spoiled;
    if (due.repeats < adaptive_sync_cts.gray_to_gray.repeats) lacking.push_back(due.id());
  }
  check.value = fewest;
  check.status = Status::incomplete;
  if (lacking.empty()) {
    check.status = Status::pass;
    check.message = "every transition has enough";
  } else if (lacking.size() == timed_transition_count) {
    check.message = "record for longer: too few of every transition";
  } else {
    check.message = "record for longer: too few of " + first_few(lacking);
  }
  if (spoiled > 0) check.message += fmt::format("; {} left out", counted(spoiled, "spoiled repeat"));
  if (options.averaged > 1)
    check.message +=
        fmt::format("; each counts {} times, as declared with {}", options.averaged, name_of(averaged_repeats_setting));
  return check;
}

std::string probe_description(const GrayToGray& measured) {
  if (measured.calibrated) return "a calibrated probe";
  if (measured.gamma) return fmt::format("a voltage probe; with the display, its gamma is {:.3f}", *measured.gamma);
  return "a voltage probe; gamma 2.2 is assumed, for lack of levels to fit";
}

Check recording_check(const GrayToGray& measured) {
  Check check{.id = "recording", .status = Status::invalid, .clause = adaptive_sync_cts.clause("3.5, 7.1 and 7.5.1.2")};
  const std::optional<double> gray = measured.levels[adaptive_sync_cts.gray_to_gray.reference_level];
  if (!measured.problem.empty() && !measured.lacks_levels) {
    check.message = measured.problem;
  } else if (measured.usual_hold &&
             *measured.usual_hold < verdict_limits::hold_allowance * adaptive_sync_cts.gray_to_gray.hold) {
    check.message = fmt::format(
        "each level is held for {:.0f} ms. Hold it for at least 250 ms, and record again. If it was, PWM beats with "
        "the sample rate: record at a higher one",
        measured.usual_hold->count());
  } else if (measured.calibrated && gray &&
             std::abs(*gray - adaptive_sync_cts.gray_to_gray.reference_luminance) >
                 adaptive_sync_cts.gray_to_gray.reference_tolerance) {
    check.message =
        fmt::format("gray 127 is {:.1f} cd/m2. Set the brightness so that it is 38 to 42, and record again", *gray);
  } else {
    check.status = Status::pass;
    check.message = probe_description(measured);
    if (measured.ripple_hz)
      check.message += fmt::format("; a ripple near {:.0f} Hz was taken out", *measured.ripple_hz);
  }
  return check;
}

Value transition_fields(const GrayTransition& transition) {
  const std::optional<double> tolerance = adaptive_sync_cts.delta_pq_tolerance(transition.from, transition.to);
  // An overshoot that the standard does not judge is not reported.
  Value delta_pq;
  Value overshoot_percent;
  if (tolerance) {
    delta_pq = transition.delta_pq;
    overshoot_percent = transition.overshoot_percent;
  }
  return Value::Object{{"id", transition.id()},
                       {"time_ms", transition.time.count()},
                       {"below_resolution", transition.below_resolution},
                       {"delta_pq", delta_pq},
                       {"delta_pq_limit", tolerance},
                       {"overshoot_percent", overshoot_percent},
                       {"ripple_left_percent", transition.ripple_left_percent},
                       {"repeats", transition.repeats},
                       {"spoiled", transition.spoiled}};
}

}  // namespace

Result judge_gray_to_gray(const GrayToGray& measured, const GrayToGrayOptions& options) {
  const Check recording = recording_check(measured);
  Result result{.test = "g2g",
                .title = "Gray-to-gray response",
                .simulated = measured.simulated,
                .checks = {average_check(measured, options), overshoot_check(measured),
                           repeats_check(measured, options), recording},
                .inputs = measured.inputs,
                .figures = gray_to_gray_figures(measured)};
  // A limit is broken only by a valid measurement.
  for (Check& check : result.checks) {
    if (recording.status == Status::invalid && check.status == Status::fail) check.status = Status::skipped;
  }
  Value::Array transitions;
  for (const GrayTransition& transition : measured.transitions) transitions.push_back(transition_fields(transition));
  result.fields.set("probe", measured.calibrated ? "calibrated" : "voltage");
  result.fields.set("gamma", measured.gamma);
  result.fields.set("levels", Value::list(measured.levels));
  result.fields.set("refresh_hz", options.refresh_hz);
  result.fields.set("ripple_hz", measured.ripple_hz);
  result.fields.set("transitions", std::move(transitions));
  return result;
}

}  // namespace screenproof
