#include "calibration/calibrate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/strings.hpp"
#include "calibration/accuracy.hpp"
#include "calibration/calibration_folder.hpp"
#include "calibration/dark_frame.hpp"
#include "calibration/grid.hpp"
#include "calibration/lens.hpp"
#include "calibration/linearity.hpp"
#include "calibration/profile_file.hpp"
#include "calibration/retake.hpp"

namespace screenproof {
namespace {

constexpr double assumed_stray_light = 0.02;  // Of the frame's mean luminance: a poor lens's.
// Noise then adds under 1% to a reference patch, which is well inside the instrument tolerances.
constexpr double least_signal_to_noise = 100;
// Relative, between the reference spot and one twice as wide. More means that an edge of the patch is near the spot.
constexpr double widest_patch_unevenness = 0.15;
// Of the frame's shorter side, from the screen's centre. Light that clips there is missing from the frame's mean.
constexpr double unclipped_white_reach = 0.25;

std::string date_text(Seconds since_1970) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::floor<std::chrono::days>(since_1970))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

// The step's outcome, for its check.
struct StepMeasurement {
  std::optional<double> value;
  std::string unit;
  std::string message;
};

class Calibrator {
 public:
  Calibrator(const Path& folder, Seconds today) : folder_(read_calibration_folder(folder)) {
    const SensorImage first = read_sensor_image(folder_.patches[0].files[0]);
    profile_.instrument = first.instrument;
    profile_.date = date_text(first.settings.taken_at.value_or(today));
    // Until an exposure series says more, only the reference photo's settings are known.
    profile_.exposure.shutter_in_stops = true;
    if (first.settings.exposure) profile_.exposure.shutter_s = {{first.settings.exposure->count(), 1}};
    if (first.settings.iso) profile_.exposure.iso = {{*first.settings.iso, 1}};
    if (first.settings.f_number) profile_.exposure.f_number = {{*first.settings.f_number, 1}};
    profile_.stray_light = 0;
    if (is_camera()) profile_.stray_light = assumed_stray_light;
    centre_ = middle_of(first.size());
    if (is_camera() && folder_.darks.empty()) {
      throw InputError(text_of(folder),
                       "has no dark frame, without which a camera's noise floor is unknown. Cap the "
                       "lens and add dark-01 at a short exposure and dark-02 at a long one");
    }
    if (!is_camera() && !folder_.series.empty()) {
      folder_.unused.emplace_back("the linearity maps (a map does not record its exposure)");
      folder_.series.clear();
    }
    result_.test = "calibrate";
    result_.title = "Calibration of " + profile_.instrument.name();
    result_.simulated = profile_.instrument.simulated || folder_.simulated_readings;
    profile_.instrument.simulated = result_.simulated;
    result_.inputs = {hash_input(folder_.readings)};
  }

  Calibration run() && {
    std::vector<Path> patch_files;
    for (const PatchFiles& patch : folder_.patches)
      patch_files.insert(patch_files.end(), patch.files.begin(), patch.files.end());
    step("dark-frame", folder_.darks, &Calibrator::dark_frame, "dark-01, with the lens capped");
    step("linearity", folder_.series, &Calibrator::linearity,
         "linearity-01 and so on: one scene at shutter speeds a stop apart");
    step("flat-field", folder_.flats, &Calibrator::flat_field, "flat-01, of an even light that fills the frame");
    step("distortion", folder_.screen, &Calibrator::distortion,
         "screen, of a flat white screen that nearly fills the frame");
    step("reference", patch_files, &Calibrator::reference, "");
    step("stray-light", folder_.stray_light, &Calibrator::stray_light,
         "stray-light, of a white screen with a black trap over its centre");
    if (!unmeasured_.empty()) {
      warn("settings",
           fmt::format("the series and the flats do not cover {}. Take the reference photos at their settings",
                       join({unmeasured_.begin(), unmeasured_.end()}, " or ")));
    }
    if (!folder_.unused.empty()) warn("unused", "left out: " + join(folder_.unused, ", "));
    if (stopped_) return {std::nullopt, std::move(result_)};

    profile_.accuracy = judge_accuracy(colour_, result_);
    result_.fields.set("profile", profile_summary(profile_));
    add_profile_figures(profile_, result_);
    return {std::move(profile_), std::move(result_)};
  }

 private:
  bool is_camera() const { return profile_.instrument.is_camera; }

  void warn(std::string id, std::string message) {
    result_.checks.push_back({.id = std::move(id), .status = Status::warn, .message = std::move(message)});
  }

  // Each step builds on those before it, so one that must be retaken ends the work.
  void step(const std::string& id, const std::vector<Path>& files, StepMeasurement (Calibrator::*fit)(),
            std::string_view wanted) {
    for (const Path& file : files) result_.inputs.push_back(hash_input(file));
    Check check{.id = id};
    if (stopped_) {
      check.message = "waits for the retake above";
    } else if (files.empty() && !is_camera()) {
      check.message = "left to the colourimeter's own calibration";
    } else if (files.empty()) {
      check.status = Status::incomplete;
      check.message = fmt::format("add {}", wanted);
      profile_.missing_steps.push_back(id);
    } else {
      try {
        StepMeasurement measurement = (this->*fit)();
        check = {id,
                 Status::measured,
                 measurement.value,
                 std::nullopt,
                 std::move(measurement.unit),
                 "",
                 std::move(measurement.message)};
      } catch (const RetakeNeeded& retake) {
        check.status = Status::invalid;
        check.message = retake.what();
        stopped_ = true;
      }
    }
    result_.checks.push_back(std::move(check));
  }

  MergedLight light_of(const std::vector<Path>& files) {
    MergedLight light = merge_exposures(files, profile_);
    if (!light.problem.empty()) throw RetakeNeeded(text_of(files[0].filename()) + " " + light.problem);
    remove_shading(light, profile_);
    unmeasured_.insert(light.unmeasured.begin(), light.unmeasured.end());
    return light;
  }

  static Vector3 mean_light(const SensorImage& image, PixelRect area) {
    return {mean_over(image.signal[0], area), mean_over(image.signal[1], area), mean_over(image.signal[2], area)};
  }

  StepMeasurement dark_frame() {
    fit_dark(folder_.darks, profile_);
    return {.message = fmt::format("{}, from {}", counted(profile_.bad_pixels.size(), "hot pixel"),
                                   counted(folder_.darks.size(), "frame"))};
  }

  StepMeasurement linearity() {
    const LinearityFit fit = fit_linearity(folder_.series, profile_);
    profile_.exposure = fit.model;
    std::string remark = fmt::format("the largest correction; {} then agree within {:.2f}% rms",
                                     counted(fit.model.shutter_s.size(), "shutter speed"), 100 * fit.residual);
    if (fit.model.clipping_signal < 1) {
      remark += fmt::format(". The sensor clips at {:.0f}% of its stated white level", 100 * fit.model.clipping_signal);
    }
    return {100 * nonlinearity_of(fit.model), "%", remark};
  }

  StepMeasurement flat_field() {
    const std::size_t hot_pixels = profile_.bad_pixels.size();
    fit_flat_fields(folder_.flats, profile_);
    const std::span<const float> green = profile_.flats[0].response[1].pixels();
    return {100.0 * *std::min_element(green.begin(), green.end()), "%",
            fmt::format("the darkest corner, against the middle; {}",
                        counted(profile_.bad_pixels.size() - hot_pixels, "dead pixel"))};
  }

  StepMeasurement distortion() {
    const ScreenSighting sighting = sight_screen(light_of(folder_.screen).image);
    profile_.distortion = sighting.distortion;
    centre_ = sighting.centre;
    return {100 * sighting.distortion, "%",
            fmt::format("at the corners; the screen's edges fit within {:.2f} pixels", sighting.edge_error_px)};
  }

  ReferencePatch measured(const PatchFiles& source) {
    const MergedLight light = light_of(source.files);
    const PixelRect spot = spot_around(centre_, light.image.size(), reference_spot_reach);
    const std::string file = text_of(source.files[0].filename());
    ReferencePatch patch = source.patch;
    patch.light = mean_light(light.image, spot);
    if (any_marked(light.image.flaws, spot))
      throw RetakeNeeded(file + " is overexposed at the centre. Retake it darker");
    if (!(patch.light[1] > least_signal_to_noise * light.spot_noise)) {
      throw RetakeNeeded(file + " is too dark at the centre. Retake it with a longer exposure");
    }
    const double around =
        mean_over(light.image.signal[1], spot_around(centre_, light.image.size(), 2 * reference_spot_reach));
    if (std::abs(around / patch.light[1] - 1) > widest_patch_unevenness) {
      throw RetakeNeeded(file + " is not even at the centre. Aim at the middle of the patch, and move closer");
    }
    return patch;
  }

  StepMeasurement reference() {
    std::vector<ReferencePatch> patches;
    for (const PatchFiles& source : folder_.patches) patches.push_back(measured(source));
    colour_ = fit_colour(patches);
    profile_.colour_method = colour_.method;
    profile_.xyz_from_light = colour_.xyz_from_light;
    return {.message = fmt::format("{} {}, fitted as {}", patches.size(), patches.size() == 1 ? "patch" : "patches",
                                   name_of(colour_.method))};
  }

  StepMeasurement stray_light() {
    const SensorImage image = light_of(folder_.stray_light).image;
    const PixelRect frame{0, 0, image.size().width, image.size().height};
    const auto luminance_of = [&](PixelRect area) {
      return multiply(profile_.xyz_from_light, mean_light(image, area))[1];
    };
    if (any_marked(image.flaws, spot_around(centre_, image.size(), unclipped_white_reach))) {
      throw RetakeNeeded("the white screen is overexposed in stray-light. Add a shorter exposure, as stray-light-exp2");
    }
    const double part = luminance_of(spot_around(centre_, image.size(), reference_spot_reach)) / luminance_of(frame);
    if (!(luminance_of(frame) > 0 && part <= most_stray_light)) {
      throw RetakeNeeded(
          fmt::format("the centre of stray-light is not black: it has over {:g}% of the mean luminance. "
                      "Cover it with a black trap, darken the room, and clean the lens",
                      100 * most_stray_light));
    }
    profile_.stray_light = std::max(part, 0.0);
    return {100 * profile_.stray_light, "%", "of the frame's mean luminance falls on a black spot"};
  }

  CalibrationFolder folder_;
  Profile profile_;
  Result result_;
  ColourFit colour_;
  Point centre_;  // Of the screen, where the reference meter looked.
  std::set<std::string> unmeasured_;
  bool stopped_ = false;
};

}  // namespace

Calibration calibrate(const Path& folder, Seconds today) { return Calibrator(folder, today).run(); }

}  // namespace screenproof
