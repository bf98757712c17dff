#include "calibration/exposure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

std::optional<double> measured_factor(const std::vector<SettingFactor>& factors, double mark) {
  const auto found =
      std::find_if(factors.begin(), factors.end(), [&](const SettingFactor& f) { return same_mark(f.mark, mark); });
  if (found == factors.end()) return std::nullopt;
  return found->factor;
}

// Marks are within 7% of their third of a stop. Those of half stops are further off, and near enough as they are.
double nearest_third_stop(double light) {
  constexpr double widest_rounding = 0.07;
  const double stop = std::exp2(std::round(3 * std::log2(light)) / 3);
  if (std::abs(std::log(stop / light)) < widest_rounding) return stop;
  return light;
}

}  // namespace

bool same_mark(double first, double second) { return std::abs(first / second - 1) < 0.015; }

double shutter_stop_s(double marked_s) { return nearest_third_stop(marked_s); }

double exposure_of(const CameraSettings& settings, const ExposureModel& model) {
  double exposure = 1;
  if (settings.exposure) {
    const double marked_s = settings.exposure->count();
    double true_s = marked_s;
    if (model.shutter_in_stops) true_s = shutter_stop_s(marked_s);
    exposure *= true_s;
    exposure *= measured_factor(model.shutter_s, marked_s).value_or(1);
  }
  if (settings.iso) exposure *= *settings.iso / 100 * measured_factor(model.iso, *settings.iso).value_or(1);
  if (settings.f_number) {
    exposure /= nearest_third_stop(*settings.f_number * *settings.f_number);
    exposure *= measured_factor(model.f_number, *settings.f_number).value_or(1);
  }
  return exposure;
}

std::vector<std::string> unmeasured_settings(const SensorImage& image, const ExposureModel& model) {
  const CameraSettings& settings = image.settings;
  if (settings.iso.has_value() == model.iso.empty() || settings.f_number.has_value() == model.f_number.empty()) {
    throw InputError(image.file.path,
                     "cannot be compared with the calibration, because only one of them records the ISO or the "
                     "aperture. Use the same lens, and the files as the camera wrote them");
  }
  std::vector<std::string> unmeasured;
  if (settings.iso && !measured_factor(model.iso, *settings.iso))
    unmeasured.push_back(fmt::format("ISO {:g}", *settings.iso));
  if (settings.f_number && !measured_factor(model.f_number, *settings.f_number)) {
    unmeasured.push_back(fmt::format("f/{:.3g}", *settings.f_number));
  }
  // A shutter's error is a fixed time, so it matters only when the exposure is short.
  constexpr Seconds always_trusted{1.0 / 125};
  if (settings.exposure && *settings.exposure < always_trusted) {
    const double marked_s = settings.exposure->count();
    const bool within_series = std::any_of(model.shutter_s.begin(), model.shutter_s.end(), [&](const SettingFactor& f) {
      return f.mark < marked_s || same_mark(f.mark, marked_s);
    });
    if (!within_series) unmeasured.push_back(fmt::format("1/{:.0f} s", 1 / marked_s));
  }
  return unmeasured;
}

}  // namespace screenproof
