#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/core/statistics.hpp"
#include "analysis/io/photo/photo.hpp"
#include "capture/camera/camera_setup.hpp"
#include "capture/camera/shot.hpp"
#include "capture/meter/meters.hpp"

namespace screenproof {
namespace {

// Levels are parts of the range that the camera's files state.
constexpr double wanted_level = 0.3;
// A photo between these is kept: clear of the noise, and a tenth short of 0.6, where the earliest sensors clip.
constexpr double lowest_good_level = 0.1;
constexpr double highest_good_level = 0.54;
constexpr double wanted_black_level = 0.02;  // What a bracket's longest exposure aims to give the darkest part.
constexpr double bracket_step = 16;          // Four stops, so that neighbouring exposures still share a range.
constexpr double step_from_clipped = 5;      // A clipped photo does not say how far over it is.
constexpr int most_camera_tries = 8;
constexpr Seconds shortest_exposure{1.0 / 8000};
constexpr Seconds longest_exposure{30};
// Any shorter, and a dimmed backlight's pulses or the refresh no longer average out.
constexpr Seconds steady_exposure{1.0 / 30};
// The level that 1 cd/m2 gives in 1 s at f/8 and ISO 100, as a first guess.
constexpr double typical_sensitivity = 0.013;

// Of the brightest channel, leaving out hot pixels. The smallest window is a few thousandths of the image.
double highest_level(const Photo& photo) {
  constexpr std::size_t step = 3;
  std::vector<double> levels;
  for (std::size_t i = 0; i < photo.channels[0].pixels().size(); i += step) {
    const bool clipped = !photo.clipped.empty() && photo.clipped.pixels()[i] != 0;
    if (clipped) {
      levels.push_back(1);
    } else {
      levels.push_back(
          std::max({photo.channels[0].pixels()[i], photo.channels[1].pixels()[i], photo.channels[2].pixels()[i]}));
    }
  }
  return quantile(std::move(levels), 0.999);
}

void discard(const Path& file) {
  std::error_code ignored;
  std::filesystem::remove(file, ignored);
}

class CameraMeter final : public LightMeter {
 public:
  CameraMeter(Camera& camera, Operator& person, Clock& clock) : camera_(camera), person_(person), clock_(clock) {
    for (const std::string& warning : set_up_camera(camera_, person_, clock_, {.raw = true}).warnings)
      person_.tell(warning);
  }

  void prepare(const MeterRequest& request) override { set_exposure(first_exposure(request)); }

  MeterAnswer measure(const MeterRequest& request) override {
    prepare(request);
    const Shot shot = well_exposed_shot(request);
    MeterAnswer answer{.files = {shot.photo}, .raw = true, .began = shot.released};
    const Seconds for_black = std::min(
        longest_exposure, exposure_ * (wanted_black_level / wanted_level) * request.brightest / request.darkest);
    while (exposure_ * 2 < for_black && set_exposure(std::min(exposure_ * bracket_step, for_black))) {
      answer.files.push_back(shoot(request).photo);
    }
    return answer;
  }

 private:
  Seconds first_exposure(const MeterRequest& request) const {
    const auto known = good_exposures_.find(request.pattern);
    if (known != good_exposures_.end()) return known->second;
    return Seconds(wanted_level / sensitivity_ / request.brightest);
  }

  // False if the exposure stays as it was, as at either end of the camera's range.
  bool set_exposure(Seconds wanted) {
    wanted = std::clamp(wanted, shortest_exposure, longest_exposure);
    if (wanted == asked_) return false;
    asked_ = wanted;
    const AppliedSettings applied =
        set_up_camera(camera_, person_, clock_, {.exposure = wanted, .nearest_exposure = true});
    for (const std::string& warning : applied.warnings) person_.tell(warning);
    const Seconds before = exposure_;
    exposure_ = applied.exposure.value_or(wanted);
    return exposure_ != before;
  }

  Shot shoot(const MeterRequest& request) {
    Shot shot = take_shot(camera_, person_, clock_, exposure_, request.scratch / fmt::format("shot-{:06}", ++shots_));
    for (const Path& jpeg : shot.others) discard(jpeg);
    return shot;
  }

  Shot well_exposed_shot(const MeterRequest& request) {
    for (int tries = 1;; ++tries) {
      Shot shot = shoot(request);
      const Photo photo = read_photo(shot.photo, {.working_side = 300});
      if (photo.format != PhotoFormat::raw)
        throw DeviceError("the camera sent no RAW file. Set its image quality to RAW");
      const double level = std::max(highest_level(photo), wanted_level / (bracket_step * bracket_step));
      Seconds better = exposure_ * wanted_level / level;
      if (level > highest_good_level) better = exposure_ / step_from_clipped;
      const bool good = level >= lowest_good_level && level <= highest_good_level;
      // If no exposure will do, the analysis says what is wrong with this one.
      if (good || tries == most_camera_tries || !set_exposure(better)) {
        if (good && good_exposures_.empty()) sensitivity_ = level / exposure_.count() / request.brightest;
        good_exposures_[request.pattern] = good ? better : exposure_;
        warn_if_short();
        return shot;
      }
      discard(shot.photo);
    }
  }

  void warn_if_short() {
    if (exposure_ >= steady_exposure || warned_) return;
    warned_ = true;
    person_.tell(
        fmt::format("The exposure is only 1/{:.0f} s, so any flicker of the display will show in the readings. "
                    "Use a lower ISO or a smaller aperture, or calibrate with a neutral filter on.",
                    1 / exposure_.count()));
  }

  Camera& camera_;
  Operator& person_;
  Clock& clock_;
  double sensitivity_ = typical_sensitivity;
  std::map<std::string, Seconds> good_exposures_;  // By pattern.
  Seconds asked_{};
  Seconds exposure_{};
  unsigned shots_ = 0;
  bool warned_ = false;
};

}  // namespace

std::unique_ptr<LightMeter> camera_meter(Camera& camera, Operator& person, Clock& clock) {
  return std::make_unique<CameraMeter>(camera, person, clock);
}

}  // namespace screenproof
