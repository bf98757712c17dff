#include "capture/display/connector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/edid/edid.hpp"

namespace screenproof {
namespace {

struct PluggedMonitor {
  Path folder;
  std::string connector;  // Such as "DP-1".
  Edid edid;
};

bool has_line(const Path& file, std::string_view wanted) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line == wanted) return true;
  }
  return false;
}

std::vector<PluggedMonitor> plugged_monitors(const Path& drm_folder) {
  std::vector<PluggedMonitor> monitors;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(drm_folder, ignored)) {
    const std::string name = text_of(entry.path().filename());
    if (!name.starts_with("card") || !contains(name, "-")) continue;
    try {
      monitors.push_back({entry.path(), name.substr(name.find('-') + 1), read_edid(entry.path())});
    } catch (const InputError&) {
      // Nothing is plugged in there.
    }
  }
  return monitors;
}

bool has_the_name(const PluggedMonitor& monitor, const DisplayInfo& display) {
  const std::string& name = monitor.edid.name;
  if (name.empty()) return false;
  if (!display.model.empty()) return trim(display.model) == trim(name);
  return contains(lower_case(display.name), lower_case(name));
}

bool is_on_the_connector(const PluggedMonitor& monitor, const DisplayInfo& display) {
  if (monitor.connector == display.connector) return true;
  // X11 drivers number connectors differently from the kernel, so there the connector's name counts only for a monitor
  // that has no name of its own, such as a laptop's panel.
  const std::vector<std::string_view> words = split(display.name, ' ');
  return monitor.edid.name.empty() && std::find(words.begin(), words.end(), monitor.connector) != words.end();
}

bool has_the_size_and_mode(const PluggedMonitor& monitor, const DisplayInfo& display) {
  constexpr double rounding_mm = 10;  // Desktops get the size from the base block, in whole centimetres.
  return monitor.edid.size && std::abs(monitor.edid.size->value.width_mm - display.width_mm) <= rounding_mm &&
         std::abs(monitor.edid.size->value.height_mm - display.height_mm) <= rounding_mm &&
         has_line(monitor.folder / "modes", fmt::format("{}x{}", display.size.width, display.size.height));
}

}  // namespace

std::optional<Path> find_connector(const DisplayInfo& display, const Path& drm_folder) {
  if (display.route == DisplayRoute::kms) return drm_folder / display.connector;
  std::vector<PluggedMonitor> fitting = plugged_monitors(drm_folder);
  std::erase_if(fitting, [&](const PluggedMonitor& monitor) {
    if (has_the_name(monitor, display) || is_on_the_connector(monitor, display)) return false;
    return !monitor.edid.name.empty() || !has_the_size_and_mode(monitor, display);
  });
  const auto prefer = [&](const auto& is_better) {
    if (std::none_of(fitting.begin(), fitting.end(), is_better)) return;
    std::erase_if(fitting, [&](const PluggedMonitor& monitor) { return !is_better(monitor); });
  };
  prefer([&](const PluggedMonitor& monitor) { return has_the_name(monitor, display); });
  prefer([&](const PluggedMonitor& monitor) { return is_on_the_connector(monitor, display); });
  prefer([&](const PluggedMonitor& monitor) { return has_line(monitor.folder / "enabled", "enabled"); });
  if (fitting.size() != 1) return std::nullopt;
  return fitting.front().folder;
}

}  // namespace screenproof
