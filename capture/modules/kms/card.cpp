#include "capture/modules/kms/card.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <xf86drm.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

std::string card_name(const std::string& path) { return path.substr(path.rfind('/') + 1); }

KernelRefreshState refresh_state_on(const Card& card, const std::string& connector_name) {
  const auto flag = [&](std::uint32_t id, std::uint32_t type, const std::string& name) -> std::optional<bool> {
    const std::optional<std::uint64_t> value = card.object(id, type).value_of(name);
    if (!value) return std::nullopt;
    return *value != 0;
  };
  const DrmOwned<drmModeRes> resources(drmModeGetResources(card.descriptor()), drmModeFreeResources);
  for (int i = 0; resources && i < resources->count_connectors; ++i) {
    // Not drmModeGetConnector, which probes the monitor and can stall its picture.
    const DrmOwned<drmModeConnector> connector(drmModeGetConnectorCurrent(card.descriptor(), resources->connectors[i]),
                                               drmModeFreeConnector);
    if (!connector || card.name_of(*connector) != connector_name) continue;
    KernelRefreshState state{.capable = flag(connector->connector_id, DRM_MODE_OBJECT_CONNECTOR, "vrr_capable")};
    const DrmOwned<drmModeEncoder> encoder(drmModeGetEncoder(card.descriptor(), connector->encoder_id),
                                           drmModeFreeEncoder);
    // Every atomic driver has this property, but only those with the other one heed it.
    if (encoder && state.capable) state.enabled = flag(encoder->crtc_id, DRM_MODE_OBJECT_CRTC, "VRR_ENABLED");
    return state;
  }
  return {};
}

}  // namespace

const KmsProperty* KmsObject::find(const std::string& name) const {
  const auto found = properties.find(name);
  if (found == properties.end()) return nullptr;
  return &found->second;
}

std::optional<std::uint64_t> KmsObject::value_of(const std::string& name) const {
  if (const KmsProperty* property = find(name)) return property->value;
  return std::nullopt;
}

void KmsChanges::set(const KmsObject& object, const std::string& property, std::uint64_t value) {
  if (const KmsProperty* found = object.find(property)) values[{object.id, found->id}] = value;
}

void KmsChanges::choose(const KmsObject& object, const std::string& property, const std::string& name) {
  const KmsProperty* found = object.find(property);
  if (found != nullptr && found->names.contains(name)) set(object, property, found->names.at(name));
}

Card::Card(const std::string& path) : name_(card_name(path)), descriptor_(open(path.c_str(), O_RDWR | O_CLOEXEC)) {
  if (descriptor_ >= 0) return;
  throw DeviceError(fmt::format("cannot open {}: {}. Log in on a text console, or join the group \"video\"", path,
                                std::strerror(errno)));
}

Card::~Card() { close(descriptor_); }

std::string Card::name_of(const drmModeConnector& connector) const {
  const char* type = drmModeGetConnectorTypeName(connector.connector_type);
  if (type == nullptr) type = "Unknown";
  return fmt::format("{}-{}-{}", name_, type, connector.connector_type_id);
}

KmsObject Card::object(std::uint32_t id, std::uint32_t type) const {
  KmsObject object{.id = id};
  const DrmOwned<drmModeObjectProperties> all(drmModeObjectGetProperties(descriptor_, id, type),
                                              drmModeFreeObjectProperties);
  for (std::uint32_t i = 0; all && i < all->count_props; ++i) {
    const DrmOwned<drmModePropertyRes> described(drmModeGetProperty(descriptor_, all->props[i]), drmModeFreeProperty);
    if (!described) continue;
    KmsProperty& property = object.properties[described->name];
    property = {all->props[i], all->prop_values[i], (described->flags & DRM_MODE_PROP_BLOB) != 0};
    if ((described->flags & DRM_MODE_PROP_RANGE) != 0 && described->count_values == 2) {
      property.highest = described->values[1];
    }
    for (int n = 0; n < described->count_enums; ++n)
      property.names[described->enums[n].name] = described->enums[n].value;
  }
  return object;
}

std::string Card::blob(std::uint64_t id) const {
  if (id == 0) return {};
  const DrmOwned<drmModePropertyBlobRes> blob(drmModeGetPropertyBlob(descriptor_, static_cast<std::uint32_t>(id)),
                                              drmModeFreePropertyBlob);
  if (!blob) return {};
  return {static_cast<const char*>(blob->data), blob->length};
}

std::uint32_t Card::make_blob(std::string_view bytes) const {
  std::uint32_t id = 0;
  if (!bytes.empty() && drmModeCreatePropertyBlob(descriptor_, bytes.data(), bytes.size(), &id) != 0) {
    throw DeviceError(fmt::format("{} takes no more settings: {}", name_, std::strerror(errno)));
  }
  return id;
}

int Card::commit(const KmsChanges& changes, std::uint32_t flags, void* event_data) const {
  const DrmOwned<drmModeAtomicReq> request(drmModeAtomicAlloc(), drmModeAtomicFree);
  for (const auto& [target, value] : changes.values) {
    if (drmModeAtomicAddProperty(request.get(), target.first, target.second, value) < 0) return ENOMEM;
  }
  return -drmModeAtomicCommit(descriptor_, request.get(), flags, event_data);
}

std::vector<std::string> card_paths() {
  std::array<drmDevicePtr, 64> devices{};
  const int count = std::clamp<int>(drmGetDevices2(0, devices.data(), devices.size()), 0, devices.size());
  std::vector<std::string> paths;
  for (int i = 0; i < count; ++i) {
    const bool has_card = (devices.at(i)->available_nodes & 1 << DRM_NODE_PRIMARY) != 0;
    if (has_card) paths.emplace_back(devices.at(i)->nodes[DRM_NODE_PRIMARY]);
  }
  drmFreeDevices(devices.data(), count);
  std::sort(paths.begin(), paths.end());
  return paths;
}

KernelRefreshState read_kernel_refresh_state(const std::string& connector) {
  for (const std::string& path : card_paths()) {
    if (!connector.starts_with(card_name(path) + "-")) continue;
    try {
      return refresh_state_on(Card(path), connector);
    } catch (const DeviceError&) {
      return {};  // Not ours to open.
    }
  }
  return {};
}

}  // namespace screenproof
