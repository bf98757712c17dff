#pragma once

// A simulated light probe and recorder, and the files that it saves. Every file says that it is simulated.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/units.hpp"

namespace screenproof {

// Luminance in cd/m2, against time.
using LightSource = std::function<double(Seconds)>;

// Fast changes that a display lays over its picture. They leave the mean light as it is.
struct PanelRipple {
  double pwm_hz = 0;
  double pwm_duty = 0.6;
  double pwm_depth = 1;  // 1 puts the light out.
  double dip_hz = 0;     // An OLED's refresh rate.
  double dip_depth = 0.6;
  Milliseconds dip_length{0.3};

  double factor_at(Seconds time) const;
};

struct SimulatedProbe {
  double sample_rate_hz = 10'000;
  double volts_per_luminance = 0.004;
  double dark_volts = 0;
  double noise_volts = 0.0001;  // Rms.
  double hum_volts = 0;         // At 50 Hz.
  double gain_drift = 0;        // Over the whole recording, as a share.
  double range_volts = 1;       // The recorder clips beyond this, either way.
  int bits = 16;
  int subsamples = 1;  // 1 samples at an instant; more average over the sample's time.
  std::optional<Seconds> ac_coupling;
  unsigned seed = 1;
};

// In volts.
std::vector<float> record_light(const SimulatedProbe& probe, const LightSource& light, Seconds duration);

// Time and one column for each channel.
std::string recording_csv(const std::vector<std::vector<float>>& channels, double sample_rate_hz);
// 16 bits, with 1 V at full scale.
std::string recording_wav(const std::vector<std::vector<float>>& channels, double sample_rate_hz);

}  // namespace screenproof
