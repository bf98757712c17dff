#include "capture/simulated/calibration_bench.hpp"

#include <fmt/core.h>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/text/table.hpp"
#include "analysis/standards/pattern/catalogue.hpp"
#include "capture/simulated/simulated_panel.hpp"

namespace screenproof {
namespace {

constexpr Point screen_centre{0.5, 0.5};
constexpr Seconds settled = std::chrono::hours(1);
constexpr double diffuser_luminance = 150;
constexpr double trap_radius = 0.1;  // In screen heights.

// Numbers the shots, so that each has its own noise.
class Photographer {
 public:
  Photographer(Path folder, const MeasuringCamera& camera, unsigned first_seed)
      : folder_(std::move(folder)), camera_(camera), seed_(first_seed) {}

  void take(const std::string& name, const Scene& scene, MeasuringShot shot) {
    shot.seed = seed_++;
    write_file(folder_ / (name + ".dng"), measuring_photo(camera_, scene, shot));
  }

  void take_bracket(const std::string& name, const Scene& scene, const std::vector<double>& times_s) {
    for (std::size_t i = 0; i < times_s.size(); ++i) {
      std::string exposure_name = name;
      if (times_s.size() > 1) exposure_name += fmt::format("-exp{}", i + 1);
      take(exposure_name, scene, {Seconds(times_s[i])});
    }
  }

 private:
  Path folder_;
  const MeasuringCamera& camera_;
  unsigned seed_;
};

Value::Array centre_reading(const Scene& scene) {
  const Xyz light = scene(screen_centre);
  const Chromaticity colour = to_chromaticity(light);
  return {round_to(light.y, 5), round_to(colour.x, 5), round_to(colour.y, 5)};
}

}  // namespace

Scene display_scene(std::string_view pattern) {
  const SimulatedPanel panel;
  const PatternRequest request{.size = {1920, 1080}, .display = {panel.patch_peak, 0, panel.primaries}};
  return [light = PanelLight(panel, catalogue_pattern(pattern, request), settled)](Point at) {
    if (!ScreenRect().contains(at)) return Xyz();
    return light.at(at);
  };
}

void write_calibration_photos(const Path& folder, const MeasuringCamera& camera, bool extra_patches) {
  Photographer photographer(folder, camera, 1);
  const Scene capped = [](Point) { return Xyz(); };
  photographer.take("dark-01", capped, {Seconds(1.0 / 60)});
  photographer.take("dark-02", capped, {Seconds(1)});
  photographer.take("dark-03", capped, {Seconds(8)});

  const Scene diffuser = [](Point) { return to_xyz(d65_white, diffuser_luminance); };
  photographer.take("flat-01", diffuser, {Seconds(1.0 / 4)});

  const Scene white = display_scene("full-white-100pct");
  int number = 0;
  for (const double per_second : {125, 60, 30, 15, 8, 4}) {
    photographer.take(fmt::format("linearity-{:02}", ++number), white, {Seconds(1 / per_second)});
  }
  photographer.take(fmt::format("linearity-{:02}", ++number), white, {.exposure = Seconds(1.0 / 30), .iso = 400});
  photographer.take("screen", white, {Seconds(1.0 / 8)});

  const Scene trapped = [&](Point at) {
    const Point offset = at - screen_centre;
    if (length({offset.x * 16 / 9, offset.y}) < trap_radius) return Xyz();
    return white(at);
  };
  photographer.take_bracket("stray-light", trapped, {1.0 / 8, 4});

  std::vector<std::pair<std::string, std::string>> patches{{"full-white", "full-white-100pct"},
                                                           {"full-red", "full-red-100pct"},
                                                           {"full-green", "full-green-100pct"},
                                                           {"full-blue", "full-blue-100pct"}};
  if (extra_patches)
    patches.insert(patches.end(), {{"full-gray-50pct", "full-gray-50pct"}, {"full-gray-30pct", "full-gray-30pct"}});
  std::string readings = "# Simulated readings\n" + csv_line({"pattern", "Y", "x", "y"});
  for (const auto& [name, pattern] : patches) {
    const Scene scene = display_scene(pattern);
    Seconds exposure{1.0 / 8};
    if (name == pattern) exposure = Seconds(1.0 / 2);
    photographer.take(name, scene, {exposure});
    Value::Array row = centre_reading(scene);
    row.insert(row.begin(), name);
    readings += csv_line(row);
  }
  write_file(folder / "readings.csv", readings);
}

Value write_trial_photos(const Path& folder, const MeasuringCamera& camera) {
  const std::vector<std::pair<std::string, std::vector<double>>> shots{
      {"full-white", {1.0 / 15}}, {"patch-red", {1.0 / 8}}, {"patch-green", {1.0 / 15}},      {"patch-blue", {1.0 / 8}},
      {"gray-256", {1.0 / 2, 8}}, {"gray-520", {1.0 / 2}},  {"corner-box", {1.0 / 15, 1, 15}}};
  Photographer photographer(folder, camera, 1000);
  Value truth;
  for (const auto& [name, times_s] : shots) {
    const Scene scene = display_scene(name);
    photographer.take_bracket(name, scene, times_s);
    const Value::Array reading = centre_reading(scene);
    truth.set(name, Value::Object{{"Y", reading[0]}, {"x", reading[1]}, {"y", reading[2]}});
  }
  return truth;
}

void simulate_calibration_folder(const Path& folder, const MeasuringCamera& camera) {
  std::error_code absent;
  if (!std::filesystem::is_empty(folder, absent) && !absent) {
    throw OutputError(text_of(folder), "it is not empty. Name a new folder");
  }
  write_calibration_photos(folder, camera);
  const Value built = Value::Object{{"serial_number", camera.serial_number}, {"vignetting", camera.vignetting},
                                    {"distortion", camera.distortion},       {"stray_light", camera.stray_light},
                                    {"compression", camera.compression},     {"hot_pixels", camera.hot_pixels},
                                    {"dead_pixels", camera.dead_pixels}};
  write_file(folder / "truth.json",
             json_text(Value::Object{
                 {"simulated", true}, {"camera", built}, {"display", write_trial_photos(folder / "display", camera)}}));
}

}  // namespace screenproof
