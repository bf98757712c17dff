#include <fmt/core.h>

#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "src/devices/photo_command.hpp"

namespace screenproof {
namespace {

PhotoPlan plan_for(Bench& bench, const Arguments& arguments, bool random_only) {
  if (arguments.has("rate") && !random_only && !arguments.has("min-rate")) {
    return {{framedrop_photo_test(*arguments.number("rate", lowest_framedrop_rate_hz, highest_framedrop_rate_hz))}};
  }
  const FrameRateLimits limits = required_limits(bench, arguments);
  if (limits.max_hz < lowest_framedrop_rate_hz) {
    throw UsageError(
        fmt::format("the frame-drop test needs a highest rate of {:g} Hz or more", lowest_framedrop_rate_hz));
  }
  PhotoPlan plan;
  if (!random_only) plan.tests.push_back(framedrop_photo_test(limits.max_hz));
  if (limits.min_hz < limits.max_hz) {
    plan.tests.push_back(random_framedrop_photo_test(limits));
  } else {
    plan.left_out.push_back({.id = "refresh-range",
                             .status = Status::incomplete,
                             .clause = adaptive_sync_cts.clause("clause 8.3"),
                             .message = "the display has one refresh rate only, so random rates were not tested"});
  }
  return plan;
}

Result run_capture_framedrop_command(const Arguments& asked) {
  const bool random_only = asked.text("rate") == "random";
  std::vector<Invocation::Argument> given = asked.given();
  if (asked.has("rate") && !random_only) {
    if (asked.has("max-rate")) throw UsageError("--rate and --max-rate both name the highest rate: give one");
    asked.number("rate", lowest_framedrop_rate_hz, highest_framedrop_rate_hz);
    given.push_back({"max-rate", *asked.text("rate")});
  }
  const Arguments arguments(given);
  return run_photo_command(arguments, [&](Bench& bench) { return plan_for(bench, arguments, random_only); });
}

}  // namespace

Command capture_framedrop_command() {
  return {.name = "capture framedrop",
          .kind = Command::Kind::guided_run,
          .summary = "Show the two frame-drop tests, photograph them, and judge them",
          .details =
              "One test runs at the display's highest rate, and one at random rates over its range. Set up as for "
              "`capture jitter`; both can share a folder. If the run is stopped, the same command carries on.",
          .example = "screenproof capture framedrop --out my-monitor",
          .options = photo_run_options({{"rate", Option::Kind::text, "HZ",
                                         "only the fixed test, at this rate (with --min-rate, both tests); or "
                                         "\"random\" for only the random test"}}),
          .run = run_capture_framedrop_command};
}

}  // namespace screenproof
