#pragma once

// A simulated graphics card with one monitor. It is a plain file, named by DRM_STAND_IN_CARD: first this state, which
// every process maps, and then the dumb buffers. It refuses what the kernel's atomic interface refuses.

#include <xf86drmMode.h>

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace screenproof {

struct StandInKernel {
  enum Object : std::uint32_t { connector = 1, encoder, controller, primary_plane, cursor_plane };
  struct Property {
    std::uint32_t object = 0;  // 0 if it is not there.
    std::array<char, DRM_PROP_NAME_LEN> name{};
    std::uint32_t flags = 0;
    std::uint64_t value = 0;
    std::uint64_t highest = 0;
    std::array<char, 64> names{};  // Of an enumeration, with commas between.
  };
  struct Blob {
    std::uint32_t size = 0;  // 0 once it is freed.
    bool is_owned = false;   // By the program that made it.
    std::array<char, 512> bytes{};
  };
  struct Buffer {
    std::uint64_t offset = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t pitch = 0;
    std::uint32_t format = 0;  // 0 unless it is a framebuffer.
  };
  using Request = std::map<std::uint32_t, std::uint64_t>;  // By the property's id.

  // Makes the file, with a console on the screen under a desktop's leftovers, and names it in the environment.
  static StandInKernel& create(const std::string& path, std::string_view edid);
  static StandInKernel& current();

  // Ids are places in these arrays, from 1.
  Property& property(Object object, std::string_view name);
  std::uint64_t value(Object object, std::string_view name) { return property(object, name).value; }
  std::string blob(Object object, std::string_view name);
  std::uint32_t add_blob(std::string_view bytes, bool is_owned);
  void free_unused_blobs();
  // 0, or the errno.
  int commit(const Request& request, std::uint32_t flags);

  // Every property's value, or its blob's content.
  std::map<std::string, std::string> settings();
  // The words of the framebuffer that is on the screen, row by row.
  std::vector<std::uint32_t> screen();

  std::array<Property, 64> properties;
  std::array<Blob, 64> blobs;
  std::array<Buffer, 64> buffers;
  std::array<drmModeModeInfo, 4> modes{};
  std::uint32_t blob_count = 0;
  std::uint32_t buffer_count = 0;
  std::uint64_t used_bytes = 0;

  bool has_other_master = false;
  bool is_atomic = false;  // The program has asked for it.
  bool is_flipping = false;
  int mode_sets = 0;
  int flips = 0;       // They are stamped 20 ms apart,
  int late_flip = -1;  // but for this one, which is 3 ms late.
  int unplugged_at_flip = -1;
  std::uint32_t highest_10_bit_clock = UINT32_MAX;
};

}  // namespace screenproof
