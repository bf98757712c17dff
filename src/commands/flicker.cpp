#include "analysis/waveform/flicker/flicker.hpp"

#include "analysis/io/text/text.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

Result run_flicker_command(const Arguments& arguments) {
  const std::string dark_text = arguments.text("dark").value_or("0");
  FlickerOptions options{.reading = waveform_options(arguments), .all_sweeps = arguments.has("sweep")};
  if (const std::optional<double> level = parse_number(dark_text)) {
    options.dark = *level;
  } else {
    options.dark_recording = path_from(dark_text);
  }
  return judge_flicker_files(measure_flicker_files(arguments.paths("file"), options), options);
}

}  // namespace

Command flicker_command() {
  return {.name = "flicker",
          .summary = "Judge flicker from light-probe recordings",
          .details =
              "Show gray 127 at 40 cd/m2 with one of the flicker patterns, and record at least 20 s with a "
              "DC-coupled probe, best at 1 kHz or more. The limit is -50 dB.\n"
              "Each file is one test at one position: the screen's centre, unless its name says upper-left, "
              "upper-right, lower-left or lower-right. Those four are due when the centre is above -60 dB.",
          .example = "screenproof flicker flicker-24.csv flicker-zigzag.csv --dark 0.012",
          .options = with_waveform_options(
              {{.name = "file",
                .kind = Option::Kind::path,
                .value_name = "FILE",
                .help = "a recording, as CSV or WAV",
                .required = true,
                .repeats = true,
                .positional = true},
               {.name = "dark",
                .kind = Option::Kind::text,
                .value_name = "LEVEL",
                .help = "the covered probe's reading in the recording's unit, or a recording of it"},
               {.name = "sweep",
                .help = "check that the frame period varies (implied by zigzag, sine or square in a file's name)"}}),
          .run = run_flicker_command};
}

}  // namespace screenproof
