#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "src/devices/photo_command.hpp"

namespace screenproof {
namespace {

std::vector<VideoRate> rates_asked(const Arguments& arguments) {
  if (!arguments.has("rate")) return {adaptive_sync_cts.jitter.rates.begin(), adaptive_sync_cts.jitter.rates.end()};
  std::vector<VideoRate> rates;
  for (const std::string& text : arguments.texts("rate")) {
    const std::optional<VideoRate> rate = video_rate_near(*Arguments({{"rate", text}}).number("rate", 1, 1000));
    if (!rate) {
      std::vector<std::string> names;
      for (const VideoRate& known : adaptive_sync_cts.jitter.rates) names.emplace_back(known.name);
      throw UsageError(fmt::format("--rate must be one of {}, not {}", join(names, ", "), text));
    }
    if (std::find(rates.begin(), rates.end(), *rate) == rates.end()) rates.push_back(*rate);
  }
  return rates;
}

Result run_capture_jitter_command(const Arguments& arguments) {
  const std::vector<VideoRate> rates = rates_asked(arguments);
  return run_photo_command(arguments, [&](Bench& bench) {
    // Another pattern source multiplies the frames itself.
    std::optional<FrameRateLimits> limits;
    if (arguments.has("external-pattern")) {
      limits = bench.frame_rate_limits();
    } else {
      limits = required_limits(bench, arguments);
    }
    PhotoPlan plan;
    for (const VideoRate& rate : rates) {
      try {
        if (limits) frame_multiplier(rate.hz(), *limits);
        plan.tests.push_back(jitter_photo_test(rate, limits));
        if (arguments.has("external-pattern") && !arguments.has("flat")) plan.tests.back().flat.reset();
      } catch (const Error& unreachable) {
        plan.left_out.push_back({.id = "refresh-range",
                                 .status = Status::incomplete,
                                 .clause = adaptive_sync_cts.clause("clause 3.8"),
                                 .message = fmt::format("{}, so it was not tested", unreachable.what())});
      }
    }
    return plan;
  });
}

}  // namespace

Command capture_jitter_command() {
  return {
      .name = "capture jitter",
      .kind = Command::Kind::guided_run,
      .summary = "Show the ten jitter rates, photograph each twice, and judge them",
      .details =
          "First warm the display up, set gray 127 to 40 cd/m2, darken the room, and aim the camera with `capture "
          "align`. The run sets the camera, checks every pair, retakes what is unusable, and adds one photo of plain "
          "gray. If it is stopped, the "
          "same command carries on from there.",
      .example = "screenproof capture jitter --out my-monitor",
      .options = photo_run_options({{.name = "rate",
                                     .kind = Option::Kind::text,
                                     .value_name = "FPS",
                                     .help = "only this rate, such as 23.976; may be given more than once",
                                     .repeats = true},
                                    {"flat", Option::Kind::flag, "",
                                     "with --external-pattern: also ask for plain gray, and photograph it as a flat"}}),
      .run = run_capture_jitter_command};
}

}  // namespace screenproof
