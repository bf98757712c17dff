#include "tests/support/photo_sweep.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace screenproof {
namespace {

// Zones beyond `limit`, in the worse photo.
int zones_beyond(const JitterTrial& trial, Milliseconds limit) {
  std::ptrdiff_t most = 0;
  for (const std::vector<Milliseconds>& shown : trial.shown) {
    most = std::max(most, std::count_if(shown.begin(), shown.end(), [&](Milliseconds duration) {
                      return std::chrono::abs(duration - trial.rate.frame_duration()) > limit;
                    }));
  }
  return static_cast<int>(most);
}

void choose_fault(JitterTrial& trial, std::mt19937& random) {
  constexpr std::array refresh_rates_hz{60.0, 75.0, 120.0, 144.0, 165.0, 240.0};
  DisplayTiming& timing = trial.scene.timing;
  const int zones = trial.rate.grid().count();
  switch (random() % 8) {
    case 0:
    case 1:
      trial.fault = "random jitter";
      timing.jitter_rms = Milliseconds(std::uniform_real_distribution(0.8, 3.0)(random));
      break;
    case 2:
      trial.fault = "fixed refresh";
      timing.fixed_refresh_hz = refresh_rates_hz.at(random() % refresh_rates_hz.size());
      break;
    case 3:
      trial.fault = "late frames";
      for (int i = 0; i < 3; ++i) timing.held_zones[static_cast<int>(random() % zones)] = Milliseconds(1.5 + i);
      break;
    default:
      trial.fault = "steady";
      timing.jitter_rms = Milliseconds(std::uniform_real_distribution(0.0, 0.1)(random));
  }
}

}  // namespace

JitterTrial jitter_trial(unsigned seed, const ScratchFolder& folder) {
  // Clear of Table 2-1's half millisecond: beyond twice that in more zones than shutter and status text could
  // account for, or within 0.35 ms everywhere but under the shutter.
  constexpr Milliseconds clearly_bad{1.0};
  constexpr Milliseconds clearly_good{0.35};
  std::mt19937 random(seed ^ 0x5EEDU);
  JitterTrial trial{.scene = random_scene(seed), .rate = video_rates.at(random() % video_rates.size())};
  choose_fault(trial, random);
  for (int shot = 0; shot < 2; ++shot) {
    BoxPhoto photo = jitter_photo(trial.scene, trial.rate, shot);
    trial.files[shot] = folder.write((shot == 0 ? "a" : "b") + file_extension(trial.scene.bench.sensor), photo.bytes);
    trial.shown[shot] = std::move(photo.shown);
  }
  if (zones_beyond(trial, clearly_bad) >= 5) trial.truth = Verdict::fail;
  if (zones_beyond(trial, clearly_good) <= 2) trial.truth = Verdict::pass;
  return trial;
}

std::vector<double> duration_errors_ms(const JitterTrial& trial, const Result& result) {
  std::vector<double> errors;
  const Value::Array& zones = result.fields["zones"].array();
  for (std::size_t zone = 0; zone < zones.size(); ++zone) {
    const Value& durations = zones[zone]["duration_ms"];
    for (std::size_t shot = 0; shot < 2 && !durations.is_null(); ++shot) {
      errors.push_back(durations.array()[shot].number() - trial.shown[shot][zone].count());
    }
  }
  return errors;
}

FramedropTrial framedrop_trial(unsigned seed, const ScratchFolder& folder) {
  constexpr std::array rates_hz{48.0,  60.0,  75.0,  100.0, 120.0, 144.0, 144.0,
                                165.0, 180.0, 240.0, 280.0, 360.0, 480.0, 1000.0};
  std::mt19937 random(seed ^ 0xD209U);
  FramedropTrial trial{.scene = random_scene(seed), .rate_hz = rates_hz.at(random() % rates_hz.size())};
  if (trial.rate_hz > 60 && trial.rate_hz < 400 && random() % 3 == 0) trial.random_min_hz = 48;
  const BoxGrid grid = trial.random_min_hz ? random_box_grid(48, trial.rate_hz) : box_grid(trial.rate_hz);

  // As an operator would: fill the frame, and defocus less for smaller boxes.
  PhotoBench& bench = trial.scene.bench;
  bench.sensor.size = trial.rate_hz > 200 ? PixelSize{2400, 1596} : PixelSize{1500, 996};
  bench.lens.blur *= std::min(1.0, 10.0 / grid.rows);
  trial.scene.drive.response = std::min(trial.scene.drive.response, Milliseconds(500 / trial.rate_hz));
  trial.scene.drive.pwm_hz *= 4;
  trial.scene.shutter_error *= 4;
  const unsigned drops = random() % 2 == 0 ? 0 : 1 + random() % 4;
  for (unsigned i = 0; i < drops; ++i) {
    // Clear of the status text and of the right edge, where a box can be out of sight.
    const int row = grid.rows / 4 + static_cast<int>(random() % (grid.rows - grid.rows / 4));
    const int column = trial.random_min_hz ? 1 + static_cast<int>(random() % (grid.columns / 2))
                                           : static_cast<int>(random() % grid.columns);
    trial.scene.timing.dropped_zones.push_back(row * grid.columns + column);
  }
  const BoxPhoto photo = framedrop_photo(trial.scene, trial.rate_hz, trial.random_min_hz, 0);
  trial.file = folder.write("photo" + file_extension(bench.sensor), photo.bytes);

  const auto shows_clearly = [&](int zone) {
    const Milliseconds shortest = Seconds(1 / trial.rate_hz);
    const auto near = [&](int offset) { return photo.shown[(zone + offset + grid.count()) % grid.count()]; };
    return near(-1) > 1.9 * shortest && near(1) > 0.9 * shortest;
  };
  const std::vector<int>& dropped = trial.scene.timing.dropped_zones;
  if (dropped.empty()) trial.truth = Verdict::pass;
  if (std::any_of(dropped.begin(), dropped.end(), shows_clearly)) trial.truth = Verdict::fail;
  return trial;
}

}  // namespace screenproof
