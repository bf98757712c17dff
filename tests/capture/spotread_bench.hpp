#pragma once

// A hand-held meter behind spotread_stand_in.sh, on the simulated display, with an operator who does as asked.

#include <fmt/core.h>

#include <fstream>
#include <utility>

#include "analysis/core/strings.hpp"
#include "analysis/standards/pattern/still.hpp"
#include "capture/meter/dark_calibration.hpp"
#include "capture/meter/meters.hpp"
#include "capture/simulated/simulated_display.hpp"
#include "capture/simulated/simulated_panel.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

class SpotreadBench final : public LightMeter, public DarkCalibration {
 public:
  SpotreadBench() {
    display.show(pattern_of_frames("full-black", display.info().size, {}, {Frame{}}));
    person.on_confirm = [this] { obey(); };
  }

  std::vector<std::string> words() const {
    std::vector<std::string> all{"/bin/sh", text_of(source_folder() / "tests/capture/spotread_stand_in.sh"),
                                 text_of(folder.path())};
    all.insert(all.end(), options.begin(), options.end());
    return all;
  }
  void expires_after(int minutes) const { folder.write("life", fmt::format("{}\n", 60 * minutes)); }
  std::string log() const { return read_file(folder / "log", 1 << 16); }
  void close() { meter_.reset(); }

  MeterAnswer measure(const MeterRequest& request) override {
    position_ = request.position;
    clock.sleep_for(reading_takes);
    return meter().measure(request);
  }
  DarkCalibration* dark_calibration() override { return this; }
  std::optional<Seconds> time_left() override { return meter().dark_calibration()->time_left(); }
  void calibrate() override { meter().dark_calibration()->calibrate(); }
  bool sees_light() override { return meter().dark_calibration()->sees_light(); }

  ScratchFolder folder;
  InjectedClock clock;
  ScriptedOperator person;
  SimulatedDisplay display{clock};
  SimulatedPanel panel;
  std::vector<std::string> options;
  std::optional<double> luminance;  // In place of the display's.
  bool covered = false;
  bool has_dial = false;  // It is covered by turning a dial, as a ColorMunki is.
  int forgets_to_cover = 0;
  int forgets_to_uncover = 0;
  Seconds placing_takes{20};
  Seconds reading_takes{1};
  std::vector<std::string> shown_when_calibrating;

 private:
  LightMeter& meter() {
    if (!meter_) meter_ = spotread_meter(words(), person, clock);
    write_world();
    return *meter_;
  }

  void write_world() const {
    double light =
        luminance.value_or(PanelLight(panel, display.pattern(), clock.now() - display.shown_since()).at(position_).y);
    if (covered) light = 0;
    const char* dial = "measure";
    if (covered && has_dial) dial = "calibrate";
    std::ofstream(folder / "world") << fmt::format("{:.0f} {:.6f} {}\n", clock.now().count(), light, dial);
  }

  void obey() {
    const std::string_view asked = split(trim(person.heard), '\n').back();
    if (contains(asked, "Place cap")) {
      shown_when_calibrating.push_back(display.pattern().name);
      covered = forgets_to_cover-- <= 0;
    }
    if (contains(asked, "Put the probe back")) {
      covered = forgets_to_uncover-- > 0;
      clock.sleep_for(std::exchange(placing_takes, Seconds(20)));
    }
    write_world();
  }

  std::unique_ptr<LightMeter> meter_;
  Point position_{0.5, 0.5};
};

}  // namespace screenproof
