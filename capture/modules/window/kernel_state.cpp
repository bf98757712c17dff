#include "capture/modules/window/kernel_state.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <xf86drmMode.h>

#include <memory>

namespace screenproof {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

std::optional<bool> read_flag(int card, std::uint32_t object, std::uint32_t type, std::string_view name) {
  const Owned<drmModeObjectProperties> all(drmModeObjectGetProperties(card, object, type), drmModeFreeObjectProperties);
  for (std::uint32_t i = 0; all && i < all->count_props; ++i) {
    const Owned<drmModePropertyRes> property(drmModeGetProperty(card, all->props[i]), drmModeFreeProperty);
    if (property && name == property->name) return all->prop_values[i] != 0;
  }
  return std::nullopt;
}

KernelRefreshState read_state(int card, const std::string& connector_name) {
  const Owned<drmModeRes> resources(drmModeGetResources(card), drmModeFreeResources);
  for (int i = 0; resources && i < resources->count_connectors; ++i) {
    // Not drmModeGetConnector, which probes the monitor and can stall its picture.
    const Owned<drmModeConnector> connector(drmModeGetConnectorCurrent(card, resources->connectors[i]),
                                            drmModeFreeConnector);
    if (!connector) continue;
    const char* type = drmModeGetConnectorTypeName(connector->connector_type);
    if (type == nullptr || fmt::format("{}-{}", type, connector->connector_type_id) != connector_name) continue;
    const Owned<drmModeEncoder> encoder(drmModeGetEncoder(card, connector->encoder_id), drmModeFreeEncoder);
    return {read_flag(card, connector->connector_id, DRM_MODE_OBJECT_CONNECTOR, "vrr_capable"),
            encoder ? read_flag(card, encoder->crtc_id, DRM_MODE_OBJECT_CRTC, "VRR_ENABLED") : std::nullopt};
  }
  return {};
}

}  // namespace

KernelRefreshState read_kernel_refresh_state(const std::string& connector) {
  const std::size_t dash = connector.find('-');
  const int card = open(("/dev/dri/" + connector.substr(0, dash)).c_str(), O_RDONLY | O_CLOEXEC);
  if (card < 0) return {};
  const KernelRefreshState state = read_state(card, connector.substr(dash + 1));
  close(card);
  return state;
}

}  // namespace screenproof
