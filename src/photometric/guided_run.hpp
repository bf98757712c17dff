#pragma once

// What `capture displayhdr` and `capture backlight` share.

#include <memory>
#include <string_view>
#include <vector>

#include "capture/photometric/session.hpp"
#include "capture/simulated/simulated_panel.hpp"
#include "src/devices/bench.hpp"

namespace screenproof {

// `own`, followed by --out and the options of the meter and the other devices.
std::vector<Option> with_photometric_run_options(std::vector<Option> own);

// The devices that the options name. With --simulate, the display is `panel`.
class PhotometricDevices {
 public:
  PhotometricDevices(const Arguments& arguments, const SimulatedPanel& panel);

  Bench& bench() { return bench_; }
  // Opens the display.
  PhotometricBench parts();

 private:
  Bench bench_;
  InstrumentOptions instrument_;
  bool external_patterns_;
  std::unique_ptr<LightMeter> meter_;
};

// Runs the analysis command on the run's folder, with those of the run's options that it has too.
Result judge_run_folder(std::string_view analysis, const Arguments& arguments);

}  // namespace screenproof
