// Times the waveform reader and tests on simulated recordings, against hashing the same file.
// Usage: bench_waveform [SECONDS of recording at 100 kHz]

#include "analysis/io/waveform/waveform.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/io/text/text.hpp"
#include "analysis/waveform/flicker/flicker.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
#include "capture/simulated/probe_scenes.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

constexpr double sample_rate_hz = 100'000;
constexpr double loop_seconds = 18;

template <typename Work>
double seconds_for(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return Seconds(std::chrono::steady_clock::now() - start).count();
}

void run(double recorded_seconds) {
  GrayScene gray =
      gray_scene(Milliseconds(3), static_cast<std::size_t>(std::max(1.0, recorded_seconds / loop_seconds)), 1);
  gray.ripple = {.dip_hz = 240};
  const SimulatedProbe probe{.sample_rate_hz = sample_rate_hz};
  const ScratchFolder folder;
  const Path file =
      folder.write("g2g.csv", recording_csv({record_light(probe, gray.light(), gray.duration())}, sample_rate_hz));
  const double megabytes = static_cast<double>(input_size(file)) / 1e6;
  const double yardstick = seconds_for([&] { hash_input(file); });
  fmt::print("{:.0f} s at 100 kHz, simulated: {:.0f} MB of CSV. Yardstick: its SHA-256 takes {:.2f} s.\n",
             gray.duration().count(), megabytes, yardstick);
  const auto report = [&](const char* name, double seconds) {
    fmt::print("  {:<14} {:5.2f} s  {:5.2f} x yardstick  {:6.0f} MB/s\n", name, seconds, seconds / yardstick,
               megabytes / seconds);
  };

  Waveform waveform;
  report("read and hash", seconds_for([&] { waveform = read_waveform(file); }));
  report("gray-to-gray", seconds_for([&] { measure_gray_to_gray({prepare_gray_recording(waveform)}); }));
  waveform.samples = record_light(probe, FlickerScene{}.light(), gray.duration());
  report("flicker", seconds_for([&] { measure_flicker(waveform); }));
}

}  // namespace
}  // namespace screenproof

int main(int argc, char** argv) {
  constexpr double usual_seconds = 60;
  screenproof::run(argc > 1 ? screenproof::parse_number(argv[1]).value_or(usual_seconds) : usual_seconds);
}
