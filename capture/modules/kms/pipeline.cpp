#include "capture/modules/kms/pipeline.hpp"

#include <fmt/format.h>
#include <strings.h>
#include <xf86drm.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

struct ConnectedMonitor {
  std::shared_ptr<Card> card;
  DrmOwned<drmModeConnector> connector;
  std::string connector_name;
  MonitorAbilities abilities;
};

void add_monitors_of(const std::shared_ptr<Card>& card, const KmsRequest& request,
                     std::vector<ConnectedMonitor>& monitors) {
  const DrmOwned<drmModeRes> resources(drmModeGetResources(card->descriptor()), drmModeFreeResources);
  for (int i = 0; resources && i < resources->count_connectors; ++i) {
    DrmOwned<drmModeConnector> connector(drmModeGetConnector(card->descriptor(), resources->connectors[i]),
                                         drmModeFreeConnector);
    if (!connector || connector->connection != DRM_MODE_CONNECTED || connector->count_modes == 0) continue;
    const KmsObject object = card->object(connector->connector_id, DRM_MODE_OBJECT_CONNECTOR);
    const std::string name = card->name_of(*connector);
    monitors.push_back(
        {card, std::move(connector), name, request.read_edid(card->blob(object.value_of("EDID").value_or(0)))});
  }
}

std::vector<ConnectedMonitor> connected_monitors(const KmsRequest& request) {
  std::vector<ConnectedMonitor> monitors;
  std::string failure = "the kernel knows of no connected monitor. Check the cable, and the graphics driver";
  for (const std::string& path : card_paths()) {
    try {
      add_monitors_of(std::make_shared<Card>(path), request, monitors);
    } catch (const DeviceError& refusal) {
      failure = refusal.what();
    }
  }
  if (monitors.empty()) throw DeviceError(failure);
  return monitors;
}

// "DP-1" is not "eDP-1", so a connector's name must be whole.
bool is_meant(const ConnectedMonitor& monitor, std::size_t number, const std::string& wanted) {
  if (wanted.find_first_not_of("0123456789") == std::string::npos) return wanted == std::to_string(number);
  const char* name = monitor.connector_name.c_str();
  return strcasecmp(name, wanted.c_str()) == 0 ||
         strcasecmp(name + monitor.connector_name.find('-') + 1, wanted.c_str()) == 0 ||
         strcasestr(monitor.abilities.name.c_str(), wanted.c_str()) != nullptr;
}

ConnectedMonitor pick_monitor(std::vector<ConnectedMonitor> monitors, const std::string& wanted) {
  if (wanted.empty()) return std::move(monitors.front());
  std::vector<std::size_t> fitting;
  std::vector<std::string> listing;
  for (std::size_t i = 0; i < monitors.size(); ++i) {
    if (is_meant(monitors[i], i + 1, wanted)) fitting.push_back(i);
    listing.push_back(fmt::format("{} is \"{}\" on {}", i + 1, monitors[i].abilities.name, monitors[i].connector_name));
  }
  if (fitting.size() != 1) {
    throw UsageError(fmt::format("--monitor \"{}\" must pick one monitor, by its number, name or connector: {}", wanted,
                                 fmt::join(listing, "; ")));
  }
  return std::move(monitors[fitting.front()]);
}

// The preferred mode has the native size, but seldom the highest rate.
drmModeModeInfo pick_mode(const drmModeConnector& connector, const KmsRequest& request) {
  constexpr double rate_tolerance_hz = 0.51;  // So that 144 finds 143.86.
  const std::span<const drmModeModeInfo> modes(connector.modes, connector.count_modes);
  const auto size_of = [](const drmModeModeInfo& mode) { return PixelSize{mode.hdisplay, mode.vdisplay}; };
  auto preferred = std::find_if(modes.begin(), modes.end(),
                                [](const auto& mode) { return (mode.type & DRM_MODE_TYPE_PREFERRED) != 0; });
  if (preferred == modes.end()) preferred = modes.begin();
  const auto merit = [&](const drmModeModeInfo& mode) {
    if (request.rate_hz) return -std::abs(rate_hz_of(mode) - *request.rate_hz);
    return rate_hz_of(mode);
  };
  const drmModeModeInfo* best = nullptr;
  std::vector<std::string> listing;
  for (const drmModeModeInfo& mode : modes) {
    if ((mode.flags & (DRM_MODE_FLAG_INTERLACE | DRM_MODE_FLAG_DBLSCAN)) != 0) continue;
    if (listing.empty() || listing.back() != mode_text(mode)) listing.push_back(mode_text(mode));
    if (size_of(mode) != request.size.value_or(size_of(*preferred)) || merit(mode) < -rate_tolerance_hz) continue;
    if (best == nullptr || merit(mode) > merit(*best)) best = &mode;
  }
  if (best == nullptr)
    throw UsageError(fmt::format("--mode must be one of the monitor's: {}", fmt::join(listing, ", ")));
  return *best;
}

// The index of the controller that drives the connector now, else of an idle one that can.
int pick_controller(const Card& card, const drmModeRes& resources, const drmModeConnector& connector,
                    const KmsObject& connector_object) {
  std::uint32_t possible = 0;
  for (int i = 0; i < connector.count_encoders; ++i) {
    const DrmOwned<drmModeEncoder> encoder(drmModeGetEncoder(card.descriptor(), connector.encoders[i]),
                                           drmModeFreeEncoder);
    if (encoder) possible |= encoder->possible_crtcs;
  }
  std::optional<int> idle;
  for (int i = 0; i < resources.count_crtcs; ++i) {
    if (connector_object.value_of("CRTC_ID") == resources.crtcs[i]) return i;
    const bool is_idle = card.object(resources.crtcs[i], DRM_MODE_OBJECT_CRTC).value_of("MODE_ID") == 0U;
    if (!idle && is_idle && (possible >> i & 1) != 0) idle = i;
  }
  if (!idle) throw DeviceError("the graphics card cannot drive one more monitor. Unplug another one");
  return *idle;
}

void find_planes(KmsPipeline& pipeline, int controller_index) {
  const Card& card = *pipeline.card;
  const DrmOwned<drmModePlaneRes> planes(drmModeGetPlaneResources(card.descriptor()), drmModeFreePlaneResources);
  for (std::uint32_t i = 0; planes && i < planes->count_planes; ++i) {
    const DrmOwned<drmModePlane> plane(drmModeGetPlane(card.descriptor(), planes->planes[i]), drmModeFreePlane);
    if (!plane || (plane->possible_crtcs >> controller_index & 1) == 0) continue;
    const KmsObject object = card.object(plane->plane_id, DRM_MODE_OBJECT_PLANE);
    const bool is_on_it = plane->crtc_id == pipeline.controller.id;
    const bool can_serve = object.value_of("type") == DRM_PLANE_TYPE_PRIMARY && (is_on_it || plane->crtc_id == 0);
    if (can_serve && pipeline.plane.id == 0) {
      pipeline.plane = object;
      pipeline.formats.assign(plane->formats, plane->formats + plane->count_formats);
    } else if (is_on_it) {
      pipeline.other_planes.push_back(object);
    }
  }
  if (pipeline.plane.id == 0) throw DeviceError("the graphics driver has no free plane for " + pipeline.connector_name);
}

}  // namespace

double rate_hz_of(const drmModeModeInfo& mode) { return 1000.0 * mode.clock / mode.htotal / mode.vtotal; }

std::string mode_text(const drmModeModeInfo& mode) {
  return fmt::format("{}x{}@{:.5g}", mode.hdisplay, mode.vdisplay, rate_hz_of(mode));
}

KmsPipeline find_pipeline(const KmsRequest& request) {
  const ConnectedMonitor monitor = pick_monitor(connected_monitors(request), request.monitor);
  const Card& card = *monitor.card;
  if (drmIsMaster(card.descriptor()) == 0) {
    throw DeviceError(fmt::format(
        "a desktop or another program is driving {}. Change to a text console (Ctrl-Alt-F3) and run this there, or "
        "leave out --kms",
        monitor.connector_name));
  }
  // Only now does the kernel list the primary planes, and the properties that atomic commits set.
  if (drmSetClientCap(card.descriptor(), DRM_CLIENT_CAP_ATOMIC, 1) != 0) {
    throw DeviceError(fmt::format("the driver of {} has no atomic mode setting, which --kms needs. Use a desktop",
                                  monitor.connector_name));
  }
  KmsPipeline pipeline{.card = monitor.card,
                       .connector_name = monitor.connector_name,
                       .monitor = monitor.abilities,
                       .mode = pick_mode(*monitor.connector, request),
                       .connector = card.object(monitor.connector->connector_id, DRM_MODE_OBJECT_CONNECTOR)};
  const DrmOwned<drmModeRes> resources(drmModeGetResources(card.descriptor()), drmModeFreeResources);
  if (!resources) throw DeviceError(fmt::format("the graphics card of {} is gone", monitor.connector_name));
  const int index = pick_controller(card, *resources, *monitor.connector, pipeline.connector);
  pipeline.controller = card.object(resources->crtcs[index], DRM_MODE_OBJECT_CRTC);
  find_planes(pipeline, index);
  for (int i = 0; i < resources->count_connectors; ++i) {
    const KmsObject other = card.object(resources->connectors[i], DRM_MODE_OBJECT_CONNECTOR);
    if (other.id != pipeline.connector.id && other.value_of("CRTC_ID") == pipeline.controller.id) {
      pipeline.other_connectors.push_back(other);
    }
  }
  return pipeline;
}

}  // namespace screenproof
