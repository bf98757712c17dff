#include <fmt/core.h>

#include "capture/bench_check/bench_check.hpp"
#include "src/photometric/instrument_options.hpp"
#include "src/photometric/meter_options.hpp"

namespace screenproof {
namespace {

BenchNeeds needs_of_run(const std::optional<std::string>& run) {
  if (!run) return {};
  if (run == "jitter" || run == "framedrop") return {.hdr = false, .meter = false};
  if (run == "displayhdr") return {.photos = false};
  if (run == "backlight") return {.photos = false, .hdr = false};
  throw UsageError(fmt::format("--for takes jitter, framedrop, displayhdr or backlight, not \"{}\"", *run));
}

// --watch is the camera's folder, unless the meter is said to use it or there is no camera to check.
Arguments arguments_for_meter(const Arguments& arguments, const BenchNeeds& needs) {
  std::vector<Invocation::Argument> given = arguments.given();
  if (needs.photos && arguments.text("meter") != "watch") {
    std::erase_if(given, [](const Invocation::Argument& argument) { return argument.name == "watch"; });
  }
  return Arguments(std::move(given));
}

std::string obstacle_to_meter(const Arguments& arguments, const std::string& kind) {
  if (kind.empty()) return "no meter was named. Give --meter, or --for jitter if you need none";
  const bool needs_hands = kind == "typed" || kind == "watch" || arguments.has("external-pattern");
  if (needs_hands && arguments.has("yes")) return "someone must be there for it. Leave out --yes";
  return {};
}

std::string obstacle_to_camera(const std::string& meter) {
  if (meter == "camera") return "it is the meter, and keeps the settings of its profile. Check it with --for jitter";
  if (meter == "watch") return "--watch is the meter's folder. Check the camera with --for jitter";
  return {};
}

Result run_capture_check_command(const Arguments& arguments) {
  const BenchNeeds needs = needs_of_run(arguments.text("for"));
  const Arguments for_meter = arguments_for_meter(arguments, needs);
  std::string meter;
  if (needs.meter && names_a_meter(for_meter)) meter = meter_kind(for_meter);
  Bench bench(arguments);
  const auto edid = [&]() -> std::optional<Edid> {
    if (const std::optional<Path> path = bench.edid_path()) return read_edid(*path);
    return std::nullopt;
  };
  return check_bench({.clock = bench.clock(),
                      .person = bench.person(),
                      .display = [&]() -> PatternDisplay& { return bench.display(); },
                      .edid = edid,
                      .close_display = [&] { bench.close_display(); },
                      .camera = [&]() -> Camera& { return bench.camera(); },
                      .meter = [&] { return open_meter(for_meter, bench, {}); },
                      .instrument = instrument_from(arguments),
                      .out = arguments.path("out").value_or("."),
                      .external_patterns = arguments.has("external-pattern"),
                      .simulated = bench.simulated(),
                      .camera_obstacle = obstacle_to_camera(meter),
                      .meter_obstacle = obstacle_to_meter(arguments, meter)},
                     needs);
}

}  // namespace

Command capture_check_command() {
  std::vector<Option> options = meter_options();
  options.insert(
      options.begin(),
      {{"for", Option::Kind::text, "RUN", "check only what jitter, framedrop, displayhdr or backlight needs"},
       {"out", Option::Kind::path, "FOLDER", "where the run will go, for its disk space; nothing is written"}});
  return {.name = "capture check",
          .kind = Command::Kind::tool,
          .summary = "Check the whole bench, and list what is ready and what to change",
          .details =
              "Tries the desktop, variable refresh, HDR, the camera and its file format, the meter and the disk, in "
              "under a minute. Give it the device options that you will give the run. It exits with 0 only if "
              "every part that is needed was seen to work.",
          .example = "screenproof capture check --monitor 2 --meter spotread",
          .options = with_device_options(
              with_instrument_options(std::move(options)),
              {DeviceOptions::monitor, DeviceOptions::camera, DeviceOptions::watch, DeviceOptions::guided_run}),
          .run = run_capture_check_command};
}

}  // namespace screenproof
