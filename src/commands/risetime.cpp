#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

Result run_risetime_command(const Arguments& arguments) {
  constexpr double usual_frame_rate_hz = 60;
  const Path path = *arguments.path("file");
  const bool true_black = arguments.has("true-black");
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    const double frame_rate_hz = arguments.number("frame-rate", 1, 100'000).value_or(usual_frame_rate_hz);
    return judge_rise_video(measure_rise_video(path, frame_rate_hz), true_black);
  }
  return judge_rise_recording(measure_rise_recording(read_waveform(path, waveform_options(arguments))), true_black);
}

}  // namespace

Command risetime_command() {
  return {.name = "risetime",
          .summary = "Judge DisplayHDR's rise time from a light-probe recording",
          .details =
              "Show the rise-time pattern at 60 Hz, and record 55 s with a DC-coupled probe at 1 kHz or more. Each "
              "of the first five rises may take 133 ms from 10 to 90%, or 33 ms for True Black.\n"
              "A folder of a video's frames gives a rough estimate instead, which cannot decide compliance.",
          .example = "screenproof risetime rise-time.csv --true-black",
          .options = with_waveform_options({{.name = "file",
                                             .kind = Option::Kind::path,
                                             .value_name = "FILE",
                                             .help = "a recording as CSV or WAV, or a folder of video frames",
                                             .required = true,
                                             .positional = true},
                                            {.name = "true-black", .help = "judge against the True Black limit"},
                                            polarity_option(),
                                            {.name = "frame-rate",
                                             .kind = Option::Kind::text,
                                             .value_name = "HZ",
                                             .help = "of the video (default: 60)"}}),
          .run = run_risetime_command};
}

}  // namespace screenproof
