#pragma once

// What the DisplayHDR and IEC sequences are written in: show a pattern, aim, wait, measure, keep. It hides whether
// the meter reads one spot or takes an image.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/photometry/samples/map_spots.hpp"
#include "analysis/photometry/samples/measurement_folder.hpp"
#include "capture/display/pattern_display.hpp"
#include "capture/meter/light_meter.hpp"
#include "capture/operator.hpp"
#include "capture/photometric/run_folder.hpp"

namespace screenproof {

struct PhotometricBench {
  Clock& clock;
  Operator& person;
  PatternDisplay& display;
  LightMeter& meter;
  InstrumentOptions instrument;
  bool external_patterns = false;  // Then when a pattern appeared is not known.
  Seconds reading_timeout = MeterRequest().timeout;
};

// A pattern, with what the meter should expect of it.
struct Stimulus {
  Pattern pattern;
  double brightest = 0;  // See MeterRequest.
  double darkest = 0;    // 0 if no black is measured.
  std::optional<int> code;
};

struct Measurement {
  MeterAnswer answer;
  Samples samples;
  std::optional<Seconds> time;  // Since the pattern appeared.
};

struct RunStep {
  std::string name;
  std::vector<std::string> patterns;  // Those whose measurements it keeps.
  Seconds duration{};                 // Roughly.
  bool needs_operator = false;
  bool moves_probe = false;
  std::function<void()> run;
};

class PhotometricSession {
 public:
  PhotometricSession(PhotometricBench bench, RunFolder& folder, FolderPatterns set);

  // Runs those that are not finished. First it measures `white`, a full screen, which tests the meter and shows an
  // imaging one where the screen is. Steps that need an absent operator are left for a later run.
  void run(const std::function<std::vector<RunStep>()>& plan, const Stimulus& white);

  const PhotometricBench& bench() const { return bench_; }
  bool imaging() const { return screen_.has_value(); }
  // Each spot of the pattern with this point; all of them if it is empty.
  std::vector<LayoutSpot> spots_of(const std::string& pattern, std::string_view point = "") const;

  // Has a spot meter moved there, unless it is there. This is the only point at which a meter is calibrated, so
  // `span` is how long it must then go on reading. True if that put other patterns on the screen.
  bool aim(const LayoutSpot& spot, Seconds span = {});
  void aim_at_centre(Seconds span = {});
  // Black, for this long.
  void rest(Seconds duration);
  // Returns once the display has had a moment to settle.
  void show(Stimulus stimulus);
  void wait_since_shown(Seconds time);
  Seconds since_shown() const { return bench_.clock.now() - shown_at_; }
  // Of the pattern on the screen, at the spot aimed at. An image lasts only until the next call.
  Measurement measure();
  void keep(const Measurement& measurement);
  // The mean luminance at `point`. Throws a DeviceError if it could not be measured.
  static double luminance_at(const Measurement& measurement, std::string_view point);

 private:
  MeterRequest request() const;
  void find_screen();
  bool calibrate_if_due(Seconds span);
  void have_probe_placed(std::string_view verb, std::string_view remark);
  void again_if_meter_needs_operator(const std::function<void()>& action);
  LightMap load(const MeterAnswer& answer) const;
  void run_step(const RunStep& step);
  void show_on_black(std::string_view name, std::vector<Patch> patches);
  void wait_until(Seconds deadline);

  PhotometricBench bench_;
  RunFolder& folder_;
  FolderPatterns set_;
  std::optional<LocatedScreen> screen_;
  std::optional<LayoutSpot> aimed_;
  Stimulus white_;
  Stimulus shown_;
  Seconds shown_at_{};
  std::string progress_;
  Seconds step_ends_{};  // By the estimate.
  Seconds after_step_{};
};

}  // namespace screenproof
