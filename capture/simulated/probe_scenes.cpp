#include "capture/simulated/probe_scenes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <numeric>
#include <random>

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr std::size_t level_count = adaptive_sync_cts.gray_to_gray.codes.size();
constexpr int scanned_points = 4000;

Seconds settling_time(const EdgeShape& edge) {
  Seconds time = edge.time_constant * 14;
  if (edge.overdrive > 0) time = std::max(edge.time_constant * 14, edge.overdrive_peak * 10);
  return time;
}

Seconds time_to_reach(const EdgeShape& edge, double level) {
  const Seconds step = std::min<Seconds>(edge.time_constant, edge.overdrive_peak) / 50;
  Seconds time{};
  while (edge.at(time + step) < level) time += step;
  return time + step * (level - edge.at(time)) / (edge.at(time + step) - edge.at(time));
}

// Hierholzer's algorithm: a closed walk from level 0 that takes every transition once.
std::vector<std::size_t> random_loop(std::mt19937& random) {
  std::array<std::vector<std::size_t>, level_count> unused;
  for (std::size_t from = 0; from < level_count; ++from) {
    for (std::size_t to = 0; to < level_count; ++to) {
      if (to != from) unused[from].push_back(to);
    }
    std::shuffle(unused[from].begin(), unused[from].end(), random);
  }
  std::vector<std::size_t> loop;
  for (std::vector<std::size_t> path{0}; !path.empty();) {
    std::vector<std::size_t>& onward = unused[path.back()];
    if (onward.empty()) {
      loop.push_back(path.back());
      path.pop_back();
    } else {
      path.push_back(onward.back());
      onward.pop_back();
    }
  }
  return loop;
}

}  // namespace

double FlickerScene::Tone::flicker_db() const {
  return 20 * std::log10(adaptive_sync_cts.flicker_weight(hz) * amplitude / std::numbers::sqrt2);
}

FlickerScene::Tone FlickerScene::leak_tone() const {
  return {1 / frames.at(0).count(), leak_per_second * frames.at(0).count() / std::numbers::pi};
}

LightSource FlickerScene::light() const {
  std::vector<Seconds> starts(frames.size() + 1);
  std::partial_sum(frames.begin(), frames.end(), starts.begin() + 1);
  return [scene = *this, starts](Seconds time) {
    const Seconds in_cycle(std::fmod(time.count(), starts.back().count()));
    const Seconds since_refresh = in_cycle - *std::prev(std::upper_bound(starts.begin(), starts.end(), in_cycle));
    double share = 1 - scene.leak_per_second * since_refresh.count();
    if (since_refresh < scene.ripple.dip_length) share *= 1 - scene.frame_dip_depth;
    for (const Tone& tone : scene.tones)
      share += tone.amplitude * std::sin(2 * std::numbers::pi * tone.hz * time.count() + tone.hz);
    return adaptive_sync_cts.gray_to_gray.reference_luminance * share * scene.ripple.factor_at(time);
  };
}

double EdgeShape::at(Seconds time) const {
  if (time <= Seconds(0)) return 0;
  if (time > settling_time(*this)) return 1;
  const double along = time / overdrive_peak;
  return (1 - std::exp(-std::pow(time / time_constant, steepness))) *
         (1 + overdrive * along * along * std::exp(2 * (1 - along)));
}

Milliseconds EdgeShape::rise_time() const { return time_to_reach(*this, 0.9) - time_to_reach(*this, 0.1); }

double EdgeShape::overshoot() const {
  double highest = 1;
  for (int i = 0; i < scanned_points && overdrive > 0; ++i)
    highest = std::max(highest, at(overdrive_peak * 5.0 * i / scanned_points));
  return highest - 1;
}

EdgeShape EdgeShape::lasting(Milliseconds rise_time, double steepness) {
  const double time_constants = std::pow(std::log(10.0), 1 / steepness) - std::pow(std::log(10.0 / 9), 1 / steepness);
  return {.time_constant = rise_time / time_constants, .steepness = steepness};
}

double GrayScene::luminance(std::size_t level) const {
  return black_luminance + gray_luminance(adaptive_sync_cts.gray_to_gray.codes.at(level), gamma);
}

double GrayScene::delta_pq(std::size_t from, std::size_t to) const {
  const double peak = luminance(to) + edges[from][to].overshoot() * (luminance(to) - luminance(from));
  return std::abs(ten_bit_pq(peak) - ten_bit_pq(luminance(to)));
}

LightSource GrayScene::light() const {
  std::array<double, level_count> luminances{};
  for (std::size_t level = 0; level < level_count; ++level) luminances[level] = luminance(level);
  return [scene = *this, luminances](Seconds time) {
    const std::size_t place = std::min(static_cast<std::size_t>(time / scene.hold), scene.walk.size() - 1);
    const std::size_t from = scene.walk[place - std::min<std::size_t>(place, 1)];
    const std::size_t to = scene.walk[place];
    const Seconds since = time - scene.hold * static_cast<double>(place);
    double progress = scene.edges[from][to].at(since);
    const bool in_flash = since > Milliseconds(12) && since < Milliseconds(20);
    if (in_flash && std::find(scene.glitched.begin(), scene.glitched.end(), place) != scene.glitched.end())
      progress += from < to ? 0.25 : -0.4;
    return std::max(0.0, std::lerp(luminances[from], luminances[to], progress)) * scene.ripple.factor_at(time);
  };
}

GrayScene gray_scene(Milliseconds usual, std::size_t loops, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> scatter(0.6, 1.4);
  const double steepness = std::uniform_real_distribution<double>(1, 2)(random);
  GrayScene scene{.walk = {0}};
  for (auto& row : scene.edges) {
    for (EdgeShape& edge : row) edge = EdgeShape::lasting(usual * scatter(random), steepness);
  }
  for (std::size_t i = 0; i < loops; ++i) {
    const std::vector<std::size_t> loop = random_loop(random);
    scene.walk.insert(scene.walk.end(), loop.begin() + 1, loop.end());
  }
  return scene;
}

std::string osrtt_text(const GrayScene& scene, SimulatedProbe probe) {
  constexpr Milliseconds take_length{100};
  constexpr Milliseconds input_lag{14};
  constexpr double counts_per_volt = 65520;
  std::string text = "# Simulated OSRTT raw data\n";
  const auto add_take = [&](std::size_t from, std::size_t to) {
    const Seconds phase = Milliseconds(0.37 * ++probe.seed);
    const double from_light = scene.luminance(from);
    const double to_light = scene.luminance(to);
    const LightSource light = [&](Seconds time) {
      return std::lerp(from_light, to_light, scene.edges[from][to].at(time - input_lag)) *
             scene.ripple.factor_at(time + phase);
    };
    const std::vector<float> samples = record_light(probe, light, take_length);
    text += fmt::format("{},{},{:.0f},{}", adaptive_sync_cts.gray_to_gray.codes[from],
                        adaptive_sync_cts.gray_to_gray.codes[to], take_length.count() * 1000, samples.size());
    for (const float volts : samples)
      fmt::format_to(std::back_inserter(text), ",{}", std::lround(std::max(0.0F, volts) * counts_per_volt));
    text += '\n';
  };
  for (std::size_t level = 0; level < level_count; ++level) add_take(level, level);
  for (std::size_t place = 1; place < scene.walk.size(); ++place) add_take(scene.walk[place - 1], scene.walk[place]);
  return text;
}

LightSource RiseScene::light() const {
  return [scene = *this](Seconds time) {
    const auto half = std::min(static_cast<std::size_t>(time / scene.half_cycle), 2 * scene.rises.size() - 1);
    double progress = 0;
    if (half % 2 == 1) progress = scene.rises[half / 2].at(time - scene.half_cycle * static_cast<double>(half));
    if (!scene.widens_pulses)
      return std::lerp(scene.black_luminance, scene.white_luminance, progress) * scene.ripple.factor_at(time);
    const bool is_lit = std::fmod(time.count() * scene.ripple.pwm_hz, 1) < scene.ripple.pwm_duty * progress;
    if (!is_lit) return scene.black_luminance;
    return scene.white_luminance / scene.ripple.pwm_duty;
  };
}

LightSource JudderScene::light(bool on_the_bar) const {
  constexpr double white_luminance = 150;
  constexpr double black_luminance = 0.2;
  constexpr double share_lost = 0.3;
  return [scene = *this, on_the_bar](Seconds time) {
    const Seconds apart = scene.crossing / std::max(scene.stumbles_per_screen, 1);
    const double since_stumble = std::fmod((time + apart / 2).count(), apart.count());
    double slip = 0;
    if (scene.stumbles_per_screen > 0 && since_stumble < 1 / scene.refresh_hz) slip = share_lost;
    if (on_the_bar == scene.white_bar) return std::lerp(black_luminance, white_luminance, 1 - slip);
    return std::lerp(black_luminance, white_luminance, slip);
  };
}

}  // namespace screenproof
