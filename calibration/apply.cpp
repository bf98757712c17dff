#include "calibration/apply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/instrument_tolerances.hpp"
#include "calibration/dark_frame.hpp"
#include "calibration/grid.hpp"
#include "calibration/lens.hpp"
#include "calibration/profile_file.hpp"

namespace screenproof {
namespace {

// Of the pixels. With more saturated, the frame's mean light is unknown, and so is the stray light that it causes.
constexpr double most_saturated_part = 0.005;

Plane tristimulus(const SensorImage& light, const Vector3& weights) {
  Plane plane(light.size());
  const std::span<float> pixels = plane.pixels();
  for (std::size_t c = 0; c < 3; ++c) {
    const auto weight = static_cast<float>(weights[c]);
    for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] += weight * light.signal[c].pixels()[i];
  }
  return plane;
}

// A spot is resolved where stray light and noise together stay within DisplayHDR's tolerance for a black.
void set_black_floor(LightMap& map, const MergedLight& light, const Profile& profile) {
  const Vector3& weights = profile.xyz_from_light[1];
  const double noise = light.spot_noise * std::hypot(weights[0], weights[1], weights[2]);
  const std::span<const std::uint8_t> flaws = light.image.flaws.pixels();
  const double saturated_part =
      static_cast<double>(std::count(flaws.begin(), flaws.end(), saturated_pixel)) / static_cast<double>(flaws.size());
  const double mean_luminance = std::max(mean_over(map.luminance, {0, 0, map.size().width, map.size().height}), 0.0);
  map.black_margin = {displayhdr_revision().instrument.dark_error, noise_deviations * noise};
  map.black_floor = (profile.stray_light * mean_luminance + noise) / displayhdr_revision().instrument.dark_error;
  // Light that clipped is of unknown strength, and so is its glare: nothing dimmer counts as resolved.
  if (saturated_part > most_saturated_part && profile.stray_light > 0)
    map.black_floor = std::max(map.black_floor, map.max_luminance);
}

void mark_flaws(LightMap& map, const Mask& flaws) {
  for (std::size_t i = 0; i < flaws.pixels().size(); ++i) {
    if (flaws.pixels()[i] == missing_pixel) map.luminance.pixels()[i] = std::numeric_limits<float>::quiet_NaN();
    if (flaws.pixels()[i] != saturated_pixel) continue;
    if (map.saturated.empty()) map.saturated = Mask(flaws.size());
    map.saturated.pixels()[i] = 1;
  }
}

void undistort(LightMap& map, double distortion) {
  const Image<Point> positions = distorted_positions(map.size(), distortion);
  const auto moved = [&](const Plane& plane) {
    Plane straight(plane.size());
    std::transform(positions.pixels().begin(), positions.pixels().end(), straight.pixels().begin(),
                   [&](Point at) { return sample(plane, at); });
    return straight;
  };
  for (Plane* plane : {&map.luminance, &map.x, &map.z}) {
    if (!plane->empty()) *plane = moved(*plane);
  }
  if (map.saturated.empty()) return;
  Plane share(map.size());
  std::copy(map.saturated.pixels().begin(), map.saturated.pixels().end(), share.pixels().begin());
  share = moved(share);
  std::transform(share.pixels().begin(), share.pixels().end(), map.saturated.pixels().begin(),
                 [](float part) { return static_cast<std::uint8_t>(part > 0); });
}

void add_doubts(LightMap& map, const MergedLight& light, const Profile& profile) {
  map.problem = light.problem;
  if (!profile.accuracy.meets_iec) {
    map.problem = "was read with a profile that misses every standard's tolerance for instruments. Calibrate again";
  } else if (!profile.accuracy.meets_displayhdr) {
    map.warnings.push_back(
        fmt::format("the profile misses the accuracy of {}", displayhdr_revision().instrument.clause));
  }
  if (profile.instrument.is_camera && profile.colour_method == ColourMethod::luminance_only) {
    map.warnings.emplace_back(
        "the profile has no colour matrix, so luminances hold only for the colour that it was made with");
  }
  if (!light.unmeasured.empty()) {
    map.warnings.push_back(fmt::format("the calibration did not measure {}, so luminances may be a few percent off",
                                       join(light.unmeasured, " or ")));
  }
  if (!profile.missing_steps.empty()) {
    map.warnings.push_back(fmt::format("the calibration lacks these steps: {}", join(profile.missing_steps, ", ")));
  }
}

}  // namespace

LightMap apply_profile(const Profile& profile, const std::vector<Path>& files) {
  MergedLight light = merge_exposures(files, profile);
  remove_shading(light, profile);

  LightMap map;
  map.files = light.files;
  map.format = "map, corrected by a profile";
  if (profile.instrument.is_camera) map.format = "camera RAW, with a profile";
  map.full_size = profile.instrument.full_size;
  map.binning = light.image.binning;
  map.simulated = profile.instrument.simulated || light.image.instrument.simulated;
  map.luminance = tristimulus(light.image, profile.xyz_from_light[1]);
  if (profile.colour_method != ColourMethod::luminance_only) {
    map.x = tristimulus(light.image, profile.xyz_from_light[0]);
    map.z = tristimulus(light.image, profile.xyz_from_light[2]);
  }
  map.max_luminance = *std::max_element(map.luminance.pixels().begin(), map.luminance.pixels().end());
  set_black_floor(map, light, profile);
  mark_flaws(map, light.image.flaws);
  if (profile.distortion != 0) undistort(map, profile.distortion);
  add_doubts(map, light, profile);
  return map;
}

CameraLoader camera_loader(const Path& profile) {
  std::error_code unreadable;
  Path path = profile;
  if (std::filesystem::is_directory(profile, unreadable)) path /= profile_file_name;
  const auto parsed = std::make_shared<const Profile>(parse_profile(read_text(path, max_profile_bytes), text_of(path)));
  return {.load = [parsed](const std::vector<Path>& files) { return apply_profile(*parsed, files); },
          .profile_file = hash_input(path),
          .profile = profile_summary(*parsed),
          .corrects_maps = !parsed->instrument.is_camera};
}

}  // namespace screenproof
