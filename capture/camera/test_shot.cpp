#include "capture/camera/test_shot.hpp"

#include <fmt/core.h>

#include <cmath>

#include "capture/camera/photo_files.hpp"

namespace screenproof {
namespace {

// As log ratios.
constexpr double same_exposure = 0.1;            // Half of the step to the next third of a stop.
constexpr double aperture_within_a_stop = 0.37;  // With the rounding of f-numbers.

bool differs(double value, double wanted, double tolerance) { return std::abs(std::log(value / wanted)) > tolerance; }

}  // namespace

DecodeTrial decode_trial(const Path& photo) {
  constexpr PhotoOptions smallest{.working_side = 100};
  try {
    return {.format = read_photo(photo, smallest).format};
  } catch (const InputError& failure) {
    std::string fault = failure.what();
    const std::string name = text_of(photo) + ": ";
    if (fault.starts_with(name)) fault.erase(0, name.size());
    return {.fault = fault};
  }
}

std::vector<std::string> TestShot::instructions() const {
  std::vector<std::string> all{undecodable, wrong_exposure, not_raw};
  all.insert(all.end(), advice.begin(), advice.end());
  std::erase(all, "");
  return all;
}

TestShot examine_test_shot(const Path& photo, const WantedSettings& wanted) {
  const DecodeTrial trial = decode_trial(photo);
  TestShot shot{.settings = recorded_settings(photo), .format = trial.format};
  const CameraSettings& taken = shot.settings;
  if (!trial.format) shot.undecodable = "The camera's file " + trial.fault;
  if (wanted.raw && trial.format && trial.format != PhotoFormat::raw) {
    shot.not_raw = fmt::format("The camera sends {} files. Set it to RAW on the body", name_of(*trial.format));
  }
  if (wanted.exposure && taken.exposure && differs(taken.exposure->count(), wanted.exposure->count(), same_exposure)) {
    shot.wrong_exposure = fmt::format(
        "The test shot was exposed for {:.3g} s. With the mode dial on M, set the shutter speed to {:g} s on the body",
        taken.exposure->count(), wanted.exposure->count());
  }
  if (wanted.exposure && trial.format && !taken.exposure) {
    shot.advice.push_back(fmt::format(
        "The photos do not record their shutter speed. Check on the body that it is {:g} s", wanted.exposure->count()));
  }
  if (wanted.f_number && taken.f_number && differs(*taken.f_number, *wanted.f_number, aperture_within_a_stop)) {
    shot.advice.push_back(fmt::format("The test shot was taken at f/{:.2g}. Set the aperture to f/{:g} on the body",
                                      *taken.f_number, *wanted.f_number));
  }
  if (wanted.manual_focus && taken.autofocus.value_or(false)) shot.advice.emplace_back(manual_focus_instruction);
  if (taken.stabilisation.value_or(false)) {
    shot.advice.emplace_back("Stabilisation is on, and can follow the moving box. Turn it off on the lens or the body");
  }
  return shot;
}

}  // namespace screenproof
