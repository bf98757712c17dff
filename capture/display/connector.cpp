#include "capture/display/connector.hpp"

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/edid/edid.hpp"

namespace screenproof {
namespace {

bool fits(const Path& connector, const DisplayInfo& display) {
  std::string monitor_name;
  try {
    monitor_name = read_edid(connector).name;
  } catch (const InputError&) {
    return false;  // Nothing is plugged in there.
  }
  if (!monitor_name.empty() && contains(lower_case(display.name), lower_case(monitor_name))) return true;
  // X11 drivers number connectors differently from the kernel, so the connector's name counts only for a monitor
  // that has no name of its own, such as a laptop's panel.
  const std::string folder = text_of(connector.filename());
  const std::vector<std::string_view> words = split(display.name, ' ');
  const std::string_view connector_name = std::string_view(folder).substr(folder.find('-') + 1);
  return monitor_name.empty() && std::find(words.begin(), words.end(), connector_name) != words.end();
}

}  // namespace

std::optional<Path> find_connector(const DisplayInfo& display, const Path& drm_folder) {
  std::vector<Path> fitting;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(drm_folder, ignored)) {
    const std::string name = text_of(entry.path().filename());
    if (name.starts_with("card") && contains(name, "-") && fits(entry.path(), display)) fitting.push_back(entry.path());
  }
  if (fitting.size() != 1) return std::nullopt;
  return fitting.front();
}

}  // namespace screenproof
