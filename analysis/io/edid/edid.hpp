#pragma once

// What a display says about itself: an EDID with its CTA-861 and DisplayID extensions, or a bare DisplayID. The file
// is binary, hex text (edid-decode, xrandr --verbose, xxd, a C array), or a connector's `edid` under /sys/class/drm.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/geometry.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::size_t max_edid_file_bytes = std::size_t{1} << 20;

// A value, and the block that it came from.
template <typename T>
struct Reported {
  T value{};
  std::string source;
};

struct RefreshRange {
  enum class Source { adaptive_sync_block, dynamic_range_block, amd_block, range_limits, hdmi_forum_block };
  int min_hz = 0;
  int max_hz = 0;
  Source source = Source::range_limits;
  // How much longer or shorter a frame may be than the one before. Absent where there is no limit.
  std::optional<Milliseconds> increase_tolerance;
  std::optional<Milliseconds> decrease_tolerance;

  // Fixed-rate monitors state range limits too.
  bool proves_variable_refresh() const { return source != Source::range_limits; }
  bool operator==(const RefreshRange&) const = default;
};
std::string_view name_of(RefreshRange::Source source);

struct ScreenSize {
  double width_mm = 0;
  double height_mm = 0;
};

struct Edid {
  InputFile file;
  std::string manufacturer;
  std::string name;
  std::vector<RefreshRange> refresh_ranges;
  // In cd/m2.
  std::optional<Reported<double>> max_luminance;  // Of a 10% patch.
  std::optional<Reported<double>> max_frame_average_luminance;
  std::optional<Reported<double>> min_luminance;
  std::optional<Reported<Primaries>> primaries;
  std::optional<Reported<ScreenSize>> size;
  std::optional<Reported<PixelSize>> native_resolution;
  std::optional<int> bits_per_channel;

  bool supports_pq = false;  // SMPTE ST 2084.
  bool supports_hlg = false;
  bool supports_bt2020 = false;
  bool has_cta_hdr_block = false;
  bool static_metadata_type_1 = false;
  bool lists_cta_formats = false;  // Television timings, which default to narrow range.
  bool selectable_rgb_range = false;

  std::vector<std::string> damage;  // Wrong checksums and missing blocks: values may be wrong or lacking.

  // What each block says, where several can. `max_luminance` and `native_resolution` are among them.
  std::vector<Reported<double>> max_luminances;
  std::vector<Reported<PixelSize>> native_resolutions;

  bool simulated() const { return name.starts_with("Simulated"); }
};

// From the content. False for a file that cannot be read.
bool is_edid_file(const Path& path);
// `path` may also be a connector's folder. Throws an InputError that names the file and the cause.
Edid read_edid(const Path& path);
// `content` is that of a file, in any of the forms. `file` names it in errors.
Edid parse_edid(std::string_view content, const std::string& file);

struct RangeWanted {
  std::optional<int> reaching_down_to_hz;
  std::optional<int> max_hz;
};
// One of the ranges, never their span: from the block with most authority, the one that is wanted, else the fastest.
// Authority falls from VESA's blocks through AMD's and the HDMI Forum's to the range limits.
std::optional<RefreshRange> choose_refresh_range(const Edid& edid, const RangeWanted& wanted = {});
// The same choice within each kind of block, by falling authority.
std::vector<RefreshRange> refresh_range_of_each_block(const Edid& edid, const RangeWanted& wanted = {});
// "48 to 144 Hz in the AMD block".
std::string refresh_range_text(const RefreshRange& range);

// A sentence for each value that the blocks disagree on: the refresh range, MaxLuminance and the native resolution.
std::vector<std::string> edid_conflicts(const Edid& edid);

}  // namespace screenproof
