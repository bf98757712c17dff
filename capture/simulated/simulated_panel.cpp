#include "capture/simulated/simulated_panel.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

constexpr double sdr_gamma = 2.2;
constexpr double checker_reference_white = 50;
constexpr double checker_area = 0.5;
constexpr Seconds heating_time = std::chrono::minutes(4);
constexpr double cold_excess = 0.04;  // Of the SDR white.
constexpr Chromaticity leak_colour{0.29, 0.29};

Xyz plus(Xyz a, Xyz b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }

double hdr_peak(const SimulatedPanel& panel, double lit_area, double heat) {
  const double window = panel.patch_peak * (1 - panel.patch_sag * heat);
  const double full_screen = std::lerp(panel.flash_peak, panel.sustained_peak, heat);
  return std::lerp(window, full_screen,
                   std::max(0.0, (lit_area - displayhdr_revision().patterns.patch_area) /
                                     (1 - displayhdr_revision().patterns.patch_area)));
}

// The panel's own red, green and blue, each as the luminance of the white that it would be part of.
Vector3 drive_for(const SimulatedPanel& panel, const Pattern& pattern, CodeRgb colour, double lit_area,
                  Seconds since_shown) {
  const double heat = 1 - std::exp(-since_shown / heating_time);
  const double highest_code = (1 << pattern.signal.bits) - 1;
  Vector3 drive{colour.red / highest_code, colour.green / highest_code, colour.blue / highest_code};
  if (pattern.signal.transfer != Signal::Transfer::pq) {
    double drift = 0;
    if (pattern.name == "warm-up") drift = cold_excess * (1 - heat) + panel.drift_per_minute * since_shown.count() / 60;
    const double white = panel.sdr_white * (1 - panel.window_loss * lit_area) * std::exp(drift);
    for (double& channel : drive) channel = white * std::pow(channel, sdr_gamma);
    return drive;
  }
  for (double& channel : drive) channel = panel.pq_gain * luminance_from_pq(channel);
  drive = multiply(multiply(inverse(xyz_from_rgb(panel.primaries)), xyz_from_rgb(bt2020_primaries)), drive);
  for (double& channel : drive) channel = std::clamp(channel, 0.0, hdr_peak(panel, lit_area, heat));
  return drive;
}

double leak_luminance(const SimulatedPanel& panel, double brightest, double lit_area) {
  const auto beside_checks = [&](double white) {
    return panel.checker_black * std::pow(white / checker_reference_white, panel.dimming_power);
  };
  // Zones far from the light go darker, just so much that the corner box's black comes out as given.
  const double corner_part = panel.corner_black / beside_checks(panel.patch_peak);
  const double toward_checker = (lit_area - 2 * displayhdr_revision().patterns.corner_area) /
                                (checker_area - 2 * displayhdr_revision().patterns.corner_area);
  return beside_checks(brightest) * std::lerp(corner_part, 1.0, std::clamp(toward_checker, 0.0, 1.0));
}

Frame frame_after(const Pattern& pattern, Seconds since_shown) {
  Frame frame = pattern.frame(0);
  // The patterns that move while they are measured have frames of one length.
  return pattern.frame(static_cast<std::size_t>(since_shown / frame.duration) % pattern.frame_count);
}

}  // namespace

PanelLight::PanelLight(const SimulatedPanel& panel, const Pattern& pattern, Seconds since_shown) : panel_(panel) {
  if (pattern.name == "dark-room") return;  // Switched off.
  Frame frame = frame_after(pattern, since_shown);
  frame.patches.insert(frame.patches.begin(), {{0, 0, pattern.size.width, pattern.size.height}, frame.background});
  std::reverse(frame.patches.begin(), frame.patches.end());
  const double width = pattern.size.width;
  const double height = pattern.size.height;
  double lit_area = 0;
  for (const auto& [area, colour] : frame.patches) {
    areas_.push_back(
        {{area.x / width, area.y / height, (area.x + area.width) / width, (area.y + area.height) / height}, {}});
    if (colour != CodeRgb{}) lit_area = std::min(1.0, lit_area + area.width / width * area.height / height);
  }
  double brightest = 0;
  for (std::size_t i = 0; i < areas_.size(); ++i) {
    const Vector3 drive = drive_for(panel, pattern, frame.patches[i].colour, lit_area, since_shown);
    const Vector3 light = multiply(xyz_from_rgb(panel.primaries), drive);
    areas_[i].light = {light[0], light[1], light[2]};
    brightest = std::max({brightest, drive[0], drive[1], drive[2]});
  }
  const Xyz leak = to_xyz(leak_colour, leak_luminance(panel, brightest, lit_area));
  for (Area& area : areas_) area.light = plus(area.light, leak);
  watts_ = panel.idle_watts + panel.backlight_watts * std::sqrt(lit_area) * brightest / panel.sdr_white;
}

Xyz PanelLight::at(Point on_screen) const {
  const Xyz room = to_xyz(d65_white, panel_.room_reflection);
  const auto area =
      std::find_if(areas_.begin(), areas_.end(), [&](const Area& a) { return a.place.contains(on_screen); });
  if (area == areas_.end()) return room;
  const Point offset = on_screen - Point{0.5, 0.5};
  const double gain = 1 - panel_.edge_loss * 2 * dot(offset, offset);
  const auto [x, y, z] = area->light;
  const double shift = std::clamp(panel_.tint * 2 * offset.x * (x + y + z), -x, z);
  return plus(room, {gain * (x + shift), gain * y, gain * (z - shift)});
}

const std::vector<PanelFault>& displayhdr_faults() {
  static const std::vector<PanelFault> faults{
      {SimulatedFault::dim, "white-patch", [](SimulatedPanel& panel) { panel.patch_peak *= 0.85; }},
      {SimulatedFault::sag, "white-patch-stability", [](SimulatedPanel& panel) { panel.patch_sag = 0.15; }},
      {SimulatedFault::overheats, "full-white", [](SimulatedPanel& panel) { panel.sustained_peak *= 0.8; }},
      {SimulatedFault::glow, "corner-black", [](SimulatedPanel& panel) { panel.corner_black *= 2.5; }},
      {SimulatedFault::narrow_gamut, "bt709-patch",
       [](SimulatedPanel& panel) {
         panel.primaries.red = {0.600, 0.345};
       }},
      {SimulatedFault::too_bright, "itp-520", [](SimulatedPanel& panel) { panel.pq_gain = 1.35; }},
      {SimulatedFault::slow, "rise-time", [](SimulatedPanel& panel) { panel.rise_time = Milliseconds(170); }}};
  return faults;
}

const std::vector<PanelFault>& backlight_faults() {
  static const std::vector<PanelFault> faults{
      {SimulatedFault::uneven, "lnu-white-5x5", [](SimulatedPanel& panel) { panel.edge_loss = 0.35; }},
      {SimulatedFault::tinted, "colour-uniformity-5x5", [](SimulatedPanel& panel) { panel.tint = 0.012; }},
      {SimulatedFault::power_limited, "luminance-stability", [](SimulatedPanel& panel) { panel.window_loss = 0.4; }},
      {SimulatedFault::drifting, "warm-up", [](SimulatedPanel& panel) { panel.drift_per_minute = -0.004; }},
      {SimulatedFault::bright_room, "dark-room", [](SimulatedPanel& panel) { panel.room_reflection = 0.1; }}};
  return faults;
}

std::vector<SimulatedFault> kinds_of(const std::vector<PanelFault>& faults) {
  std::vector<SimulatedFault> kinds;
  for (const PanelFault& fault : faults) kinds.push_back(fault.kind);
  return kinds;
}

SimulatedPanel panel_built_to(const DisplayHdrTier& tier) {
  constexpr double white_margin = 1.1;
  constexpr double black_margin = 0.6;
  const auto limit = [&](std::string_view check) { return tier.find_limit(check)->limit.value; };
  SimulatedPanel panel{.patch_peak = white_margin * limit("white-patch"),
                       .flash_peak = white_margin * limit("flash"),
                       .sustained_peak = white_margin * limit("full-white"),
                       .corner_black = black_margin * limit("corner-black")};
  if (tier.find_limit("p3-patch") == nullptr) panel.primaries = bt709_primaries;
  if (tier.true_black) {
    panel.checker_black = black_margin * limit("checker-black");
    panel.dimming_power = 0;
  } else {
    panel.checker_black = black_margin * (panel.patch_peak / std::exp2(limit("dimming-50")));
  }
  return panel;
}

}  // namespace screenproof
