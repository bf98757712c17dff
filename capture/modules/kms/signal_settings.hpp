#pragma once

// The properties that carry a framebuffer's code values to the monitor unchanged, and tell it what they mean.

#include <optional>
#include <string>

#include "capture/display/pattern_window.hpp"
#include "capture/modules/kms/pipeline.hpp"

namespace screenproof {

struct KmsSignal {
  SurfaceKind kind = SurfaceKind::sdr_8_bit;
  std::uint32_t mode_blob = 0;
  std::uint32_t hdr_blob = 0;
  bool variable_refresh = false;
};

std::optional<std::uint32_t> framebuffer_format(const KmsPipeline& pipeline, SurfaceKind kind);
// Why the driver or the monitor cannot take this kind, and what to change. Empty if they can.
std::string obstacle_to(const KmsPipeline& pipeline, SurfaceKind kind);

// The content of HDR_OUTPUT_METADATA: CTA-861's Dynamic Range and Mastering InfoFrame. Empty for SDR.
std::string hdr_metadata_bytes(SurfaceKind kind, const std::optional<Hdr10Metadata>& metadata);

// The same properties, whatever the signal, so that nothing is left over from the one before.
KmsChanges signal_changes(const KmsPipeline& pipeline, const KmsSignal& signal, std::uint32_t framebuffer);
// Sets each of those back to what it was when the pipeline was found. Call it before any of them is changed.
KmsChanges undoing_changes(const KmsPipeline& pipeline);
// The same, but with the monitor off: for when the framebuffer that it showed is gone.
KmsChanges switched_off(const KmsPipeline& pipeline, KmsChanges changes);

}  // namespace screenproof
