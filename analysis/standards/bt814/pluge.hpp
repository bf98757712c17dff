#pragma once

// ITU-R BT.814-4: the PLUGE signals, the adjustment procedure and its formulas. All codes are narrow range.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// Annex 2. At 1920x1080, 3840x2160 and 7680x4320 the positions are those of Tables 4 to 6; other sizes scale them.
// `bits` is 10 or 12, or 8 for SDR. Any other is a UsageError.
Pattern pluge_pattern(PixelSize size, Signal::Transfer transfer, int bits);

// Annex 1, at 8 or 10 bits. The levels are Table 1's. The positions are ours: see docs/patterns.md.
enum class SdtvUse { operational, subjective };
Pattern sdtv_pluge_pattern(PixelSize size, SdtvUse use, int bits);

// Luminances are in cd/m2.
double hlg_system_gamma(double peak_luminance);                                 // Table 3 note 2.
double hlg_patch_luminance(double peak_luminance);                              // Table 3 note 2.
double hlg_bright_room_gamma(double peak_luminance, double ambient_luminance);  // Annex 5.
// Annex 4: the factor that keeps the display's peak in place under a lift, and the luminance of a lifted signal.
double pq_lift_attenuation(double lift, double peak_luminance);
double pq_lifted_luminance(double signal, double lift, double peak_luminance);

constexpr Setting ambient_luminance_setting{"ambient", "giving its luminance"};

struct PlugeSetting {
  std::optional<double> peak_luminance;     // The white wanted (SDR), the nominal peak (HLG) or the rated one (PQ).
  std::optional<double> ambient_luminance;  // HLG.
  std::optional<double> black_lift;         // PQ: Annex 4's b, as a part of the signal's range.
};

// Annex 3, in order, with the figures worked out. ASCII.
std::vector<std::string> pluge_steps(Signal::Transfer transfer, const PlugeSetting& setting);

// The pattern with this text above its stripes, dim enough to leave the eye adapted to black.
Pattern with_instruction(const Pattern& pluge, std::string_view text);

}  // namespace screenproof
