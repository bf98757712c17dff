#include "tests/kms/stand_in/kernel.hpp"

#include <drm_fourcc.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <new>
#include <stdexcept>

namespace screenproof {
namespace {

using Kernel = StandInKernel;

constexpr std::size_t card_bytes = 32 << 20;
constexpr std::size_t state_bytes = 1 << 20;
Kernel* mapped_card = nullptr;

void map_card() {
  const char* path = std::getenv("DRM_STAND_IN_CARD");
  if (path == nullptr) throw std::runtime_error("DRM_STAND_IN_CARD is not set");
  const int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (ftruncate(file, card_bytes) != 0) throw std::runtime_error("cannot make the stand-in card");
  if (mapped_card != nullptr) munmap(mapped_card, card_bytes);
  mapped_card = static_cast<Kernel*>(mmap(nullptr, card_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0));
  close(file);
}

drmModeModeInfo mode_of(std::uint16_t width, std::uint16_t height, std::uint32_t rate_hz, std::uint32_t type = 0) {
  return {.clock = 500 * rate_hz, .hdisplay = width, .htotal = 1000, .vdisplay = height, .vtotal = 500, .type = type};
}

void add_properties(Kernel& kernel, std::string_view edid) {
  auto next = kernel.properties.begin();
  const auto add = [&](Kernel::Object object, std::string_view name, std::uint32_t flags, std::uint64_t value,
                       std::uint64_t highest = UINT32_MAX, std::string_view names = {}) {
    *next = {.object = object, .flags = flags, .value = value, .highest = highest};
    name.copy(next->name.data(), name.size());
    names.copy(next->names.data(), names.size());
    ++next;
  };
  constexpr std::uint32_t atomic = DRM_MODE_PROP_ATOMIC;
  constexpr std::uint32_t fixed = DRM_MODE_PROP_IMMUTABLE;
  const drmModeModeInfo& console = kernel.modes.back();
  add(Kernel::connector, "EDID", DRM_MODE_PROP_BLOB | fixed, kernel.add_blob(edid, false));
  add(Kernel::connector, "CRTC_ID", atomic, Kernel::controller);
  add(Kernel::connector, "vrr_capable", DRM_MODE_PROP_RANGE | fixed, 1, 1);
  add(Kernel::connector, "max bpc", DRM_MODE_PROP_RANGE, 12, 12);
  add(Kernel::connector, "Colorspace", DRM_MODE_PROP_ENUM, 0, 2, "Default,BT2020_YCC,BT2020_RGB");
  add(Kernel::connector, "Broadcast RGB", DRM_MODE_PROP_ENUM, 0, 2, "Automatic,Full,Limited 16:235");
  add(Kernel::connector, "HDR_OUTPUT_METADATA", DRM_MODE_PROP_BLOB, 0);
  add(Kernel::controller, "ACTIVE", DRM_MODE_PROP_RANGE | atomic, 1, 1);
  add(Kernel::controller, "MODE_ID", DRM_MODE_PROP_BLOB | atomic,
      kernel.add_blob({reinterpret_cast<const char*>(&console), sizeof console}, false));
  add(Kernel::controller, "VRR_ENABLED", DRM_MODE_PROP_RANGE, 0, 1);
  for (const char* table : {"GAMMA_LUT", "DEGAMMA_LUT", "CTM"}) {
    add(Kernel::controller, table, DRM_MODE_PROP_BLOB, kernel.add_blob("night light", false));
  }
  for (const Kernel::Object plane : {Kernel::primary_plane, Kernel::cursor_plane}) {
    std::uint64_t type = DRM_PLANE_TYPE_PRIMARY;
    if (plane == Kernel::cursor_plane) type = DRM_PLANE_TYPE_CURSOR;
    kernel.buffers.at(kernel.buffer_count++) = {0, console.hdisplay, console.vdisplay, 0, DRM_FORMAT_XRGB8888};
    add(plane, "type", DRM_MODE_PROP_ENUM | fixed, type, 2, "Overlay,Primary,Cursor");
    add(plane, "FB_ID", atomic, kernel.buffer_count);
    add(plane, "CRTC_ID", atomic, Kernel::controller);
    for (const char* corner : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"}) add(plane, corner, atomic, 0);
    add(plane, "SRC_W", atomic, console.hdisplay << 16);
    add(plane, "SRC_H", atomic, console.vdisplay << 16);
    add(plane, "CRTC_W", atomic, console.hdisplay);
    add(plane, "CRTC_H", atomic, console.vdisplay);
  }
}

int fault_in_state(Kernel& kernel) {
  const std::string mode_bytes = kernel.blob(Kernel::controller, "MODE_ID");
  const std::uint64_t framebuffer = kernel.value(Kernel::primary_plane, "FB_ID");
  if (mode_bytes.empty()) {
    const bool is_all_off = framebuffer == 0 && kernel.value(Kernel::controller, "ACTIVE") == 0 &&
                            kernel.value(Kernel::connector, "CRTC_ID") == 0;
    return is_all_off ? 0 : EINVAL;
  }
  if (mode_bytes.size() != sizeof(drmModeModeInfo) || framebuffer == 0) return EINVAL;
  drmModeModeInfo mode{};
  std::memcpy(&mode, mode_bytes.data(), sizeof mode);
  const Kernel::Buffer& buffer = kernel.buffers.at(framebuffer - 1);
  const auto plane = [&](std::string_view name) { return kernel.value(Kernel::primary_plane, name); };
  if (buffer.format == 0 || plane("CRTC_W") != mode.hdisplay || plane("CRTC_H") != mode.vdisplay) return EINVAL;
  if (plane("SRC_W") != buffer.width << 16 || plane("SRC_H") != buffer.height << 16) return ENOSPC;
  if (buffer.format != DRM_FORMAT_XRGB8888 && mode.clock > kernel.highest_10_bit_clock) return EINVAL;
  const std::string hdr = kernel.blob(Kernel::connector, "HDR_OUTPUT_METADATA");
  return hdr.empty() || hdr.size() == sizeof(hdr_output_metadata) ? 0 : EINVAL;
}

}  // namespace

Kernel& StandInKernel::create(const std::string& path, std::string_view edid) {
  setenv("DRM_STAND_IN_CARD", path.c_str(), 1);
  map_card();
  Kernel& kernel = *new (mapped_card) Kernel;
  kernel.used_bytes = state_bytes;
  kernel.modes = {mode_of(640, 360, 30), mode_of(320, 180, 60, DRM_MODE_TYPE_PREFERRED), mode_of(320, 180, 144),
                  mode_of(160, 120, 240)};
  add_properties(kernel, edid);
  return kernel;
}

Kernel& StandInKernel::current() {
  if (mapped_card == nullptr) map_card();
  return *mapped_card;
}

Kernel::Property& StandInKernel::property(Object object, std::string_view name) {
  for (Property& candidate : properties) {
    if (candidate.object == object && name == candidate.name.data()) return candidate;
  }
  throw std::runtime_error("the stand-in has no property " + std::string(name));
}

std::string StandInKernel::blob(Object object, std::string_view name) {
  const std::uint64_t id = value(object, name);
  if (id == 0) return {};
  return {blobs.at(id - 1).bytes.data(), blobs.at(id - 1).size};
}

std::uint32_t StandInKernel::add_blob(std::string_view bytes, bool is_owned) {
  Blob& made = blobs.at(blob_count++);
  made.size = bytes.copy(made.bytes.data(), made.bytes.size());
  made.is_owned = is_owned;
  return blob_count;
}

void StandInKernel::free_unused_blobs() {
  for (std::uint32_t id = 1; id <= blob_count; ++id) {
    const auto holds_it = [&](const Property& p) { return (p.flags & DRM_MODE_PROP_BLOB) != 0 && p.value == id; };
    if (!blobs.at(id - 1).is_owned && std::none_of(properties.begin(), properties.end(), holds_it)) {
      blobs.at(id - 1).size = 0;
    }
  }
}

int StandInKernel::commit(const Request& request, std::uint32_t flags) {
  if (has_other_master) return EACCES;
  if (!is_atomic) return EINVAL;
  if ((flags & DRM_MODE_ATOMIC_NONBLOCK) != 0 && is_flipping) return EBUSY;
  if ((flags & DRM_MODE_PAGE_FLIP_EVENT) != 0 && flips == unplugged_at_flip) return ENODEV;
  Kernel wanted = *this;
  bool sets_mode = false;
  for (const auto& [id, new_value] : request) {
    Property& changed = wanted.properties.at(id - 1);
    if ((changed.flags & DRM_MODE_PROP_IMMUTABLE) != 0 || new_value > changed.highest) return EINVAL;
    if ((changed.flags & DRM_MODE_PROP_BLOB) != 0 && new_value != 0 && blobs.at(new_value - 1).size == 0) return EINVAL;
    sets_mode = sets_mode || (changed.object <= controller && changed.value != new_value);
    changed.value = new_value;
  }
  if (sets_mode && (flags & DRM_MODE_ATOMIC_ALLOW_MODESET) == 0) return EINVAL;
  if (const int fault = fault_in_state(wanted); fault != 0) return fault;
  properties = wanted.properties;
  free_unused_blobs();
  if (sets_mode) ++mode_sets;
  if ((flags & DRM_MODE_PAGE_FLIP_EVENT) != 0) is_flipping = true;
  return 0;
}

std::map<std::string, std::string> StandInKernel::settings() {
  std::map<std::string, std::string> all;
  for (const Property& one : properties) {
    if (one.object == 0) continue;
    std::string& text = all[std::to_string(one.object) + " " + one.name.data()] = std::to_string(one.value);
    if ((one.flags & DRM_MODE_PROP_BLOB) != 0) text = blob(static_cast<Object>(one.object), one.name.data());
  }
  return all;
}

std::vector<std::uint32_t> StandInKernel::screen() {
  const Buffer& buffer = buffers.at(value(primary_plane, "FB_ID") - 1);
  std::vector<std::uint32_t> words(std::size_t{buffer.width} * buffer.height);
  const char* first_row = reinterpret_cast<const char*>(this) + buffer.offset;
  for (std::size_t y = 0; y < buffer.height; ++y) {
    std::memcpy(&words[y * buffer.width], first_row + y * buffer.pitch, buffer.width * sizeof words[0]);
  }
  return words;
}

}  // namespace screenproof
