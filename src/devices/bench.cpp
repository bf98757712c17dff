#include "src/devices/bench.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/io/edid/edid.hpp"
#include "capture/camera/connection.hpp"
#include "capture/camera/folder_camera.hpp"
#include "capture/display/connector.hpp"
#include "capture/display/external_display.hpp"
#include "capture/display/paced_display.hpp"
#include "capture/modules/loader.hpp"
#include "capture/simulated/display_photo.hpp"
#include "src/cli/screen_shape.hpp"
#include "src/devices/terminal_operator.hpp"

namespace screenproof {
namespace {

using Kind = Option::Kind;

constexpr double lowest_rate_hz = 1;
constexpr double highest_rate_hz = 1000;
constexpr FrameRateLimits simulated_limits{48, 144};

std::vector<Option> options_in(DeviceOptions group) {
  switch (group) {
    case DeviceOptions::monitor:
      return {{"monitor", Kind::text, "N", "the monitor under test, by its number from 1 or a part of its name"},
              {"edid", Kind::path, "FILE", "the display's EDID, if it cannot be found from the monitor"},
              {"kms", Kind::flag, "", "drive the monitor directly, from a text console with no desktop"},
              {"mode", Kind::text, "WxH@HZ", "with --kms, the mode (default: native size at the highest rate)"},
              {"variable-refresh-on", Kind::flag, "", "you have seen that it is on, where the computer cannot tell"}};
    case DeviceOptions::refresh_range:
      return {{"min-rate", Kind::text, "HZ", "the display's lowest refresh rate, instead of its EDID's"},
              {"max-rate", Kind::text, "HZ", "the display's highest refresh rate, instead of its EDID's"}};
    case DeviceOptions::camera:
      return {{"camera", Kind::text, "MODEL", "the camera, as capture --list-cameras names it; found if only one"},
              {"port", Kind::text, "PORT", "its port, such as usb:001,004 or ptpip:192.168.1.1"}};
    case DeviceOptions::watch:
      return {{"watch", Kind::path, "FOLDER",
               "you fire the camera, and its own program or a card delivers the photos there"}};
    case DeviceOptions::guided_run:
      break;
  }
  return {{"yes", Kind::flag, "", "ask nothing"},
          {"simulate", Kind::flag, "", "run on the simulated bench, with no devices"},
          {"external-pattern", Kind::flag, "", "another program or computer shows the patterns: only prompt for them"}};
}

KernelRefreshState ask_kernel(const DisplayInfo& display) {
  const std::optional<Path> connector = find_connector(display);
  if (!connector) return {};
  return kms_module().kernel_refresh_state(text_of(connector->filename()));
}

PacedDisplay::OpenWindow window_opener(const Arguments& arguments, bool reads_keys) {
  const std::string monitor = arguments.text("monitor").value_or("");
  if (!arguments.has("kms")) return [monitor] { return window_module().open_window(monitor); };
  KmsRequest request = kms_request(monitor, arguments.text("mode").value_or(""));
  request.reads_keys = reads_keys;
  return [request] { return kms_module().open_output(request); };
}

}  // namespace

std::vector<Option> with_device_options(std::vector<Option> own, const std::vector<DeviceOptions>& groups) {
  for (const DeviceOptions group : groups) {
    for (Option& option : options_in(group)) own.push_back(std::move(option));
  }
  return own;
}

struct Bench::Devices {
  explicit Devices(bool attended) : person(attended) {}

  std::unique_ptr<Clock> clock;
  TerminalOperator person;
  std::unique_ptr<PatternDisplay> display;
  std::unique_ptr<Camera> camera;
  std::optional<Path> connector;
};

Bench::Bench(Arguments arguments)
    : arguments_(std::move(arguments)), devices_(std::make_unique<Devices>(!arguments_.has("yes"))) {
  const auto refuse_both = [&](const char* one, const char* other) {
    if (arguments_.has(one) && arguments_.has(other)) {
      throw UsageError(fmt::format("--{} and --{} cannot be used together", one, other));
    }
  };
  for (const char* real : {"camera", "port", "monitor", "kms", "external-pattern"}) refuse_both("simulate", real);
  refuse_both("external-pattern", "monitor");
  for (const char* other : {"camera", "port", "simulate"}) refuse_both("watch", other);
  refuse_both("external-pattern", "kms");
  if (arguments_.has("mode") && !arguments_.has("kms")) throw UsageError("--mode applies only to --kms");
  if (simulated()) {
    devices_->clock = std::make_unique<InjectedClock>();
  } else {
    devices_->clock = std::make_unique<SteadyClock>();
  }
}

Bench::~Bench() = default;

Clock& Bench::clock() { return *devices_->clock; }

Operator& Bench::person() { return devices_->person; }

PatternDisplay& Bench::display() {
  std::unique_ptr<PatternDisplay>& display = devices_->display;
  if (display) return *display;
  if (simulated()) {
    display = std::make_unique<SimulatedDisplay>(clock());
  } else if (arguments_.has("external-pattern")) {
    display = std::make_unique<ExternalDisplay>(person());
  } else {
    display = std::make_unique<PacedDisplay>(clock(), window_opener(arguments_, display_reads_keys_), ask_kernel,
                                             arguments_.has("variable-refresh-on"));
    devices_->connector = find_connector(display->info());
    devices_->person.share_with(display.get());
  }
  return *display;
}

void Bench::close_display() {
  if (simulated()) return;  // The simulated camera looks at it, and it hides nothing.
  devices_->person.share_with(nullptr);
  devices_->display.reset();
}

Camera& Bench::camera() {
  std::unique_ptr<Camera>& camera = devices_->camera;
  if (camera) return *camera;
  if (simulated()) {
    const auto& seen = dynamic_cast<const SimulatedDisplay&>(display());
    camera = std::make_unique<SimulatedCamera>(
        clock(), [&seen](const SimulatedExposure& exposure) { return photograph_display(seen, {}, exposure); });
    return *camera;
  }
  if (const std::optional<Path> folder = arguments_.path("watch")) {
    camera = std::make_unique<FolderCamera>(*folder, clock());
    return *camera;
  }
  const CameraAddress address{arguments_.text("camera").value_or(""), arguments_.text("port").value_or("")};
  camera = connect_camera([address] { return tether_module().open_camera(address); }, person(), clock());
  return *camera;
}

std::optional<Path> Bench::edid_path() const {
  if (arguments_.has("edid")) return arguments_.path("edid");
  if (!devices_->connector) return std::nullopt;
  return *devices_->connector / "edid";
}

std::optional<double> Bench::screen_aspect() {
  if (simulated() || (devices_->display && !arguments_.has("external-pattern"))) {
    const PixelSize size = display().info().size;
    return 1.0 * size.width / size.height;
  }
  if (!arguments_.has("edid")) return std::nullopt;
  return reported_aspect(read_edid(*arguments_.path("edid")));
}

std::optional<FrameRateLimits> Bench::frame_rate_limits() const {
  const std::optional<double> min_hz = arguments_.number("min-rate", lowest_rate_hz, highest_rate_hz);
  const std::optional<double> max_hz = arguments_.number("max-rate", lowest_rate_hz, highest_rate_hz);
  std::optional<FrameRateLimits> limits;
  if (const std::optional<Path> path = edid_path()) {
    const Edid edid = read_edid(*path);
    RangeWanted wanted;
    if (min_hz) wanted.reaching_down_to_hz = static_cast<int>(std::lround(*min_hz));
    if (max_hz) wanted.max_hz = static_cast<int>(std::lround(*max_hz));
    if (const std::optional<RefreshRange> range = choose_refresh_range(edid, wanted)) {
      limits = {1.0 * range->min_hz, 1.0 * range->max_hz, range->increase_tolerance.value_or(Milliseconds(0)),
                range->decrease_tolerance.value_or(Milliseconds(0))};
    }
  }
  if (!limits && simulated()) limits = simulated_limits;
  if (!limits && !min_hz && !max_hz) return std::nullopt;
  if (!limits && !(min_hz && max_hz)) {
    throw UsageError("no EDID gives the display's refresh range, so both --min-rate and --max-rate are needed");
  }
  FrameRateLimits chosen = limits.value_or(FrameRateLimits{});
  chosen.min_hz = min_hz.value_or(chosen.min_hz);
  chosen.max_hz = max_hz.value_or(chosen.max_hz);
  if (chosen.min_hz < lowest_rate_hz || chosen.min_hz > chosen.max_hz) {
    throw UsageError(fmt::format("a refresh range of {:g} to {:g} Hz is impossible. Give --min-rate and --max-rate",
                                 chosen.min_hz, chosen.max_hz));
  }
  return chosen;
}

}  // namespace screenproof
