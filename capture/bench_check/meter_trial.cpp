#include "capture/bench_check/meter_trial.hpp"

#include <fmt/core.h>

#include "analysis/standards/iec_61747/patterns.hpp"
#include "capture/temporary_folder.hpp"

namespace screenproof {
namespace {

// A gray, not a black, over which a spectroradiometer takes minutes.
constexpr const char* trial_gray = "full-gray-50pct";
constexpr double expected_white_luminance = 300;  // For a camera's first exposure, like the next.
constexpr double expected_gray_part = 0.22;
// Half the signal gives about a fifth of the light. An OLED that limits its full white may give over a half.
constexpr double highest_gray_part = 0.8;
// Even a gamma of 3, with a backlight that dims to a fifth, gives more.
constexpr double lowest_gray_part = 0.02;
constexpr Seconds trial_reading_timeout{15};

}  // namespace

MeterTrial try_meter(PhotometricBench bench) {
  const PixelSize size = bench.display.info().size;
  const Stimulus white{.pattern = iec_pattern("full-white", size).value(), .brightest = expected_white_luminance};
  const Stimulus gray{.pattern = iec_pattern(trial_gray, size).value(),
                      .brightest = expected_gray_part * expected_white_luminance};
  bench.reading_timeout = trial_reading_timeout;
  const TemporaryFolder scratch;
  RunFolder folder(scratch.path(), PatternSet::iec, "check", bench.display.info().simulated);
  PhotometricSession session(std::move(bench), folder, PatternSet::iec);

  MeterTrial trial;
  const auto read_both = [&] {
    session.aim_at_centre();
    session.show(white);
    const Measurement of_white = session.measure();
    trial.white_luminance = PhotometricSession::luminance_at(of_white, "center");
    for (const Path& file : of_white.answer.files) trial.image_bytes += std::filesystem::file_size(file);
    session.show(gray);
    trial.gray_luminance = PhotometricSession::luminance_at(session.measure(), "center");
  };
  session.run([&] { return std::vector<RunStep>{{.name = "meter", .run = read_both}}; }, white);
  return trial;
}

Check judge_meter_trial(const MeterTrial& trial) {
  const std::string readings = fmt::format("It reads {:.4g} cd/m2 on white and {:.4g} on a mid gray",
                                           trial.white_luminance, trial.gray_luminance);
  if (trial.gray_luminance > lowest_gray_part * trial.white_luminance &&
      trial.gray_luminance < highest_gray_part * trial.white_luminance) {
    return {.id = "meter", .status = Status::pass, .message = readings};
  }
  return {.id = "meter",
          .status = Status::invalid,
          .message = readings + ", so it does not follow the pattern. Aim it at the centre of the display under test"};
}

}  // namespace screenproof
