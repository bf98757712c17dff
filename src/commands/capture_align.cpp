#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/guided/alignment.hpp"
#include "capture/temporary_folder.hpp"
#include "src/devices/photo_command.hpp"

namespace screenproof {
namespace {

// Its boxes are the smallest, so a focus that suits it suits every rate.
constexpr VideoRate aligning_rate = adaptive_sync_cts.jitter.rates.back();
constexpr int attended_shots = 30;
constexpr int unattended_shots = 3;

Result run_capture_align_command(const Arguments& arguments) {
  const int most_shots =
      arguments.integer("shots", 1, 1000).value_or(arguments.has("yes") ? unattended_shots : attended_shots);
  const TemporaryFolder folder;
  Bench bench(arguments);
  const auto pattern = [&](PixelSize size) { return jitter_pattern(size, aligning_rate, bench.frame_rate_limits()); };
  return run_alignment(photo_rig_of(bench), pattern, aligning_rate, folder.path(), most_shots);
}

}  // namespace

Command capture_align_command() {
  return {.name = "capture align",
          .kind = Command::Kind::tool,
          .summary = "Take test shots, and say how to frame and defocus the camera",
          .details =
              "Shows the 60 fps jitter pattern and takes a shot every few seconds, saying what to change, until one is "
              "good. No photos are kept.",
          .example = "screenproof capture align --monitor 2",
          .options = with_device_options(
              {{"shots", Option::Kind::text, "N", "give up after this many; 30 by default, and 3 with --yes"}},
              {DeviceOptions::monitor, DeviceOptions::refresh_range, DeviceOptions::camera, DeviceOptions::watch,
               DeviceOptions::guided_run}),
          .run = run_capture_align_command};
}

}  // namespace screenproof
