#include "capture/modules/kms/signal_settings.hpp"

#include <drm_fourcc.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace screenproof {
namespace {

// CTA-861's codes, which the kernel's headers for programs do not name.
constexpr std::uint8_t pq_eotf = 2;
constexpr std::uint8_t hlg_eotf = 3;
constexpr double chromaticity_step = 0.00002;
constexpr double min_luminance_step = 0.0001;  // In cd/m2.

bool is_hdr(SurfaceKind kind) { return kind == SurfaceKind::pq_10_bit || kind == SurfaceKind::hlg_10_bit; }

int bits_of(SurfaceKind kind) {
  if (kind == SurfaceKind::sdr_8_bit) return 8;
  return 10;
}

std::uint16_t infoframe_word(double value) {
  return static_cast<std::uint16_t>(std::lround(std::clamp(value, 0.0, 65535.0)));
}

std::string obstacle_to_hdr(const KmsPipeline& pipeline, SurfaceKind kind) {
  const KmsProperty* colour_space = pipeline.connector.find("Colorspace");
  if (pipeline.connector.find("HDR_OUTPUT_METADATA") == nullptr) {
    return "The graphics driver cannot send HDR metadata on this connector. Try another port, or another graphics card";
  }
  if (colour_space == nullptr || !colour_space->names.contains("BT2020_RGB")) {
    return "The graphics driver cannot signal BT.2020 on this connector. AMD's cannot in Linux 6.1: use a newer kernel";
  }
  bool is_declared = pipeline.monitor.takes_pq;
  if (kind == SurfaceKind::hlg_10_bit) is_declared = pipeline.monitor.takes_hlg;
  if (!is_declared || !pipeline.monitor.takes_bt2020) {
    return "The monitor's EDID does not declare this signal. Turn HDR on in its menu, if it has it";
  }
  return {};
}

void set_connector(const KmsPipeline& pipeline, const KmsSignal& signal, KmsChanges& changes) {
  const KmsObject& connector = pipeline.connector;
  changes.set(connector, "CRTC_ID", pipeline.controller.id);
  changes.set(connector, "HDR_OUTPUT_METADATA", signal.hdr_blob);
  changes.choose(connector, "Colorspace", "Default");
  if (is_hdr(signal.kind)) changes.choose(connector, "Colorspace", "BT2020_RGB");
  // No deeper than the pattern either: the driver would rescale its codes, and may dither them.
  changes.set(connector, "max bpc", bits_of(signal.kind));
  // Left to itself, a driver squeezes the codes into narrow range for television modes.
  changes.choose(connector, "Broadcast RGB", "Full");
  changes.choose(connector, "underscan", "off");
  for (const char* margin : {"left margin", "right margin", "top margin", "bottom margin"}) {
    changes.set(connector, margin, 0);
  }
  for (const KmsObject& other : pipeline.other_connectors) changes.set(other, "CRTC_ID", 0);
}

void switch_plane_off(const KmsObject& plane, KmsChanges& changes) {
  changes.set(plane, "FB_ID", 0);
  changes.set(plane, "CRTC_ID", 0);
}

void set_planes(const KmsPipeline& pipeline, std::uint32_t framebuffer, KmsChanges& changes) {
  constexpr int fraction_bits = 16;  // The source rectangle is in fixed point.
  const KmsObject& plane = pipeline.plane;
  const std::uint64_t width = pipeline.mode.hdisplay;
  const std::uint64_t height = pipeline.mode.vdisplay;
  changes.set(plane, "FB_ID", framebuffer);
  changes.set(plane, "CRTC_ID", pipeline.controller.id);
  for (const char* corner : {"SRC_X", "SRC_Y", "CRTC_X", "CRTC_Y"}) changes.set(plane, corner, 0);
  changes.set(plane, "SRC_W", width << fraction_bits);
  changes.set(plane, "SRC_H", height << fraction_bits);
  changes.set(plane, "CRTC_W", width);
  changes.set(plane, "CRTC_H", height);
  changes.set(plane, "rotation", DRM_MODE_ROTATE_0);
  if (const KmsProperty* alpha = plane.find("alpha")) changes.set(plane, "alpha", alpha->highest);
  for (const KmsObject& other : pipeline.other_planes) switch_plane_off(other, changes);
}

}  // namespace

std::optional<std::uint32_t> framebuffer_format(const KmsPipeline& pipeline, SurfaceKind kind) {
  std::vector<std::uint32_t> wanted{DRM_FORMAT_XRGB2101010, DRM_FORMAT_XBGR2101010};
  if (kind == SurfaceKind::sdr_8_bit) wanted = {DRM_FORMAT_XRGB8888};
  const auto found = std::find_first_of(wanted.begin(), wanted.end(), pipeline.formats.begin(), pipeline.formats.end());
  if (found == wanted.end()) return std::nullopt;
  return *found;
}

std::string obstacle_to(const KmsPipeline& pipeline, SurfaceKind kind) {
  if (is_hdr(kind)) {
    if (std::string obstacle = obstacle_to_hdr(pipeline, kind); !obstacle.empty()) return obstacle;
  }
  if (!framebuffer_format(pipeline, kind)) return "The graphics driver has no framebuffer of that depth";
  if (kind == SurfaceKind::sdr_8_bit) return {};
  const KmsProperty* depth = pipeline.connector.find("max bpc");
  if (depth == nullptr || depth->highest < 10) return "The graphics driver cannot send 10 bits on this connector";
  if (pipeline.monitor.bits_per_channel.value_or(10) < 10) {
    return "The monitor's EDID declares fewer than 10 bits on this input. Try another input";
  }
  return {};
}

std::string hdr_metadata_bytes(SurfaceKind kind, const std::optional<Hdr10Metadata>& metadata) {
  if (!is_hdr(kind)) return {};
  hdr_output_metadata output;
  std::memset(&output, 0, sizeof output);  // Its padding too, which the kernel compares. 0 is Static Metadata Type 1.
  hdr_metadata_infoframe& frame = output.hdmi_metadata_type1;
  frame.eotf = hlg_eotf;
  if (kind == SurfaceKind::pq_10_bit) frame.eotf = pq_eotf;
  if (kind == SurfaceKind::pq_10_bit && metadata) {
    const auto put = [](auto& place, Chromaticity colour) {
      place.x = infoframe_word(colour.x / chromaticity_step);
      place.y = infoframe_word(colour.y / chromaticity_step);
    };
    put(frame.display_primaries[0], metadata->mastering_primaries.red);
    put(frame.display_primaries[1], metadata->mastering_primaries.green);
    put(frame.display_primaries[2], metadata->mastering_primaries.blue);
    put(frame.white_point, metadata->mastering_primaries.white);
    frame.max_display_mastering_luminance = infoframe_word(metadata->mastering_max_luminance);
    frame.min_display_mastering_luminance = infoframe_word(metadata->mastering_min_luminance / min_luminance_step);
    frame.max_cll = infoframe_word(metadata->max_content_light_level);
    frame.max_fall = infoframe_word(metadata->max_frame_average_light_level);
  }
  return std::string(bytes_of(output));
}

KmsChanges signal_changes(const KmsPipeline& pipeline, const KmsSignal& signal, std::uint32_t framebuffer) {
  KmsChanges changes;
  set_connector(pipeline, signal, changes);
  changes.set(pipeline.controller, "MODE_ID", signal.mode_blob);
  changes.set(pipeline.controller, "ACTIVE", 1);
  changes.set(pipeline.controller, "VRR_ENABLED", static_cast<std::uint64_t>(signal.variable_refresh));
  // A desktop's night light or colour profile stays in these after it has gone.
  for (const char* table : {"DEGAMMA_LUT", "CTM", "GAMMA_LUT"}) changes.set(pipeline.controller, table, 0);
  set_planes(pipeline, framebuffer, changes);
  return changes;
}

KmsChanges undoing_changes(const KmsPipeline& pipeline) {
  std::vector<KmsObject> objects{pipeline.connector, pipeline.controller, pipeline.plane};
  objects.insert(objects.end(), pipeline.other_planes.begin(), pipeline.other_planes.end());
  objects.insert(objects.end(), pipeline.other_connectors.begin(), pipeline.other_connectors.end());
  KmsChanges changes = signal_changes(pipeline, {}, 0);
  for (const KmsObject& object : objects) {
    for (const auto& [name, property] : object.properties) {
      if (!changes.values.contains({object.id, property.id})) continue;
      changes.set(object, name, property.value);
      // The kernel frees a blob once no property holds it, so we keep a copy.
      if (property.is_blob) changes.set(object, name, pipeline.card->make_blob(pipeline.card->blob(property.value)));
    }
  }
  return changes;
}

KmsChanges switched_off(const KmsPipeline& pipeline, KmsChanges changes) {
  changes.set(pipeline.controller, "MODE_ID", 0);
  changes.set(pipeline.controller, "ACTIVE", 0);
  changes.set(pipeline.connector, "CRTC_ID", 0);
  for (const KmsObject& other : pipeline.other_connectors) changes.set(other, "CRTC_ID", 0);
  switch_plane_off(pipeline.plane, changes);
  for (const KmsObject& other : pipeline.other_planes) switch_plane_off(other, changes);
  return changes;
}

}  // namespace screenproof
