#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {
namespace {

constexpr std::size_t overshoot_transitions = 56;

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
    unresolved += transition.below_resolution ? 1 : 0;
    within_a_frame += options.refresh_hz && transition.time <= Seconds(1 / *options.refresh_hz) ? 1 : 0;
  }
  check.value = total.count() / static_cast<double>(transitions.size());
  // Missing transitions could only add to the total.
  check.status = total > adaptive_sync_cts.gray_to_gray.limit * timed_transition_count ? Status::fail
                 : transitions.size() < timed_transition_count                         ? Status::incomplete
                                                                                       : Status::pass;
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
  constexpr double deviations = 2;
  constexpr double unknown_gamma_share = 0.15;
  const double doubt =
      deviations * transition.delta_pq_noise + (gamma_is_known ? 0 : unknown_gamma_share * transition.delta_pq);
  if (transition.delta_pq - doubt > tolerance) return Status::fail;
  if (transition.delta_pq > tolerance || deviations * transition.brief_delta_pq_noise > tolerance)
    return Status::invalid;
  return transition.delta_pq + doubt > tolerance ? Status::warn : Status::pass;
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
    check.message = fmt::format("{} comes nearest to its tolerance{}", worst.id(),
                                check.status == Status::warn ? ", and is within the noise of it" : "");
  }
  if (judged.size() < overshoot_transitions) {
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
  std::size_t fewest = measured.transitions.empty() ? 0 : measured.transitions[0].repeats;
  std::size_t spoiled = 0;
  std::vector<std::string> lacking;
  for (std::size_t index = 0; index < gray_level_count * gray_level_count; ++index) {
    const GrayTransition wanted{.from = index / gray_level_count, .to = index % gray_level_count};
    if (!is_timed_transition(wanted.from, wanted.to)) continue;
    const auto found =
        std::find_if(measured.transitions.begin(), measured.transitions.end(),
                     [&](const GrayTransition& one) { return one.from == wanted.from && one.to == wanted.to; });
    const GrayTransition& transition = found == measured.transitions.end() ? wanted : *found;
    fewest = std::min(fewest, transition.repeats);
    spoiled += transition.spoiled;
    if (transition.repeats < adaptive_sync_cts.gray_to_gray.repeats) lacking.push_back(transition.id());
  }
  check.value = fewest;
  check.status = lacking.empty() ? Status::pass : Status::incomplete;
  check.message = lacking.empty()
                      ? "every transition has enough"
                      : fmt::format("record for longer: too few of {}",
                                    lacking.size() == timed_transition_count ? "every transition" : first_few(lacking));
  if (spoiled > 0) check.message += fmt::format("; {} left out", counted(spoiled, "spoiled repeat"));
  if (options.averaged > 1)
    check.message += fmt::format("; each counts {} times, as declared with --averaged", options.averaged);
  return check;
}

Check recording_check(const GrayToGray& measured) {
  constexpr double hold_allowance = 0.94;  // A hold is a whole number of frames.
  Check check{.id = "recording", .status = Status::invalid, .clause = adaptive_sync_cts.clause("3.5, 7.1 and 7.5.1.2")};
  const std::optional<double> gray = measured.levels[adaptive_sync_cts.gray_to_gray.reference_level];
  if (!measured.problem.empty() && !measured.lacks_levels) {
    check.message = measured.problem;
  } else if (measured.usual_hold && *measured.usual_hold < hold_allowance * adaptive_sync_cts.gray_to_gray.hold) {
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
    check.message = measured.calibrated ? "a calibrated probe"
                    : measured.gamma
                        ? fmt::format("a voltage probe; with the display, its gamma is {:.3f}", *measured.gamma)
                        : "a voltage probe; gamma 2.2 is assumed, for lack of levels to fit";
    if (measured.ripple_hz)
      check.message += fmt::format("; a ripple near {:.0f} Hz was taken out", *measured.ripple_hz);
  }
  return check;
}

Value transition_fields(const GrayTransition& transition) {
  const std::optional<double> tolerance = adaptive_sync_cts.delta_pq_tolerance(transition.from, transition.to);
  return Value::Object{{"id", transition.id()},
                       {"time_ms", transition.time.count()},
                       {"below_resolution", transition.below_resolution},
                       {"delta_pq", tolerance ? transition.delta_pq : Value()},
                       {"delta_pq_limit", tolerance},
                       {"overshoot_percent", tolerance ? transition.overshoot_percent : Value()},
                       {"ripple_left_percent", transition.ripple_left_percent},
                       {"repeats", transition.repeats},
                       {"spoiled", transition.spoiled}};
}

}  // namespace

Result judge_gray_to_gray(const GrayToGray& measured, const GrayToGrayOptions& options) {
  Result result{.test = "g2g",
                .title = "Gray-to-gray response",
                .simulated = measured.simulated,
                .checks = {average_check(measured, options), overshoot_check(measured),
                           repeats_check(measured, options), recording_check(measured)},
                .inputs = measured.inputs,
                .figures = gray_to_gray_figures(measured)};
  // A limit is broken only by a valid measurement.
  for (Check& check : result.checks) {
    if (result.checks.back().status == Status::invalid && check.status == Status::fail) check.status = Status::skipped;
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
