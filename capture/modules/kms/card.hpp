#pragma once

// A graphics card's objects and their properties, through libdrm. Failures are DeviceErrors.

#include <xf86drmMode.h>

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "capture/display/variable_refresh.hpp"

namespace screenproof {

template <typename T>
using DrmOwned = std::unique_ptr<T, void (*)(T*)>;

struct KmsProperty {
  std::uint32_t id = 0;
  std::uint64_t value = 0;  // When the object was read.
  bool is_blob = false;
  std::uint64_t highest = 0;                   // Of a range.
  std::map<std::string, std::uint64_t> names;  // Of an enumeration.
};

// A connector, a controller (CRTC) or a plane.
struct KmsObject {
  std::uint32_t id = 0;
  std::map<std::string, KmsProperty> properties;

  // Null if the driver has no such property.
  const KmsProperty* find(const std::string& name) const;
  std::optional<std::uint64_t> value_of(const std::string& name) const;
};

// Values by object and property, to be committed as one.
class KmsChanges {
 public:
  // Each leaves out what the driver does not have.
  void set(const KmsObject& object, const std::string& property, std::uint64_t value);
  void choose(const KmsObject& object, const std::string& property, const std::string& name);

  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint64_t> values;
};

class Card {
 public:
  // `path` is such as /dev/dri/card0. Whoever opens an idle card becomes its master.
  explicit Card(const std::string& path);
  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;
  ~Card();

  int descriptor() const { return descriptor_; }
  // Such as "card0-DP-1", as under /sys/class/drm.
  std::string name_of(const drmModeConnector& connector) const;

  KmsObject object(std::uint32_t id, std::uint32_t type) const;
  // Empty for the id 0.
  std::string blob(std::uint64_t id) const;
  // It lasts until it is destroyed or the card is closed, and then for as long as a property holds it.
  std::uint32_t make_blob(std::string_view bytes) const;
  // 0, or the errno.
  int commit(const KmsChanges& changes, std::uint32_t flags, void* event_data = nullptr) const;

 private:
  std::string name_;
  int descriptor_ = -1;
};

template <typename T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::vector<std::string> card_paths();

// Only reads, so it works beside a desktop too. `connector` is such as "card0-DP-1".
KernelRefreshState read_kernel_refresh_state(const std::string& connector);

}  // namespace screenproof
