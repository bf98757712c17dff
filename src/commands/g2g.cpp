#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

Result run_g2g_command(const Arguments& arguments) {
  const GrayToGrayOptions options{
      .calibrated = arguments.has("calibrated"),
      .refresh_hz = arguments.number("refresh", 1, 2000),
      .averaged = static_cast<std::size_t>(arguments.integer("averaged", 1, 65536).value_or(1))};
  return judge_gray_to_gray(measure_gray_to_gray_files(arguments.paths("file"), options, waveform_options(arguments)),
                            options);
}

}  // namespace

Command g2g_command() {
  return {
      .name = "g2g",
      .summary = "Judge gray-to-gray response times and overshoot from light-probe recordings",
      .details =
          "Set gray 127 to 40 cd/m2, show the g2g pattern at the display's highest rate, and record with a "
          "DC-coupled probe at 10 kHz or more until every transition has come 20 times (about 7 minutes). "
          "The levels and transitions are found in any order.\n"
          "One file for each pair of levels works too. Unless all nine levels occur, name each file for "
          "its codes, as in 63-191.csv.",
      .example = "screenproof g2g g2g.wav --refresh 240",
      .options = with_waveform_options(
          {{.name = "file",
            .kind = Option::Kind::path,
            .value_name = "FILE",
            .help = "a recording, as CSV, WAV or OSRTT raw data",
            .required = true,
            .repeats = true,
            .positional = true},
           {.name = "refresh",
            .kind = Option::Kind::text,
            .value_name = "HZ",
            .help = "the refresh rate of the test, to check it and to count the transitions that end within a frame"},
           {.name = "calibrated", .help = "the samples are in cd/m2, though the file does not say so"},
           polarity_option(),
           {.name = "averaged",
            .kind = Option::Kind::text,
            .value_name = "N",
            .help = "the oscilloscope averaged N repeats into each recorded transition"}}),
      .run = run_g2g_command};
}

}  // namespace screenproof
