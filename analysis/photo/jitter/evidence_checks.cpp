#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "analysis/photo/checks/pair_checks.hpp"
#include "analysis/photo/jitter/pair_evidence.hpp"
#include "analysis/photo/jitter/shutter.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr std::string_view camera_clause = "clause 9.2";

bool has_lost_frames(const JitterMeasurement& measurement) {
  return !measurement.cadence.lost_zones[0].empty() || !measurement.cadence.lost_zones[1].empty();
}

bool is_torn(const JitterMeasurement& measurement) {
  const std::array<std::vector<int>, 2>& torn = measurement.cadence.torn_zones;
  return std::max(torn[0].size(), torn[1].size()) > adaptive_sync_cts.jitter.zones_allowed_over_limit;
}

bool difference_fails(const JitterMeasurement& measurement, int limit) {
  return zones_at_limit(measurement.differences, limit).size() > adaptive_sync_cts.jitter.zones_allowed_over_limit;
}

bool cadence_fails(const JitterMeasurement& measurement, const JitterOptions& options) {
  return status_of(cadence_finding(measurement.cadence, options.rate)) == Status::fail;
}

// A retake would only fail again.
bool fails_anyway(const JitterMeasurement& measurement, const JitterOptions& options) {
  return !options.difference_only && cadence_fails(measurement, options);
}

template <typename CheckOf>
Check worse_of_both(const PairEvidence& evidence, const CheckOf& check_of) {
  return worse_of(check_of(evidence.photos[0]->located), check_of(evidence.photos[1]->located));
}

std::string rates_of(BoxGrid seen) {
  if (seen.columns > 0 && seen.rows > seen.columns) {
    return fmt::format("{}x{}, as from a camera on its side", seen.columns, seen.rows);
  }
  std::vector<std::string> rates;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    if (rate.grid() == seen || (seen.columns == 0 && rate.grid().rows == seen.rows)) rates.emplace_back(rate.name);
  }
  if (rates.empty()) return counted(seen.rows, "row");
  return fmt::format("the grid of {} fps", join(rates, " or "));
}

Check rate_check(const PairEvidence& evidence, const VideoRate& rate) {
  const JitterMeasurement& measurement = *evidence.measurement;
  Check check{.id = "rate", .status = Status::pass, .clause = adaptive_sync_cts.clause("clause 9.4")};
  if (measurement.other_grid) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "{} fps has {}x{} boxes, but the photos show {}. Give the rate that the pattern ran at, or retake them upright "
        "and with the whole screen in view",
        rate.name, rate.grid().columns, rate.grid().rows, rates_of(*measurement.other_grid));
  } else if (evidence.also_filed_under) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "a photo of this pair is also filed under {} fps, and can show only one rate. Keep it where it belongs, and "
        "take "
        "new photos for the other",
        evidence.also_filed_under->name);
  } else if (evidence.brightness.basis == Basis::contradicted) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "against the display's other pairs, these photos are as bright as those of about {:.0f} fps, not {}. File them "
        "under the rate that the pattern ran at, or retake them without changing the display's brightness",
        evidence.brightness.apparent_hz, rate.name);
  } else if (measurement.shows_only_this_grid) {
    check.message = "the photos show the grid of the given rate";
  } else if (evidence.brightness.basis == Basis::measured) {
    check.message = "the brightness fits the given rate, against the display's other pairs";
  } else {
    check.message = "nothing in the photos confirms or contradicts the rate, so it is taken on your word";
  }
  return check;
}

// Frames that are lost in step with the rows blacken a whole column. One at the edge that is black in most rows and lit
// in another, with no black elsewhere, is likelier to be the room.
bool has_clutter_for_a_column(const FrameDurations& durations, const VideoRate& rate) {
  // Of a frame.
  constexpr double most_of_black = 0.3;
  constexpr double least_of_lit = 0.7;
  const BoxGrid grid = rate.grid();
  std::vector<int> black(grid.columns);
  std::vector<int> lit(grid.columns);
  // Text may light a black box of the first row.
  for (int zone = grid.columns; zone < grid.count(); ++zone) {
    if (!durations[zone]) continue;
    if (durations[zone]->value < most_of_black * rate.frame_duration()) ++black[zone % grid.columns];
    if (durations[zone]->value > least_of_lit * rate.frame_duration()) ++lit[zone % grid.columns];
  }
  const int all_black = std::accumulate(black.begin(), black.end(), 0);
  return std::ranges::any_of(std::array{0, grid.columns - 1}, [&](int column) {
    return black[column] == all_black && 2 * all_black > grid.rows && lit[column] > 0;
  });
}

Check pair_framing_check(const PairEvidence& evidence, const VideoRate& rate, bool clipped) {
  Check check =
      worse_of_both(evidence, [](const LocatedPhoto& located) { return framing_check(located, camera_clause); });
  if (!evidence.measurement || clipped) return check;
  if (!evidence.photos[0]->located.corners_given &&
      has_clutter_for_a_column(evidence.measurement->durations[0], rate)) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "one side of the outline is partly black, and may take in something beside the screen. Clear that away and "
        "retake both photos, or give {}",
        name_of(corners_setting));
    return check;
  }
  if (has_lost_frames(*evidence.measurement)) return check;
  const std::vector<std::optional<double>>& deltas = evidence.measurement->differences.deltas;
  const auto hidden = static_cast<std::size_t>(std::count(deltas.begin(), deltas.end(), std::nullopt));
  constexpr std::size_t one_hidden_in = 5;  // VESA's status text covers no more.
  if (one_hidden_in * hidden > deltas.size()) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "{} of {} zones are covered. Hide the status text, clear the view of the screen, and retake both photos",
        hidden, deltas.size());
  }
  return check;
}

Check pair_focus_check(const PairEvidence& evidence) {
  // Of a zone's shorter side. With more, no part of a zone is clear of its neighbours' light.
  constexpr double most_blur = 0.11;
  // Moiré moves with the slightest shake, and Table 9-2's limits start at two code values.
  constexpr double most_moire_codes = 1.2;
  const ZoneLayout& layout = evidence.measurement->layout;
  const Point extent = evidence.photos[0]->located.screen.view->extent_px();
  const FocusLimits limits{most_blur * std::min(extent.x / layout.grid.columns, extent.y / layout.grid.rows),
                           most_moire_codes};
  // Another grid's borders, tears and the bands of a pulsing backlight would read as moiré.
  const JitterMeasurement& measurement = *evidence.measurement;
  const bool has_other_edges =
      measurement.other_grid || measurement.cadence.backlight_error > Milliseconds(0) || is_torn(measurement);
  std::vector<ScreenRect> areas;
  if (!has_other_edges) areas = layout.interiors();
  return worse_of_both(evidence,
                       [&](const LocatedPhoto& located) { return focus_check(located, areas, limits, camera_clause); });
}

// Where most frames are off, the cycle itself need not last a second, and a short gap says nothing about the shutter.
bool is_cycle_uneven(const FrameDurations& durations, Seconds shown) {
  constexpr double longest_gap = 0.06;
  std::vector<double> values_ms;
  for (const std::optional<FrameDuration>& duration : durations) {
    if (duration) values_ms.push_back(duration->value.count());
  }
  return std::abs(shown / adaptive_sync_cts.photos.exposure - 1) < longest_gap &&
         Milliseconds(robust_deviation(values_ms)) > 2 * adaptive_sync_cts.jitter.tolerance;
}

Check pair_exposure_check(const PairEvidence& evidence, const JitterOptions& options) {
  const std::optional<JitterMeasurement>& measurement = evidence.measurement;
  const auto check_of = [&](std::size_t photo) {
    std::optional<Seconds> shown;
    if (measurement && !has_lost_frames(*measurement) && !is_torn(*measurement)) {
      shown = apparent_exposure(measurement->durations[photo]);
      if (shown && is_cycle_uneven(measurement->durations[photo], *shown)) shown.reset();
    }
    return exposure_check(evidence.photos[photo]->located, shown, camera_clause);
  };
  Check check = worse_of(check_of(0), check_of(1));
  if (!measurement || check.status == Status::invalid) return check;
  const int limit = delta_limit_of(evidence, options.rate);
  if (!difference_fails(*measurement, limit) || fails_anyway(*measurement, options)) return check;
  if (const auto error = shutter_error_at_limit(*measurement, limit)) {
    const char* direction = "short of";
    if (error->count() > 0) direction = "over";
    check.status = Status::invalid;
    check.message = fmt::format(
        "the shutter is {:.1f} ms {} one second, and that alone put {} zones over the limit. Retake both photos, with "
        "the electronic shutter if there is one",
        std::abs(error->count()), direction, zones_at_limit(measurement->differences, limit).size());
  }
  return check;
}

// Only photos that agree this closely can be one exposure.
std::vector<ScreenRect> areas_to_compare(const std::optional<JitterMeasurement>& measurement) {
  constexpr double same_codes = 0.6;
  if (!measurement || measurement->other_grid) return {};
  const std::vector<double> deltas = known_values(measurement->differences.deltas);
  const bool agree =
      std::all_of(deltas.begin(), deltas.end(), [](double delta) { return std::abs(delta) < same_codes; });
  if (!agree) return {};
  return measurement->layout.interiors();
}

// Nothing where the photos show no pulsing, or fail by more than it could account for.
std::optional<Check> backlight_check(const JitterMeasurement& measurement, int limit, const JitterOptions& options) {
  if (measurement.cadence.backlight_error == Milliseconds(0) || cadence_fails(measurement, options)) return {};
  const bool cadence_holds =
      options.difference_only || cadence_finding(measurement.cadence, options.rate) == CadenceFinding::even;
  Check check{.id = "backlight",
              .status = Status::warn,
              .value = round_to(measurement.cadence.backlight_error.count(), 2),
              .unit = "ms",
              .clause = adaptive_sync_cts.clause("clause 9.5"),
              .message = "the backlight pulses (PWM), which shades the boxes, but too little to matter here"};
  if (cadence_holds && !difference_fails(measurement, limit)) return check;
  check.status = Status::invalid;
  check.message =
      "the boxes are shaded from top to bottom, as a slowly pulsing backlight (PWM) does and jitter does not. It "
      "changes "
      "their light as uneven frames would. Turn off backlight strobing, or use a brightness at which the backlight "
      "does "
      "not pulse, and retake both photos";
  return check;
}

// A frame that lasted longer in one photo has edges around its box. A change in the room's light has none there.
bool deltas_lack_edges(const JitterMeasurement& measurement, int limit, const VideoRate& rate) {
  constexpr double least_part_in_edges = 0.4;
  std::size_t borne_out = 0;
  for (const int zone : zones_at_limit(measurement.differences, limit)) {
    const double by_level =
        adaptive_sync_cts.photos.gamma * *measurement.differences.deltas[zone] / measurement.gray_level;
    const Milliseconds longer = measurement.durations[1][zone]->value - measurement.durations[0][zone]->value;
    if (longer / rate.frame_duration() / by_level > least_part_in_edges) ++borne_out;
  }
  return borne_out <= adaptive_sync_cts.jitter.zones_allowed_over_limit;
}

// Then the fail does not hang on whatever changed between them.
bool each_photo_fails(const JitterMeasurement& measurement, const VideoRate& rate) {
  for (std::size_t photo = 0; photo < 2; ++photo) {
    CadenceEvidence alone = measurement.cadence;
    alone.durations[1 - photo] = alone.durations[photo];
    alone.without_fixed_steps[1 - photo] = alone.without_fixed_steps[photo];
    if (status_of(cadence_finding(alone, rate)) != Status::fail) return false;
  }
  return true;
}

std::optional<Check> changed_light_check(const JitterMeasurement& measurement, int limit,
                                         const JitterOptions& options) {
  // A reflection has two sides, and is more than one zone high.
  constexpr std::size_t least_changed_zones = 3;
  if (!difference_fails(measurement, limit) || each_photo_fails(measurement, options.rate)) return {};
  const bool has_other_edges = measurement.partly_changed_zones >= least_changed_zones;
  const bool lacks_edges = !fails_anyway(measurement, options) && deltas_lack_edges(measurement, limit, options.rate);
  if (!has_other_edges && !lacks_edges) return {};
  return Check{.id = "changed-light",
               .status = Status::invalid,
               .clause = adaptive_sync_cts.clause("clause 9.5 step 7"),
               .message =
                   "part of the screen is brighter in one photo than in the other, but not box by box, as jitter would "
                   "make it. Keep the room's light and your own reflection still, and retake both photos"};
}

}  // namespace

std::optional<GrayLevel> gray_level_of(const PairEvidence& evidence) {
  // From the median zone, at which a dropped or doubled frame in the centre says nothing about the ISO.
  constexpr double odd_centre = 0.2;
  if (!evidence.measurement) return std::nullopt;
  const JitterMeasurement& measurement = *evidence.measurement;
  // Status text clips a few zones, and so do frames that stay up twice as long.
  constexpr std::size_t one_clipped_in = 4;
  const bool clipped = one_clipped_in * measurement.clipped_zones > measurement.differences.deltas.size();
  GrayLevel gray{measurement.gray_level, clipped, evidence.photos[0]->located.photo.settings.iso};
  const bool centre_is_odd = std::abs(measurement.gray_level / measurement.median_level - 1) > odd_centre;
  if (!gray.is_usable() && centre_is_odd && !clipped) gray.code = measurement.median_level;
  return gray;
}

int delta_limit_of(const PairEvidence& evidence, const VideoRate& rate) {
  const std::optional<GrayLevel> gray = gray_level_of(evidence);
  if (!gray) return 0;
  return adaptive_sync_cts.failing_delta(
      std::clamp(gray->code, adaptive_sync_cts.photos.lowest_gray_level, adaptive_sync_cts.photos.highest_gray_level),
      rate);
}

std::vector<Check> evidence_checks(const PairEvidence& evidence, const JitterOptions& options) {
  const LocatedPhoto& first = evidence.photos[0]->located;
  const LocatedPhoto& second = evidence.photos[1]->located;
  const std::optional<JitterMeasurement>& measurement = evidence.measurement;
  const std::optional<GrayLevel> gray = gray_level_of(evidence);
  Check gray_level = skipped_check("gray-level", camera_clause);
  if (gray) gray_level = gray_level_check(*gray, camera_clause);
  Check focus = skipped_check("focus", camera_clause);
  Check shake = skipped_check("shake", "clause 9.5 step 8");
  if (measurement) {
    focus = pair_focus_check(evidence);
    shake = shake_check(first, second);
  }
  std::vector<Check> checks{gray_level,
                            pair_exposure_check(evidence, options),
                            focus,
                            pair_framing_check(evidence, options.rate, gray && gray->clipped),
                            shake,
                            distinct_photos_check(first, second, areas_to_compare(measurement)),
                            matching_settings_check(first, second),
                            worse_of_both(evidence, [](const LocatedPhoto& located) {
                              return light_levels_check(located.photo, camera_clause);
                            })};
  if (measurement) {
    checks.push_back(worse_of_both(
        evidence, [&](const LocatedPhoto& located) { return shape_check(located, options.aspect, camera_clause); }));
  }
  // What a bad photo seems to show about the rate would only mislead.
  if (measurement && (!any_invalid(checks) || has_lost_frames(*measurement))) {
    checks.push_back(rate_check(evidence, options.rate));
  }
  if (measurement && !any_invalid(checks)) {
    const int limit = delta_limit_of(evidence, options.rate);
    if (const auto backlight = backlight_check(*measurement, limit, options)) checks.push_back(*backlight);
    const auto changed = changed_light_check(*measurement, limit, options);
    if (changed && !any_invalid(checks)) checks.push_back(*changed);
  }
  if (evidence.flat) checks.push_back(*evidence.flat);
  return checks;
}

}  // namespace screenproof
