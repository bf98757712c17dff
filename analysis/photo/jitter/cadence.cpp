#include "analysis/photo/jitter/cadence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/jitter/pull_down.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// A frame whose error could be this large is not shown to be even, whatever its best estimate is. Less noise cannot
// hide a fault: it would put other frames' estimates over the limit.
constexpr Milliseconds unproved_error = 3 * adaptive_sync_cts.jitter.tolerance;
// A pass may leave this part of the zones hidden or unproved, which is what VESA's status text can cover.
constexpr double most_unproved_part = 0.2;
// What a steady display's own frames may be off by, when a fixed step is to explain the rest as well as timing does.
constexpr Milliseconds steady_error{0.35};

// One standard deviation. It keeps every estimate that passes below 0.6 ms.
constexpr Milliseconds most_noise_taken_off{0.3};

struct PhotoCadence {
  std::vector<int> zones_off;     // Surely.
  Milliseconds deciding_error{};  // The third largest.
  Milliseconds uncertainty{};     // The median.
  std::size_t unproved_zones = 0;
};

std::vector<int> zones_surely_off(const FrameDurations& durations, const VideoRate& rate, Milliseconds allowance) {
  std::set<int> off;
  for (int zone = 0; zone < std::ssize(durations); ++zone) {
    const std::optional<FrameDuration>& own = durations[zone];
    if (own && is_surely_off({own->value, own->uncertainty + allowance}, rate)) off.insert(zone);
  }
  // Of two neighbours that are further apart than the whole range allows, one is off, however unsure each is.
  for (int zone = 0; zone + 1 < std::ssize(durations); ++zone) {
    const std::optional<FrameDuration>& own = durations[zone];
    const std::optional<FrameDuration>& next = durations[zone + 1];
    if (!own || !next || !own->uncertainty_to_next || off.contains(zone) || off.contains(zone + 1)) continue;
    const Milliseconds allowed = 2 * (adaptive_sync_cts.jitter.tolerance + allowance) + *own->uncertainty_to_next;
    if (std::chrono::abs(next->value - own->value) <= allowed) continue;
    const bool own_is_further =
        std::chrono::abs(own->value - rate.frame_duration()) > std::chrono::abs(next->value - rate.frame_duration());
    if (own_is_further) {
      off.insert(zone);
    } else {
      off.insert(zone + 1);
    }
    ++zone;
  }
  return {off.begin(), off.end()};
}

// `allowance` adds to each uncertainty.
PhotoCadence summary_of(const FrameDurations& durations, const VideoRate& rate, Milliseconds allowance = {}) {
  PhotoCadence cadence{zones_surely_off(durations, rate, allowance)};
  std::vector<Milliseconds> errors(adaptive_sync_cts.jitter.zones_allowed_over_limit + 1);
  std::vector<double> uncertainties_ms{0};
  for (const std::optional<FrameDuration>& duration : durations) {
    if (!duration) {
      ++cadence.unproved_zones;
      continue;
    }
    const Milliseconds error = std::chrono::abs(duration->value - rate.frame_duration());
    if (error <= adaptive_sync_cts.jitter.tolerance && error + duration->uncertainty > unproved_error)
      ++cadence.unproved_zones;
    errors.push_back(error);
    uncertainties_ms.push_back(duration->uncertainty.count());
  }
  std::sort(errors.rbegin(), errors.rend());
  cadence.uncertainty = Milliseconds(median(uncertainties_ms));
  // Picking the largest errors picks those that noise enlarged, so its variance is taken off.
  const double noise_ms = std::min(cadence.uncertainty / 2, most_noise_taken_off).count();
  const double third_ms = errors[adaptive_sync_cts.jitter.zones_allowed_over_limit].count();
  cadence.deciding_error = Milliseconds(std::sqrt(std::max(0.0, third_ms * third_ms - noise_ms * noise_ms)));
  return cadence;
}

std::size_t worse_photo(const CadenceEvidence& evidence, const VideoRate& rate) {
  const auto severity = [&](std::size_t photo) {
    const PhotoCadence cadence = summary_of(evidence.durations[photo], rate, evidence.backlight_error);
    return std::tuple(evidence.lost_zones[photo].size(), cadence.zones_off.size(), cadence.deciding_error);
  };
  if (severity(1) > severity(0)) return 1;
  return 0;
}

// A rolling shutter's error can spread over three zones.
bool is_shutter_stretch(const FrameDurations& durations, const std::vector<int>& zones, const VideoRate& rate) {
  if (zones.size() != adaptive_sync_cts.jitter.zones_allowed_over_limit + 1) return false;
  const auto count = static_cast<int>(durations.size());
  const auto is_followed = [&](int zone) { return std::count(zones.begin(), zones.end(), (zone + 1) % count) > 0; };
  Milliseconds net{};
  Milliseconds gross{};
  for (const int zone : zones) {
    net += durations[zone]->value - rate.frame_duration();
    gross += std::chrono::abs(durations[zone]->value - rate.frame_duration());
  }
  // A display pays a long frame back with a short one. Shading can make one of the shutter's zones read the other way.
  constexpr double least_unpaid_part = 0.4;
  return std::count_if(zones.begin(), zones.end(), is_followed) == adaptive_sync_cts.jitter.zones_allowed_over_limit &&
         std::chrono::abs(net) > least_unpaid_part * gross;
}

// A shutter errs one way in a photo. This holds whichever way up the camera was.
bool has_black_and_doubled_box(const FrameDurations& durations, const VideoRate& rate) {
  constexpr double most_of_black = 0.3;
  constexpr double least_of_doubled = 1.5;
  bool has_black = false;
  bool has_doubled = false;
  for (const std::optional<FrameDuration>& duration : durations) {
    if (!duration || !is_surely_off(*duration, rate)) continue;
    has_black = has_black || duration->value < most_of_black * rate.frame_duration();
    has_doubled = has_doubled || duration->value > least_of_doubled * rate.frame_duration();
  }
  return has_black && has_doubled;
}

// The errors of the zones that are far off in both photos alike. The shutter opens anywhere in the cycle, so it seldom
// does that, and a display that stalls once a second always does.
std::vector<Milliseconds> repeated_stalls(const CadenceEvidence& evidence, const VideoRate& rate) {
  // More than most shutters are off.
  constexpr Milliseconds least_stall{5};
  std::vector<Milliseconds> stalls;
  for (std::size_t zone = 0; zone < evidence.durations[0].size(); ++zone) {
    const std::optional<FrameDuration>& a = evidence.durations[0][zone];
    const std::optional<FrameDuration>& b = evidence.durations[1][zone];
    if (!a || !b || !is_surely_off(*a, rate) || !is_surely_off(*b, rate)) continue;
    const auto [less, more] = std::minmax({a->value - rate.frame_duration(), b->value - rate.frame_duration()});
    if (less > least_stall) stalls.push_back(less);
    if (more < -least_stall) stalls.push_back(more);
  }
  return stalls;
}

// The rms change from each frame to the next. The shutter's box counts as no more than the whole range allows.
double roughness_ms(const FrameDurations& durations) {
  std::vector<double> changes_ms;
  for (std::size_t zone = 0; zone + 1 < durations.size(); ++zone) {
    if (!durations[zone] || !durations[zone + 1]) continue;
    const Milliseconds change = std::chrono::abs(durations[zone + 1]->value - durations[zone]->value);
    changes_ms.push_back(std::min(change, 2 * adaptive_sync_cts.jitter.tolerance).count());
  }
  return root_mean_square(changes_ms);
}

bool fixed_steps_explain(const CadenceEvidence& evidence, const VideoRate& rate) {
  for (std::size_t photo = 0; photo < 2; ++photo) {
    if (evidence.without_fixed_steps[photo].empty()) return false;
    const PhotoCadence rest = summary_of(evidence.without_fixed_steps[photo], rate, evidence.backlight_error);
    if (rest.zones_off.size() > adaptive_sync_cts.jitter.zones_allowed_over_limit) return false;
    if (rest.deciding_error > steady_error + rest.uncertainty + evidence.backlight_error) return false;
  }
  const std::size_t worse = worse_photo(evidence, rate);
  // Steps can mimic frame times that drift, but taking them out then leaves jumps where there were none.
  constexpr double most_roughening = 1.2;
  if (roughness_ms(evidence.without_fixed_steps[worse]) > most_roughening * roughness_ms(evidence.durations[worse]))
    return false;
  const Milliseconds before = summary_of(evidence.durations[worse], rate).deciding_error;
  const Milliseconds after = summary_of(evidence.without_fixed_steps[worse], rate).deciding_error;
  // Taking whole-line steps out always removes a little noise.
  constexpr double most_left = 0.8;
  return after < most_left * before && !follows_fixed_refresh(evidence.durations[worse], rate);
}

std::string cause_of_unevenness(const FrameDurations& durations, const VideoRate& rate) {
  const std::optional<double> refresh_hz = fixed_refresh_hz(durations, rate);
  if (!refresh_hz) return "frame times are irregular";
  const double ticks = *refresh_hz / rate.hz();
  std::string pattern = fmt::format("frames of {} and {} refreshes", std::floor(ticks), std::ceil(ticks));
  if (std::abs(ticks - 2.5) < 0.01) pattern = "3:2 pull-down";
  if (ticks < 1) pattern = "skipped frames";
  return fmt::format("{}: the display seems fixed at {} Hz. Check that variable refresh is on", pattern, *refresh_hz);
}

std::string lost_frames_message(std::size_t lost, std::string_view photo, const VideoRate& rate) {
  if (lost <= 1) {
    return fmt::format("a frame is dropped in photo {}: its box is black, and the box before it stayed up", photo);
  }
  return fmt::format(
      "{} of {} frames are dropped in photo {}: their boxes are black. Check that the display can refresh at {} Hz",
      lost, rate.grid().count(), photo, rate.name);
}

std::string message_of(CadenceFinding finding, const CadenceEvidence& evidence, const VideoRate& rate) {
  const std::size_t worse = worse_photo(evidence, rate);
  const std::string_view photo = std::array{"A", "B"}.at(worse);
  const PhotoCadence cadence = summary_of(evidence.durations[worse], rate, evidence.backlight_error);
  const double uncertainty_ms = cadence.uncertainty.count();
  const std::string_view ask_for_a_flat =
      "Take a flat (a photo of plain gray from the same position), or judge all ten rates together";
  std::string_view sharpen = ask_for_a_flat;
  std::string_view remove_the_step = ask_for_a_flat;
  if (evidence.is_flattened) {
    sharpen = "Retake both as RAW, in a darker room";
    remove_the_step = "Take a flat in the same light, or darken the room and retake both";
  }
  switch (finding) {
    case CadenceFinding::even:
      return fmt::format("frames last {:.2f} ms, and are measured within the limit to ±{:.2f} ms",
                         rate.frame_duration().count(), uncertainty_ms);
    case CadenceFinding::lost_frames:
      return lost_frames_message(evidence.lost_zones[worse].size(), photo, rate);
    case CadenceFinding::tearing:
      return fmt::format(
          "{} boxes are torn: the picture changed in the middle of a refresh, so parts of a frame stayed up a whole "
          "refresh longer than the rest. Check that variable refresh is on",
          std::max(evidence.torn_zones[0].size(), evidence.torn_zones[1].size()));
    case CadenceFinding::uneven:
      return fmt::format("{} of photo {} are beyond the limit by more than their uncertainty (±{:.2f} ms); {}",
                         counted(cadence.zones_off.size(), "frame"), photo, uncertainty_ms,
                         cause_of_unevenness(evidence.durations[worse], rate));
    case CadenceFinding::shutter_stretch:
      return fmt::format(
          "three frames in a row of photo {} are off, mostly the same way, which a shutter that is not quite one "
          "second does "
          "too. Retake both photos",
          photo);
    case CadenceFinding::late_frame:
      return fmt::format("in both photos the same frame is {:.0f} ms too long, and another that much too short",
                         std::abs(repeated_stalls(evidence, rate).front().count()));
    case CadenceFinding::repeated_stall:
      return fmt::format(
          "the same frame is {:.0f} ms off in both photos. Either the display stalls once a second, or the shutter is "
          "that far off and opened at the same point twice. Retake both, released by hand or remote and not by an "
          "interval timer. If the same box is off again, it is the display",
          std::abs(repeated_stalls(evidence, rate).front().count()));
    case CadenceFinding::clipped_box:
      return "one whole box is clipped white in both photos, as when it stays up in place of a row of dropped frames. "
             "Give the screen's shape or corners so that a black row can be seen, or hide what covers the box, and "
             "retake both";
    case CadenceFinding::pulsing_backlight:
      return "frame times cannot be measured while the backlight pulses";
    case CadenceFinding::fixed_step:
      return fmt::format(
          "whole columns or blocks of boxes differ by up to {:.1f} ms. A fixed step in the panel, or the edge of a "
          "reflection, explains that as well as timing does. {}",
          cadence.deciding_error.count(), remove_the_step);
    case CadenceFinding::near_the_limit:
      return fmt::format("frames are up to {:.2f} ms off, which is too near the limit to decide to ±{:.2f} ms. {}",
                         cadence.deciding_error.count(), uncertainty_ms, sharpen);
    default:
      return fmt::format(
          "mura, blur, noise or something in front of the screen leaves {} of {} frames too uncertain to show that "
          "they "
          "are within the limit. {}",
          std::max(cadence.unproved_zones, summary_of(evidence.durations[1 - worse], rate).unproved_zones),
          rate.grid().count(), sharpen);
  }
}

}  // namespace

bool is_surely_off(const FrameDuration& duration, const VideoRate& rate) {
  return std::chrono::abs(duration.value - rate.frame_duration()) >
         adaptive_sync_cts.jitter.tolerance + duration.uncertainty;
}

CadenceFinding cadence_finding(const CadenceEvidence& evidence, const VideoRate& rate) {
  if (!evidence.lost_zones[0].empty() || !evidence.lost_zones[1].empty()) return CadenceFinding::lost_frames;
  if (std::max(evidence.torn_zones[0].size(), evidence.torn_zones[1].size()) >
      adaptive_sync_cts.jitter.zones_allowed_over_limit) {
    return CadenceFinding::tearing;
  }
  const std::size_t worse = worse_photo(evidence, rate);
  const PhotoCadence cadence = summary_of(evidence.durations[worse], rate, evidence.backlight_error);
  const PhotoCadence other = summary_of(evidence.durations[1 - worse], rate, evidence.backlight_error);
  if (cadence.zones_off.size() > adaptive_sync_cts.jitter.zones_allowed_over_limit) {
    if (is_shutter_stretch(evidence.durations[worse], cadence.zones_off, rate)) return CadenceFinding::shutter_stretch;
    if (fixed_steps_explain(evidence, rate)) return CadenceFinding::fixed_step;
    return CadenceFinding::uneven;
  }
  for (const FrameDurations& durations : evidence.durations) {
    if (has_black_and_doubled_box(durations, rate)) return CadenceFinding::lost_frames;
  }
  if (const std::vector<Milliseconds> stalls = repeated_stalls(evidence, rate); !stalls.empty()) {
    const bool is_paid_for = stalls.front().count() * stalls.back().count() < 0;
    if (is_paid_for) return CadenceFinding::late_frame;
    return CadenceFinding::repeated_stall;
  }
  if (!evidence.clipped_boxes.empty()) return CadenceFinding::clipped_box;
  const bool is_within = std::max(cadence.deciding_error, other.deciding_error) <= adaptive_sync_cts.jitter.tolerance;
  const bool is_well_measured = static_cast<double>(std::max(cadence.unproved_zones, other.unproved_zones)) <=
                                most_unproved_part * rate.grid().count();
  if (is_within && is_well_measured) return CadenceFinding::even;
  if (evidence.backlight_error > Milliseconds(0)) return CadenceFinding::pulsing_backlight;
  if (!is_within && fixed_steps_explain(evidence, rate)) return CadenceFinding::fixed_step;
  if (is_well_measured) return CadenceFinding::near_the_limit;
  return CadenceFinding::too_uncertain;
}

Status status_of(CadenceFinding finding) {
  switch (finding) {
    case CadenceFinding::even:
      return Status::pass;
    case CadenceFinding::lost_frames:
    case CadenceFinding::tearing:
    case CadenceFinding::uneven:
    case CadenceFinding::late_frame:
      return Status::fail;
    default:
      return Status::invalid;
  }
}

Check judge_cadence(const CadenceEvidence& evidence, const VideoRate& rate) {
  const CadenceFinding finding = cadence_finding(evidence, rate);
  const Milliseconds error = std::max(summary_of(evidence.durations[0], rate).deciding_error,
                                      summary_of(evidence.durations[1], rate).deciding_error);
  Check check{.id = "cadence",
              .status = status_of(finding),
              .value = round_to(error.count(), 2),
              .limit = adaptive_sync_cts.jitter.tolerance.count(),
              .unit = "ms",
              .clause = adaptive_sync_cts.clause("Table 2-1"),
              .message = message_of(finding, evidence, rate)};
  if (finding == CadenceFinding::lost_frames) {
    check.value = round_to(std::max(error, rate.frame_duration()).count(), 2);
  } else if (finding == CadenceFinding::late_frame) {
    check.value = round_to(std::abs(repeated_stalls(evidence, rate).front().count()), 2);
  }
  if (evidence.tone_curve_unknown && (finding == CadenceFinding::even || finding == CadenceFinding::uneven)) {
    check.message += ". The milliseconds are approximate, since the camera's tone curve is unknown";
  }
  return check;
}

}  // namespace screenproof
