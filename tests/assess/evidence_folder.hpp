#pragma once

// One simulated display's evidence, to be written piece by piece and assessed.

#include <gmock/gmock.h>

#include <algorithm>

#include "analysis/assess/assessment.hpp"
#include "analysis/io/text/text.hpp"
#include "capture/simulated/box_photos.hpp"
#include "capture/simulated/probe_folders.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

constexpr RefreshRange simulated_display_range{48, 144};

class EvidenceFolder : public testing::Test {
 protected:
  void write_edid(const SimulatedIdentity& identity = {.adaptive_sync = simulated_display_range}) const {
    folder_.write("edid.bin", simulated_edid(identity));
  }

  // Each has noise of its own.
  Path write_flicker(const std::string& pattern, const std::string& name, SimulatedFault fault = SimulatedFault::none) {
    const ProbeSimulation simulation{.fault = fault, .format = "wav", .seed = ++shots_};
    return folder_.write(name, simulate_flicker(simulation, pattern, simulated_display_range).files[0].bytes);
  }

  static BoxScene small_scene() {
    BoxScene scene;
    scene.bench.sensor.size = {600, 400};
    scene.bench.sensor.file = BenchSensor::File::jpeg;
    return scene;
  }

  void write_pair(const std::string& place, double hz, const BoxScene& scene = small_scene()) {
    for (const char* name : {"/a.jpg", "/b.jpg"})
      folder_.write(place + name, jitter_photo(scene, *video_rate_near(hz), static_cast<int>(++shots_)).bytes);
  }

  void write_framedrop(const std::string& name, double hz, std::optional<double> min_hz,
                       const BoxScene& scene = small_scene()) {
    folder_.write("framedrop/" + name, framedrop_photo(scene, hz, min_hz, static_cast<int>(++shots_)).bytes);
  }

  std::string bytes_of(std::string_view name) const { return read_file(folder_ / name, max_text_bytes); }

  Assessment assess(const std::string& claim, const std::optional<RefreshRange>& given = {}) const {
    return assess_display(folder_.path(), {.claim = claim, .given_range = given});
  }

  static MandateRow row_in(const Assessment& assessment, std::string_view id) {
    const MandateRows& rows = assessment.logos.at(0).rows;
    const auto row = std::ranges::find(rows, id, &MandateRow::id);
    if (row == rows.end()) throw std::out_of_range("no row " + std::string(id));
    return *row;
  }

  std::string_view outcome(const std::string& claim, std::string_view id) const {
    return name_of(row_in(assess(claim), id).outcome);
  }

  ScratchFolder folder_;

 private:
  unsigned shots_ = 0;
};

}  // namespace screenproof
