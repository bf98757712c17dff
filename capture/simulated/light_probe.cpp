#include "capture/simulated/light_probe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <numbers>
#include <random>

namespace screenproof {
namespace {

double cycle_share(Seconds time, double hz) { return time.count() * hz - std::floor(time.count() * hz); }

void append_little_endian(std::string& bytes, std::uint64_t number, int count) {
  for (int i = 0; i < count; ++i) bytes += static_cast<char>(number >> (8 * i));
}

std::string riff_chunk(std::string_view name, const std::string& content) {
  std::string chunk(name);
  append_little_endian(chunk, content.size(), 4);
  return chunk + content;
}

}  // namespace

double PanelRipple::factor_at(Seconds time) const {
  double factor = 1;
  // Each is scaled so that its mean is 1.
  if (pwm_hz > 0) {
    double level = 1 - pwm_depth;
    if (cycle_share(time, pwm_hz) < pwm_duty) level = 1;
    factor *= level / (1 - pwm_depth * (1 - pwm_duty));
  }
  const double dip_share = Seconds(dip_length).count() * dip_hz;
  if (dip_hz > 0) {
    double level = 1;
    if (cycle_share(time, dip_hz) < dip_share) level = 1 - dip_depth;
    factor *= level / (1 - dip_depth * dip_share);
  }
  return factor;
}

std::vector<float> record_light(const SimulatedProbe& probe, const LightSource& light, Seconds duration) {
  constexpr double mains_hz = 50;
  std::mt19937 random(probe.seed);
  std::normal_distribution<double> noise;
  // The recorder's clock has nothing to do with the display's.
  const double phase = std::uniform_real_distribution<double>(0.05, 0.95)(random);
  const double step_volts = std::ldexp(probe.range_volts, 1 - probe.bits);
  std::vector<float> samples(static_cast<std::size_t>(std::llround(duration.count() * probe.sample_rate_hz)));
  std::optional<double> blocked_volts;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Seconds time((static_cast<double>(i) + phase) / probe.sample_rate_hz);
    double luminance = 0;
    for (int part = 0; part < probe.subsamples; ++part) {
      luminance += light(time + Seconds(part / (probe.subsamples * probe.sample_rate_hz))) / probe.subsamples;
    }
    double volts =
        probe.dark_volts + luminance * probe.volts_per_luminance * (1 + probe.gain_drift * (time / duration));
    if (probe.hum_volts > 0) volts += probe.hum_volts * std::sin(2 * std::numbers::pi * mains_hz * time.count());
    if (probe.ac_coupling) {
      blocked_volts =
          std::lerp(blocked_volts.value_or(volts), volts, 1 / (probe.ac_coupling->count() * probe.sample_rate_hz));
      volts -= *blocked_volts;
    }
    volts = step_volts * std::round((volts + probe.noise_volts * noise(random)) / step_volts);
    samples[i] = static_cast<float>(std::clamp(volts, -probe.range_volts, probe.range_volts - step_volts));
  }
  return samples;
}

std::string recording_csv(const std::vector<std::vector<float>>& channels, double sample_rate_hz) {
  std::string text = "# Simulated light probe\nTime (s)";
  for (std::size_t channel = 1; channel <= channels.size(); ++channel) text += fmt::format(",CH{} (V)", channel);
  const int time_decimals = static_cast<int>(std::ceil(std::log10(sample_rate_hz))) + 1;
  for (std::size_t i = 0; i < channels.at(0).size(); ++i) {
    fmt::format_to(std::back_inserter(text), "\n{:.{}f}", static_cast<double>(i) / sample_rate_hz, time_decimals);
    for (const std::vector<float>& channel : channels) fmt::format_to(std::back_inserter(text), ",{:.5f}", channel[i]);
  }
  return text + "\n";
}

std::string recording_wav(const std::vector<std::vector<float>>& channels, double sample_rate_hz) {
  using namespace std::string_literals;
  constexpr int pcm = 1;
  constexpr int sample_bytes = 2;
  const auto rate = static_cast<std::uint64_t>(std::llround(sample_rate_hz));
  std::string format;
  append_little_endian(format, pcm, 2);
  append_little_endian(format, channels.size(), 2);
  append_little_endian(format, rate, 4);
  append_little_endian(format, rate * channels.size() * sample_bytes, 4);
  append_little_endian(format, channels.size() * sample_bytes, 2);
  append_little_endian(format, 16, 2);
  std::string data;
  for (std::size_t i = 0; i < channels.at(0).size(); ++i) {
    for (const std::vector<float>& channel : channels) {
      append_little_endian(
          data, static_cast<std::uint64_t>(std::clamp(std::lround(channel[i] * 32768), -32768L, 32767L)), sample_bytes);
    }
  }
  const std::string comment = riff_chunk("LIST", "INFO" + riff_chunk("ICMT", "Simulated light probe\0"s));
  return riff_chunk("RIFF", "WAVE" + riff_chunk("fmt ", format) + comment + riff_chunk("data", data));
}

}  // namespace screenproof
