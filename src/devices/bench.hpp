#pragma once

// The device options that commands share, and the devices that they name.

#include <memory>
#include <optional>
#include <vector>

#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "capture/camera/camera.hpp"
#include "capture/display/pattern_display.hpp"
#include "capture/operator.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

enum class DeviceOptions {
  monitor,        // --monitor, --edid, --kms, --mode, --variable-refresh-on
  refresh_range,  // --min-rate, --max-rate
  camera,         // --camera, --port
  watch,          // --watch
  guided_run,     // --yes, --simulate, --external-pattern
};

// `own`, followed by the options of each group.
std::vector<Option> with_device_options(std::vector<Option> own, const std::vector<DeviceOptions>& groups);

// Each device is opened on first use. While a Bench lives, Ctrl-C asks the run to stop; a second one ends the program.
class Bench {
 public:
  explicit Bench(Arguments arguments);
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  ~Bench();

  bool simulated() const { return arguments_.has("simulate"); }
  // An InjectedClock with --simulate.
  Clock& clock();
  // Prompts go to standard error and, while our window is open, to its caption too.
  Operator& person();
  // The window on --monitor; an ExternalDisplay with --external-pattern; a SimulatedDisplay with --simulate.
  PatternDisplay& display();
  // Before display(), for a command that asks nothing: with --kms, the terminal's keys then go to the display.
  void give_keys_to_display() { display_reads_keys_ = true; }
  // Gives the screen back, so that the terminal can be seen.
  void close_display();
  // The tethered camera; with --watch, a FolderCamera; with --simulate, a camera that photographs the simulated
  // display's box patterns.
  Camera& camera();

  // --edid; else, once display() has opened our window, the file in which the kernel gives that monitor's EDID.
  std::optional<Path> edid_path() const;
  // The shape of our window, once it is open; else of the screen in --edid.
  std::optional<double> screen_aspect();
  // The fastest range of that EDID, overridden by --min-rate and --max-rate. The simulated display has its own.
  std::optional<FrameRateLimits> frame_rate_limits() const;

 private:
  struct Devices;
  Arguments arguments_;
  bool display_reads_keys_ = false;
  std::unique_ptr<Devices> devices_;
};

}  // namespace screenproof
