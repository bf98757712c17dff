// Those of libdrm's functions that reach the kernel, for the simulated card. The real library still frees what they
// return.

#include <drm_fourcc.h>
#include <xf86drm.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <sstream>

#include "tests/kms/stand_in/kernel.hpp"

using screenproof::StandInKernel;

struct _drmModeAtomicReq {
  StandInKernel::Request values;
};

namespace {

void* flip_data = nullptr;

StandInKernel& card() { return StandInKernel::current(); }

template <typename T>
T* allocated(const std::vector<T>& items) {
  T* copy = static_cast<T*>(std::calloc(items.size() + 1, sizeof(T)));
  std::copy(items.begin(), items.end(), copy);
  return copy;
}

template <typename T>
T* allocated_one(const T& item) {
  return allocated(std::vector<T>{item});
}

std::uint32_t* one_id(std::uint32_t id) { return allocated_one(id); }

}  // namespace

int drmGetDevices2(std::uint32_t /*flags*/, drmDevicePtr devices[], int /*most*/) {
  static std::array<char*, DRM_NODE_MAX> nodes;
  nodes[DRM_NODE_PRIMARY] = std::getenv("DRM_STAND_IN_CARD");
  devices[0] = allocated_one(drmDevice{.nodes = nodes.data(), .available_nodes = 1 << DRM_NODE_PRIMARY});
  return 1;
}

int drmIsMaster(int /*fd*/) { return static_cast<int>(!card().has_other_master); }

int drmSetClientCap(int /*fd*/, std::uint64_t capability, std::uint64_t value) {
  if (capability == DRM_CLIENT_CAP_ATOMIC) card().is_atomic = value != 0;
  return 0;
}

drmModeResPtr drmModeGetResources(int /*fd*/) {
  return allocated_one(drmModeRes{.count_crtcs = 1,
                                  .crtcs = one_id(StandInKernel::controller),
                                  .count_connectors = 1,
                                  .connectors = one_id(StandInKernel::connector)});
}

drmModeConnectorPtr drmModeGetConnectorCurrent(int /*fd*/, std::uint32_t id) {
  const std::vector<drmModeModeInfo> modes(card().modes.begin(), card().modes.end());
  return allocated_one(drmModeConnector{.connector_id = id,
                                        .encoder_id = StandInKernel::encoder,
                                        .connector_type = DRM_MODE_CONNECTOR_DisplayPort,
                                        .connector_type_id = 2,
                                        .connection = DRM_MODE_CONNECTED,
                                        .count_modes = static_cast<int>(modes.size()),
                                        .modes = allocated(modes),
                                        .count_encoders = 1,
                                        .encoders = one_id(StandInKernel::encoder)});
}

drmModeConnectorPtr drmModeGetConnector(int fd, std::uint32_t id) { return drmModeGetConnectorCurrent(fd, id); }

drmModeEncoderPtr drmModeGetEncoder(int /*fd*/, std::uint32_t id) {
  return allocated_one(drmModeEncoder{.encoder_id = id, .crtc_id = StandInKernel::controller, .possible_crtcs = 1});
}

drmModePlaneResPtr drmModeGetPlaneResources(int /*fd*/) {
  std::vector<std::uint32_t> planes;
  if (card().is_atomic) planes = {StandInKernel::cursor_plane, StandInKernel::primary_plane};
  return allocated_one(drmModePlaneRes{static_cast<std::uint32_t>(planes.size()), allocated(planes)});
}

drmModePlanePtr drmModeGetPlane(int /*fd*/, std::uint32_t id) {
  const auto controller = static_cast<std::uint32_t>(card().value(static_cast<StandInKernel::Object>(id), "CRTC_ID"));
  return allocated_one(drmModePlane{.count_formats = 2,
                                    .formats = allocated<std::uint32_t>({DRM_FORMAT_XRGB8888, DRM_FORMAT_XRGB2101010}),
                                    .plane_id = id,
                                    .crtc_id = controller,
                                    .possible_crtcs = 1});
}

drmModeObjectPropertiesPtr drmModeObjectGetProperties(int /*fd*/, std::uint32_t object, std::uint32_t /*type*/) {
  std::vector<std::uint32_t> ids;
  std::vector<std::uint64_t> values;
  for (std::uint32_t id = 1; id <= card().properties.size(); ++id) {
    const StandInKernel::Property& property = card().properties.at(id - 1);
    if (property.object != object || ((property.flags & DRM_MODE_PROP_ATOMIC) != 0 && !card().is_atomic)) continue;
    ids.push_back(id);
    values.push_back(property.value);
  }
  return allocated_one(
      drmModeObjectProperties{static_cast<std::uint32_t>(ids.size()), allocated(ids), allocated(values)});
}

drmModePropertyPtr drmModeGetProperty(int /*fd*/, std::uint32_t id) {
  const StandInKernel::Property& property = card().properties.at(id - 1);
  std::vector<drm_mode_property_enum> choices;
  std::istringstream names(property.names.data());
  for (std::string name; std::getline(names, name, ',');) {
    choices.push_back({.value = choices.size()});
    name.copy(choices.back().name, name.size());
  }
  drmModePropertyRes described{.prop_id = id,
                               .flags = property.flags,
                               .count_values = 2,
                               .values = allocated<std::uint64_t>({0, property.highest}),
                               .count_enums = static_cast<int>(choices.size()),
                               .enums = allocated(choices)};
  std::copy(property.name.begin(), property.name.end(), described.name);
  return allocated_one(described);
}

drmModePropertyBlobPtr drmModeGetPropertyBlob(int /*fd*/, std::uint32_t id) {
  const StandInKernel::Blob& blob = card().blobs.at(id - 1);
  if (blob.size == 0) return nullptr;
  return allocated_one(drmModePropertyBlobRes{id, blob.size, allocated_one(blob.bytes)});
}

int drmModeCreatePropertyBlob(int /*fd*/, const void* data, std::size_t size, std::uint32_t* id) {
  *id = card().add_blob({static_cast<const char*>(data), size}, true);
  return 0;
}

int drmModeDestroyPropertyBlob(int /*fd*/, std::uint32_t id) {
  card().blobs.at(id - 1).is_owned = false;
  card().free_unused_blobs();
  return 0;
}

int drmModeCreateDumbBuffer(int /*fd*/, std::uint32_t width, std::uint32_t height, std::uint32_t bits,
                            std::uint32_t /*flags*/, std::uint32_t* handle, std::uint32_t* pitch, std::uint64_t* size) {
  constexpr std::uint32_t row_padding = 64;
  constexpr std::uint64_t page = 1 << 16;
  *pitch = width * bits / 8 + row_padding;
  *size = (std::uint64_t{*pitch} * height / page + 1) * page;
  card().buffers.at(card().buffer_count++) = {card().used_bytes, width, height, *pitch};
  card().used_bytes += *size;
  *handle = card().buffer_count;
  return 0;
}

int drmModeMapDumbBuffer(int /*fd*/, std::uint32_t handle, std::uint64_t* offset) {
  *offset = card().buffers.at(handle - 1).offset;
  return 0;
}

int drmModeDestroyDumbBuffer(int /*fd*/, std::uint32_t /*handle*/) { return 0; }

int drmModeAddFB2(int /*fd*/, std::uint32_t /*width*/, std::uint32_t /*height*/, std::uint32_t format,
                  const std::uint32_t handles[4], const std::uint32_t /*pitches*/[4],
                  const std::uint32_t /*offsets*/[4], std::uint32_t* id, std::uint32_t /*flags*/) {
  *id = handles[0];
  card().buffers.at(*id - 1).format = format;
  return 0;
}

int drmModeRmFB(int /*fd*/, std::uint32_t id) {
  card().buffers.at(id - 1).format = 0;
  if (card().value(StandInKernel::primary_plane, "FB_ID") == id) {
    card().property(StandInKernel::controller, "ACTIVE").value = 0;
  }
  return 0;
}

drmModeAtomicReqPtr drmModeAtomicAlloc() { return new drmModeAtomicReq; }

void drmModeAtomicFree(drmModeAtomicReqPtr request) { delete request; }

int drmModeAtomicAddProperty(drmModeAtomicReqPtr request, std::uint32_t object, std::uint32_t id, std::uint64_t value) {
  if (card().properties.at(id - 1).object != object) return -EINVAL;
  request->values[id] = value;
  return static_cast<int>(request->values.size());
}

int drmModeAtomicCommit(int /*fd*/, drmModeAtomicReqPtr request, std::uint32_t flags, void* data) {
  const int failure = card().commit(request->values, flags);
  if (failure == 0 && (flags & DRM_MODE_PAGE_FLIP_EVENT) != 0) flip_data = data;
  return -failure;
}

int drmHandleEvent(int fd, drmEventContextPtr handlers) {
  if (!card().is_flipping) return 0;
  card().is_flipping = false;
  const int flip = card().flips++;
  unsigned microseconds = 20'000 * flip;
  if (flip == card().late_flip) microseconds += 3'000;
  handlers->page_flip_handler(fd, flip, microseconds / 1'000'000, microseconds % 1'000'000, flip_data);
  return 0;
}
