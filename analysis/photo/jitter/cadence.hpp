#pragma once

// Judges frame durations against Table 2-1's half a millisecond. The standard's difference image cannot see jitter
// that repeats every second, such as 3:2 pull-down, because both photos show it alike.
//
// Both verdicts need proof. A pass needs the frames measured within the limit, and measured well enough that frames
// outside it would have shown. A fail needs frames beyond it by more than their uncertainty, in a way that neither the
// panel, the backlight nor the shutter explains. All else is `invalid`.

#include <array>
#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/photo/jitter/durations.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// Beyond the tolerance by more than its uncertainty.
bool is_surely_off(const FrameDuration& duration, const VideoRate& rate);

// The refresh rate whose ticks the durations follow, if they do.
std::optional<double> fixed_refresh_hz(const FrameDurations& durations, const VideoRate& rate);

struct CadenceEvidence {
  // With code values taken as gamma 2.2, as clause 9.5 takes them, and every step on a border taken as timing.
  std::array<FrameDurations, 2> durations;
  // The same with all that could be a fixed step in the panel taken out. Empty where that is not known.
  std::array<FrameDurations, 2> without_fixed_steps;
  std::array<std::vector<int>, 2> lost_zones;
  std::array<std::vector<int>, 2> torn_zones;
  Milliseconds backlight_error{};  // How far a pulsing backlight may have moved a duration.
  bool tone_curve_unknown = false;
  std::vector<int> clipped_boxes;  // In both photos, and not under status text.
  bool is_flattened = false;       // By a flat photo or a set.
};

enum class CadenceFinding {
  even,
  lost_frames,
  tearing,
  uneven,
  late_frame,       // By far, and at the same place in both photos.
  shutter_stretch,  // All the zones that are off lie in a row, and are off the same way.
  repeated_stall,   // One frame is far off, at the same place in both photos.
  clipped_box,
  pulsing_backlight,
  fixed_step,
  near_the_limit,
  too_uncertain,
};

CadenceFinding cadence_finding(const CadenceEvidence& evidence, const VideoRate& rate);
Status status_of(CadenceFinding finding);

Check judge_cadence(const CadenceEvidence& evidence, const VideoRate& rate);

}  // namespace screenproof
