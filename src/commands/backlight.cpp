#include "analysis/photometry/backlight/backlight.hpp"

#include "src/photometric/instrument_options.hpp"

namespace screenproof {
namespace {

Result run_backlight_command(const Arguments& arguments) {
  BacklightOptions options{.instrument = instrument_from(arguments)};
  JudderOptions& judder = options.judder;
  judder.criterion = arguments.number("judder-criterion", 0.001, 1).value_or(judder.criterion);
  judder.refresh_hz = arguments.number("refresh", 20, 1000).value_or(judder.refresh_hz);
  if (const auto seconds = arguments.number("crossing-time", 0.5, 120)) judder.screens_per_second = 1 / *seconds;
  if (const auto bars = arguments.number("bar-width", 2, 100)) judder.bar_width = 1 / *bars;
  return backlight_result(*arguments.path("folder"), options);
}

}  // namespace

Command backlight_command() {
  return {
      .name = "backlight",
      .summary = "Report IEC 61747-30-4's figures for a dynamic backlight",
      .details =
          "The folder holds images named PATTERN.ext, rows in readings.csv (pattern, point, Y, x, y, time_s), or "
          "both. The patterns are checker-3x3-white, checker-3x3-black (and 5x5), window-1 to window-10, full-white, "
          "full-red (and green, blue, gray), full-red-50pct, warm-up and dark-room. It may also hold the waveforms "
          "flicker.*, judder-white.* and judder-black.*, and the power logs power-PATTERN.csv and power-video.csv. If "
          "the covered probes do not read zero, add a recording of them as probe-dark.*.\n"
          "The standard sets no limits. Whatever has inputs is reported, and the rest is listed as not measured.",
      .example = "screenproof backlight measurements --out report",
      .options = with_instrument_options(
          {{.name = "folder",
            .kind = Option::Kind::path,
            .value_name = "FOLDER",
            .help = "the images, readings, waveforms and power logs",
            .required = true,
            .positional = true},
           {"judder-criterion", Option::Kind::text, "F", "the variation above which a judder counts; default 0.05"},
           {"refresh", Option::Kind::text, "HZ", "the refresh rate in the judder test; default 60"},
           {"crossing-time", Option::Kind::text, "S", "how long the judder bar takes to cross the screen"},
           {"bar-width", Option::Kind::text, "N", "the screen's width over the judder bar's"}}),
      .run = run_backlight_command};
}

}  // namespace screenproof
