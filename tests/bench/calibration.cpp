// Applying a profile to a RAW file, against reading that file alone; and how closely the calibrated, simulated camera
// reads patterns that it was not calibrated on.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/io/photo/photo.hpp"
#include "calibration/apply.hpp"
#include "calibration/calibrate.hpp"
#include "calibration/grid.hpp"
#include "capture/simulated/calibration_bench.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

template <typename Work>
Milliseconds fastest_of_five(Work work) {
  Milliseconds fastest = Milliseconds::max();
  for (int i = 0; i < 5; ++i) {
    const auto start = std::chrono::steady_clock::now();
    work();
    fastest = std::min<Milliseconds>(fastest, std::chrono::steady_clock::now() - start);
  }
  return fastest;
}

void print_accuracy(const Profile& profile, const Path& folder, const Value& truth) {
  double luminance_error = 0;
  double xy_error = 0;
  for (const char* name : {"full-white", "patch-red", "patch-green", "patch-blue", "gray-520"}) {
    const LightMap map = apply_profile(profile, {folder / (std::string(name) + ".dng")});
    const PixelRect spot = spot_around(middle_of(map.size()), map.size(), reference_spot_reach);
    const Xyz read{mean_over(map.x, spot), mean_over(map.luminance, spot), mean_over(map.z, spot)};
    const Chromaticity colour = to_chromaticity(read);
    luminance_error = std::max(luminance_error, std::abs(read.y / truth[name]["Y"].number() - 1));
    xy_error = std::max(
        {xy_error, std::abs(colour.x - truth[name]["x"].number()), std::abs(colour.y - truth[name]["y"].number())});
  }
  fmt::print("calibration: worst error on five simulated patterns: {:.2f}% in luminance, {:.4f} in x, y\n",
             100 * luminance_error, xy_error);
}

}  // namespace
}  // namespace screenproof

int main() {
  using namespace screenproof;
  const ScratchFolder folder;
  const MeasuringCamera camera{.size = {1500, 1000}};
  write_calibration_photos(folder.path(), camera);
  const Profile profile = calibrate(folder.path(), Seconds(0)).profile.value();
  print_accuracy(profile, folder / "display", write_trial_photos(folder / "display", camera));

  const Path photo = folder / "screen.dng";
  const Milliseconds reading = fastest_of_five([&] { read_photo(photo); });
  const Milliseconds applying = fastest_of_five([&] { apply_profile(profile, {photo}); });
  fmt::print("calibration: applying a profile takes {:.0f} ms, {:.1f} times as long as reading the RAW file\n",
             applying.count(), applying / reading);
}
