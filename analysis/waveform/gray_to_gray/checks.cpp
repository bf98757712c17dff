#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_pattern.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
#include "analysis/waveform/steps/polarity.hpp"

namespace screenproof {
namespace {

namespace verdict_limits {
// Those for which Table 2-2 has a tolerance.
constexpr std::size_t overshoot_transitions = 56;
// Standard deviations of noise by which an overshoot must clear its tolerance.
constexpr double deviations = 2;
// Of the Delta-PQ: the doubt that an assumed gamma adds.
constexpr double unknown_gamma_share = 0.15;
// Holds at no level that a notification or a knock may explain. More may be the display's own doing.
constexpr std::size_t most_chance_strays = 2;
// Of the mean time. A ripple that may have added more is mentioned.
constexpr double notable_excess_share = 0.05;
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
  Milliseconds doubt{};
  Milliseconds excess{};
  const GrayTransition* slowest = transitions.data();
  std::size_t unresolved = 0;
  std::size_t within_a_frame = 0;
  for (const GrayTransition& transition : transitions) {
    total += transition.time;
    doubt += transition.time_doubt;
    excess += transition.time_excess;
    if (transition.time > slowest->time) slowest = &transition;
    if (transition.below_resolution) ++unresolved;
    if (options.refresh_hz && transition.time <= Seconds(1 / *options.refresh_hz)) ++within_a_frame;
  }
  check.value = total.count() / static_cast<double>(transitions.size());
  check.status = Status::pass;
  if (transitions.size() < timed_transition_count) check.status = Status::incomplete;
  // Missing transitions could only add to the total.
  const Milliseconds most = adaptive_sync_cts.gray_to_gray.limit * timed_transition_count;
  if (total - doubt - excess > most) {
    check.status = Status::fail;
  } else if (total + doubt > most) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "gaps in the light, or odd repeats, leave {:.2f} ms of doubt, which reaches the limit. Record again with more "
        "repeats and, if the display uses PWM, at a higher rate",
        (doubt + excess).count() / timed_transition_count);
    return check;
  }
  check.message =
      fmt::format("the slowest of {} is {}, at {:.2f} ms", transitions.size(), slowest->id(), slowest->time.count());
  if (options.refresh_hz)
    check.message += fmt::format("; {} end within a frame at {:g} Hz", within_a_frame, *options.refresh_hz);
  if (excess > verdict_limits::notable_excess_share * total) {
    check.message += fmt::format("; the ripple may have added up to {:.2f} ms",
                                 (doubt + excess).count() / static_cast<double>(transitions.size()));
  }
  if (unresolved > 0) check.message += fmt::format("; {} are below resolution, so the true mean is lower", unresolved);
  if (transitions.size() < timed_transition_count) check.message += "; all 64 are needed";
  return check;
}

bool turns_on_odd_repeats(const GrayTransition& transition, double tolerance) {
  if (!transition.rival_delta_pq) return false;
  const bool is_over = transition.delta_pq > tolerance;
  const bool rival_is_over = *transition.rival_delta_pq > tolerance;
  if (transition.repeats >= adaptive_sync_cts.gray_to_gray.repeats) return !is_over && rival_is_over;
  return is_over && !rival_is_over;
}

// Where noise could decide the verdict, there is none.
Status overshoot_status(const GrayTransition& transition, double tolerance, bool gamma_is_known) {
  double doubt = verdict_limits::deviations * transition.delta_pq_noise;
  if (!gamma_is_known) doubt += verdict_limits::unknown_gamma_share * transition.delta_pq;
  if (turns_on_odd_repeats(transition, tolerance)) return Status::invalid;
  if (transition.delta_pq - doubt > tolerance && !transition.ripple_slipped) return Status::fail;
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
  } else if (check.status == Status::invalid && turns_on_odd_repeats(worst, *check.limit)) {
    check.message = fmt::format(
        "{} is {:.1f} or {:.1f}, depending on whether a repeat that is unlike the others counts. Record it again, with "
        "the probe still and nothing else on the screen",
        worst.id(), worst.delta_pq, *worst.rival_delta_pq);
  } else if (check.status == Status::invalid && worst.ripple_slipped) {
    check.message =
        fmt::format("the ripple could not be taken out of {}. Record at a higher rate, such as 100 kHz", worst.id());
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

std::string what_was_left_out(const GrayToGray& measured) {
  std::size_t spoiled = 0;
  std::size_t copies = 0;
  for (const GrayTransition& transition : measured.transitions) {
    spoiled += transition.spoiled;
    copies += transition.copies;
  }
  std::string text;
  const auto add = [&](std::size_t count, std::string_view noun, std::string_view fate) {
    if (count > 0) text += fmt::format("; {} {}", counted(count, noun), fate);
  };
  add(spoiled, "spoiled repeat", "left out");
  add(copies, "copied repeat", "left out");
  add(measured.short_holds, "repeat", "after a short hold not counted");
  add(measured.strays, "hold", "at no level left out");
  add(measured.holds_outside, "hold", "before or after the pattern left out");
  return text;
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
  std::vector<std::string> lacking;
  for (std::size_t index = 0; index < gray_level_count * gray_level_count; ++index) {
    GrayTransition due{.from = index / gray_level_count, .to = index % gray_level_count};
    if (!is_timed_transition(due.from, due.to)) continue;
    const auto found =
        std::find_if(measured.transitions.begin(), measured.transitions.end(),
                     [&](const GrayTransition& one) { return one.from == due.from && one.to == due.to; });
    // One that was not found has no repeats.
    if (found != measured.transitions.end()) due = *found;
    const std::size_t timely = due.repeats - std::min(due.repeats, due.too_soon * options.averaged);
    fewest = std::min(fewest, timely);
    if (timely < adaptive_sync_cts.gray_to_gray.repeats) lacking.push_back(due.id());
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
  if (!measured.other_transitions.empty() && !lacking.empty()) {
    check.message = fmt::format(
        "{} are between other codes than the standard's: they are measured, and not judged. Record the g2g pattern",
        counted(measured.other_transitions.size(), "transition"));
  }
  check.message += what_was_left_out(measured);
  if (options.averaged > 1)
    check.message +=
        fmt::format("; each counts {} times, as declared with {}", options.averaged, name_of(averaged_repeats_setting));
  return check;
}

bool has_wrong_luminance(const GrayToGray& measured) {
  const AdaptiveSyncRevision::GrayToGray& test = adaptive_sync_cts.gray_to_gray;
  const std::optional<double> gray = measured.levels[test.reference_level];
  return measured.calibrated && gray && std::abs(*gray - test.reference_luminance) > test.reference_tolerance;
}

std::string probe_description(const GrayToGray& measured) {
  if (measured.calibrated) return "a calibrated probe";
  if (measured.gamma) return fmt::format("a voltage probe; with the display, its gamma is {:.3f}", *measured.gamma);
  return "a voltage probe; gamma 2.2 is assumed, for lack of levels to fit";
}

Check recording_check(const GrayToGray& measured, const GrayToGrayOptions& options) {
  Check check{.id = "recording", .status = Status::invalid, .clause = adaptive_sync_cts.clause("3.5, 7.1 and 7.5.1.2")};
  const std::optional<double> gray = measured.levels[adaptive_sync_cts.gray_to_gray.reference_level];
  if (!measured.problem.empty() && !measured.lacks_levels) {
    check.message = measured.problem;
  } else if (const std::string holds = gray_hold_problem(measured); !holds.empty()) {
    check.message = holds;
  } else if (const std::string refresh = gray_refresh_problem(measured, options); !refresh.empty()) {
    check.message = refresh;
  } else if (measured.strays > verdict_limits::most_chance_strays) {
    check.message = fmt::format(
        "{} settle at none of the gray levels, so their transitions cannot be measured. Record only the pattern, with "
        "the probe still, and let each level settle. If the display uses PWM, record at a higher rate",
        counted(measured.strays, "hold"));
  } else if (measured.polarity && measured.polarity->basis == Basis::unknown) {
    check.message = polarity_request();
  } else if (has_wrong_luminance(measured)) {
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

std::vector<Premise> gray_premises(const GrayToGray& measured, const GrayToGrayOptions& options) {
  std::vector<Premise> premises = gray_pattern_premises(measured, options);
  if (measured.polarity) premises.push_back(*measured.polarity);
  premises.insert(premises.end(), measured.samples.begin(), measured.samples.end());
  const std::optional<double> gray = measured.levels[adaptive_sync_cts.gray_to_gray.reference_level];
  if (measured.calibrated && gray) {
    premises.push_back({"luminance", has_wrong_luminance(measured) ? Basis::contradicted : Basis::measured,
                        fmt::format("Gray 127 is {:.1f} cd/m2.", *gray)});
  } else if (!measured.transitions.empty()) {
    premises.push_back(
        {"luminance", Basis::stated, "The recording does not show it, but gray 127 is taken to be 40 cd/m2."});
  }
  if (options.averaged > 1) {
    premises.push_back({"averaged", Basis::stated,
                        fmt::format("Each recorded transition is the average of {} repeats.", options.averaged)});
  }
  return premises;
}

Value transition_fields(const std::string& id, const GrayTransition& transition, std::optional<double> tolerance) {
  // An overshoot that the standard does not judge is not reported.
  Value delta_pq;
  Value overshoot_percent;
  if (tolerance) {
    delta_pq = transition.delta_pq;
    overshoot_percent = transition.overshoot_percent;
  }
  return Value::Object{{"id", id},
                       {"time_ms", transition.time.count()},
                       {"below_resolution", transition.below_resolution},
                       {"delta_pq", delta_pq},
                       {"delta_pq_limit", tolerance},
                       {"overshoot_percent", overshoot_percent},
                       {"ripple_left_percent", transition.ripple_left_percent},
                       {"repeats", transition.repeats},
                       {"spoiled", transition.spoiled},
                       {"copies", transition.copies},
                       {"too_soon", transition.too_soon},
                       {"doubt_ms", (transition.time_doubt + transition.time_excess).count()}};
}

}  // namespace

Result judge_gray_to_gray(const GrayToGray& measured, const GrayToGrayOptions& options) {
  const Check recording = recording_check(measured, options);
  Result result{.test = "g2g",
                .title = "Gray-to-gray response",
                .simulated = measured.simulated,
                .checks = {average_check(measured, options), overshoot_check(measured),
                           repeats_check(measured, options), recording},
                .inputs = measured.inputs,
                .figures = gray_to_gray_figures(measured),
                .premises = gray_premises(measured, options)};
  // A limit is broken only by a valid measurement.
  for (Check& check : result.checks) {
    if (recording.status == Status::invalid && check.status == Status::fail) check.status = Status::skipped;
  }
  Value::Array transitions;
  for (const GrayTransition& one : measured.transitions)
    transitions.push_back(transition_fields(one.id(), one, adaptive_sync_cts.delta_pq_tolerance(one.from, one.to)));
  for (const OtherGrayTransition& other : measured.other_transitions) {
    transitions.push_back(transition_fields(other.id(), other.response, std::nullopt));
    transitions.back().set("overshoot_percent", other.response.overshoot_percent);
  }
  result.fields.set("probe", measured.calibrated ? "calibrated" : "voltage");
  result.fields.set("gamma", measured.gamma);
  result.fields.set("levels", Value::list(measured.levels));
  result.fields.set("refresh_hz", options.refresh_hz);
  result.fields.set("ripple_hz", measured.ripple_hz);
  Value hold_ms;
  if (measured.usual_hold) hold_ms = measured.usual_hold->count();
  result.fields.set("hold_ms", hold_ms);
  result.fields.set("short_holds", measured.short_holds);
  result.fields.set("stray_holds", measured.strays);
  result.fields.set("transitions", std::move(transitions));
  return result;
}

}  // namespace screenproof
