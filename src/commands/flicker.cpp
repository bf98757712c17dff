#include "analysis/waveform/flicker.hpp"

#include <fmt/core.h>

#include <numeric>

#include "analysis/core/error.hpp"
#include "analysis/io/text.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

struct DarkReading {
  double level = 0;
  std::optional<Waveform> recording;  // Without its samples.
};

DarkReading dark_reading(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("dark");
  if (!text) return {};
  if (const std::optional<double> level = parse_number(*text)) return {.level = *level};
  Waveform dark = read_waveform(path_from(*text), {.channel = arguments.text("channel"), .rate_may_be_unknown = true});
  const double level =
      std::accumulate(dark.samples.begin(), dark.samples.end(), 0.0) / static_cast<double>(dark.samples.size());
  dark.samples = {};
  return {level, std::move(dark)};
}

Result run(const Arguments& arguments) {
  const DarkReading dark = dark_reading(arguments);
  std::vector<FlickerMeasurement> measurements;
  for (const Path& path : arguments.paths("file")) {
    const Waveform waveform = read_waveform(path, waveform_options(arguments));
    if (dark.recording && dark.recording->unit != waveform.unit) {
      throw InputError(dark.recording->file.path, fmt::format("is in \"{}\", but {} is in \"{}\". Record both alike",
                                                              dark.recording->unit, text_of(path), waveform.unit));
    }
    measurements.push_back(measure_flicker(waveform, dark.level));
  }
  Result result = judge_flicker(measurements, arguments.has("sweep"));
  result.fields.set("dark", dark.level);
  if (dark.recording) {
    result.inputs.push_back(dark.recording->file);
    result.simulated |= dark.recording->simulated;
  }
  return result;
}

}  // namespace

Command flicker_command() {
  return {.name = "flicker",
          .summary = "Judge flicker from light-probe recordings",
          .details =
              "Show gray 127 at 40 cd/m2 with one of the flicker patterns, and record at least 20 s with a "
              "DC-coupled probe, at 1 kHz or more. The limit is -50 dB.\n"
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
          .run = run};
}

}  // namespace screenproof
