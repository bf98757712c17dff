#pragma once

#include <string>

#include "capture/simulated/photo_bench.hpp"

namespace screenproof {

// A quick photo of a gray screen, for tests of files and their EXIF. `start` is on the camera's clock.
inline std::string small_photo(Seconds start, bool raw = true, BenchShot shot = {}) {
  PhotoBench bench;
  bench.sensor.size = {120, 84};
  if (!raw) bench.sensor.file = BenchSensor::File::jpeg;
  shot.taken_at += start;
  return photograph(bench, Plane({1, 1}, 1.0F / 24), shot);
}

}  // namespace screenproof
