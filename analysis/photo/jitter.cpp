#include "analysis/photo/jitter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/checks/pair_checks.hpp"
#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/jitter/cadence.hpp"
#include "analysis/photo/jitter/figures.hpp"
#include "analysis/photo/jitter/shutter.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "analysis/photo/pictures.hpp"

namespace screenproof {
namespace {

constexpr std::string_view camera_clause = "clause 9.2";

struct Pair {
  std::array<Survey, 2> surveys;
  std::array<std::optional<ZonedPhoto>, 2> zoned;
};

Pair read_pair(const std::array<Path, 2>& paths, const JitterOptions& options) {
  Pair pair;
  for_each_in_parallel(2, [&](std::size_t i) {
    pair.surveys[i] = survey_photo(read_photo(paths[i]), options.corners);
    if (pair.surveys[i].screen.view) pair.zoned[i] = zone_photo(pair.surveys[i], options.rate.grid());
  });
  return pair;
}

void require_same_size(const Photo& first, const Photo& other) {
  if (first.full_size == other.full_size) return;
  throw InputError(other.file.path,
                   fmt::format("is {}x{} pixels, but {} is {}x{}. The photos must come from one camera, set alike",
                               other.full_size.width, other.full_size.height, first.file.path, first.full_size.width,
                               first.full_size.height));
}

// A flat photo with anything wrong would put its own faults into every duration.
Check flat_check(const Survey& flat, const Survey& first, BoxGrid grid) {
  Check check = framing_check(flat, camera_clause);
  if (flat.screen.view && first.screen.view) {
    const ZoneLayout layout = ZoneLayout::of(flat, grid, false);
    const Canvas canvas = Canvas::of(flat, layout);
    const ZoneLevels levels = zone_levels(canvas, layout);
    const FrameDurations own = frame_durations(border_steps(log_light(canvas, nullptr), canvas, layout), levels, grid,
                                               Seconds(1) / grid.count());
    const auto uneven = std::count_if(own.begin(), own.end(), [&](const auto& zone) {
      return !zone ||
             std::chrono::abs(zone->value - Seconds(1) / grid.count()) > frame_jitter_tolerance + zone->uncertainty;
    });
    const bool moved = shake_check(first, flat).status == Status::invalid;
    const bool usable =
        !moved && uneven <= zones_allowed_over_limit && flat.photo.file.sha256 != first.photo.file.sha256;
    check = {
        .status = usable ? Status::pass : Status::invalid,
        .clause = check.clause,
        .message = usable ? fmt::format("mura and vignetting are divided out by {}", flat.name())
                          : fmt::format("{} {}. Retake it: plain gray, unclipped, from the same position", flat.name(),
                                        moved ? "was taken from another position" : "does not show plain gray")};
  }
  check.id = "flat";
  return check;
}

Check rate_check(const JitterMeasurement& measurement, const VideoRate& rate) {
  Check check{.id = "rate",
              .status = Status::pass,
              .clause = adaptive_sync_clause("clause 9.4"),
              .message = "no visible grid contradicts the given rate"};
  const std::optional<BoxGrid>& seen = measurement.other_grid;
  if (!seen) return check;
  std::vector<std::string> rates;
  for (const VideoRate& other : video_rates) {
    if (other.grid() == *seen || (seen->columns == 0 && other.grid().rows == seen->rows))
      rates.emplace_back(other.name);
  }
  check.status = Status::invalid;
  check.message = fmt::format(
      "{} fps has {}x{} boxes, but the photos show {}. Give the rate that the pattern ran at, or retake them upright "
      "and with the whole screen in view",
      rate.name, rate.grid().columns, rate.grid().rows,
      rates.empty() ? counted(seen->rows, "row") : fmt::format("the grid of {} fps", join(rates, " or ")));
  return check;
}

GrayLevel gray_level_of(const JitterMeasurement& measurement, const Survey& first) {
  // Status text clips a few zones, and so do frames that stay up twice as long.
  const bool clipped = 4 * measurement.clipped_zones > measurement.differences.deltas.size();
  GrayLevel gray{measurement.gray_level, clipped, first.photo.settings.iso};
  // A dropped or doubled frame in the centre says nothing about the ISO.
  const bool centre_is_odd = std::abs(measurement.gray_level / measurement.median_level - 1) > 0.2;
  if (!gray.is_usable() && centre_is_odd && !clipped) gray.code = measurement.median_level;
  return gray;
}

Check pair_framing_check(const Pair& pair, const std::optional<JitterMeasurement>& measurement, bool clipped) {
  Check check = worse_of(framing_check(pair.surveys[0], camera_clause), framing_check(pair.surveys[1], camera_clause));
  if (!measurement || clipped) return check;
  const std::vector<std::optional<double>>& deltas = measurement->differences.deltas;
  const auto hidden = static_cast<std::size_t>(std::count(deltas.begin(), deltas.end(), std::nullopt));
  if (5 * hidden > deltas.size()) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "{} of {} zones are covered. Hide the status text, clear the view of the screen, and retake both photos",
        hidden, deltas.size());
  }
  return check;
}

Check pair_focus_check(const Pair& pair, const JitterMeasurement& measurement) {
  const ZoneLayout& layout = measurement.layout;
  constexpr double most_blur = 0.11;  // Of a zone's shorter side.
  constexpr double most_moire_codes = 1.2;
  const Point extent = pair.surveys[0].screen.view->extent_px();
  const FocusLimits limits{most_blur * std::min(extent.x / layout.grid.columns, extent.y / layout.grid.rows),
                           most_moire_codes};
  // Another grid's borders would read as moiré.
  const std::vector<ScreenRect> areas = measurement.other_grid ? std::vector<ScreenRect>{} : layout.interiors();
  return worse_of(focus_check(pair.surveys[0], areas, limits, camera_clause),
                  focus_check(pair.surveys[1], areas, limits, camera_clause));
}

Check pair_exposure_check(const Pair& pair, const std::optional<JitterMeasurement>& measurement, int limit,
                          const JitterOptions& options) {
  const auto check_of = [&](std::size_t i) {
    return exposure_check(pair.surveys[i],
                          measurement ? exposure_by_the_picture(measurement->durations[i]) : std::nullopt,
                          camera_clause);
  };
  Check check = worse_of(check_of(0), check_of(1));
  if (!measurement || check.status == Status::invalid) return check;
  const std::vector<int> zones = zones_at_limit(measurement->differences, limit);
  if (zones.size() <= zones_allowed_over_limit) return check;
  // A retake would only fail again.
  if (!options.difference_only && cadence_check(measurement->durations, options.rate, false).status == Status::fail)
    return check;
  if (const auto error = shutter_error_at_limit(*measurement, limit)) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the shutter is {:.1f} ms {} one second, and that alone put {} zones over the limit. Retake both photos, with "
        "the electronic shutter if there is one",
        std::abs(error->count()), error->count() > 0 ? "over" : "short of", zones.size());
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
  return agree ? measurement->layout.interiors() : std::vector<ScreenRect>{};
}

void add_fields(const JitterMeasurement& measurement, Result& result) {
  Value::Array zones;
  for (std::size_t zone = 0; zone < measurement.differences.deltas.size(); ++zone) {
    const std::optional<double> delta = measurement.differences.deltas[zone];
    const auto both = [&](Milliseconds FrameDuration::*member) -> Value {
      if (!delta) return {};
      const auto of = [&](std::size_t photo) {
        return round_to(((*measurement.durations[photo][zone]).*member).count(), 3);
      };
      return Value::Array{of(0), of(1)};
    };
    zones.emplace_back(Value::Object{{"delta", delta ? Value(round_to(*delta, 2) + 0.0) : Value()},
                                     {"duration_ms", both(&FrameDuration::value)},
                                     {"uncertainty_ms", both(&FrameDuration::uncertainty)}});
  }
  result.fields.set("gain", round_to(measurement.differences.gain, 4));
  result.fields.set("zones", std::move(zones));
}

void add_verdict_checks(const Pair& pair, const std::optional<JitterMeasurement>& measurement, int limit,
                        const JitterOptions& options, Result& result) {
  std::vector<Check> checks{skipped_check("difference", "Table 9-2")};
  const bool usable = measurement && !any_invalid(result.checks);
  if (usable) checks = difference_checks(measurement->differences, limit);
  if (options.difference_only) {
    checks.insert(checks.begin() + 1, skipped_check("cadence", "Table 2-1"));
    checks[1].message = "left out by --difference-only";
    result.message = difference_only_note;
  } else {
    const bool rendered = pair.surveys[0].photo.format != PhotoFormat::raw;
    checks.insert(checks.begin() + 1, usable ? cadence_check(measurement->durations, options.rate, rendered)
                                             : skipped_check("cadence", "Table 2-1"));
  }
  result.checks.insert(result.checks.begin(), checks.begin(), checks.end());
}

void add_figures(const Pair& pair, const std::optional<JitterMeasurement>& measurement, int limit,
                 const JitterOptions& options, Result& result) {
  std::vector<Figure>& figures = result.figures;
  if (measurement && options.with_pictures)
    figures = jitter_pictures(*measurement, *pair.surveys[0].screen.view, limit);
  if (measurement) figures.push_back(zone_grid_figure(*measurement, limit));
  if (!options.with_pictures) return;
  if (measurement) figures.push_back(durations_figure(*measurement, options.rate));
  figures.push_back(found_grid_figure(pair.surveys[0], options.rate.grid(), "grid-a"));
  if (any_invalid(result.checks)) figures.push_back(found_grid_figure(pair.surveys[1], options.rate.grid(), "grid-b"));
  if (measurement) figures.push_back(zones_table(*measurement, limit));
  figures.push_back(camera_settings_figure(pair.surveys));
}

Result blank_result(const Pair& pair, const VideoRate& rate) {
  Result result{.test = "jitter", .title = fmt::format("Jitter at {} fps", rate.name)};
  Value::Array photos;
  for (const Survey& survey : pair.surveys) {
    result.simulated = result.simulated || survey.photo.settings.simulated();
    result.inputs.push_back(survey.photo.file);
    photos.push_back(photo_facts(survey.photo));
  }
  result.fields = Value::Object{
      {"rate", round_to(rate.hz(), 3)}, {"columns", rate.grid().columns}, {"rows", rate.grid().rows}, {"gain", {}},
      {"recommended_iso", {}},          {"photos", std::move(photos)},    {"zones", Value::Array{}}};
  return result;
}

}  // namespace

Result judge_jitter(const Path& a, const Path& b, const JitterOptions& options) {
  Pair pair = read_pair({a, b}, options);
  const Survey& first = pair.surveys[0];
  const Survey& second = pair.surveys[1];
  if (!is_same_shot(first.photo, second.photo)) require_same_size(first.photo, second.photo);
  Result result = blank_result(pair, options.rate);

  std::optional<Survey> flat;
  if (options.flat) {
    flat = survey_photo(read_photo(*options.flat), options.corners);
    require_same_size(first.photo, flat->photo);
    result.inputs.push_back(flat->photo.file);
  }
  std::optional<JitterMeasurement> measurement;
  std::optional<GrayLevel> gray;
  int limit = 0;
  if (pair.zoned[0] && pair.zoned[1] && first.photo.full_size == second.photo.full_size) {
    measurement = measure_jitter(pair.surveys, {std::move(*pair.zoned[0]), std::move(*pair.zoned[1])},
                                 flat && flat->screen.view ? &*flat : nullptr, options.rate);
    gray = gray_level_of(*measurement, first);
    limit = failing_delta(std::clamp(gray->code, lowest_gray_level, highest_gray_level), options.rate);
    add_fields(*measurement, result);
    if (!gray->is_usable()) result.fields.set("recommended_iso", gray->better_iso());
  }

  result.checks = {gray ? gray_level_check(*gray, camera_clause) : skipped_check("gray-level", camera_clause),
                   pair_exposure_check(pair, measurement, limit, options),
                   measurement ? pair_focus_check(pair, *measurement) : skipped_check("focus", camera_clause),
                   pair_framing_check(pair, measurement, gray && gray->clipped),
                   measurement ? shake_check(first, second) : skipped_check("shake", "clause 9.5 step 8"),
                   distinct_photos_check(first, second, areas_to_compare(measurement)),
                   matching_settings_check(first, second)};
  if (measurement && !any_invalid(result.checks)) result.checks.push_back(rate_check(*measurement, options.rate));
  if (flat) result.checks.push_back(flat_check(*flat, first, options.rate.grid()));
  add_verdict_checks(pair, measurement, limit, options, result);
  add_figures(pair, measurement, limit, options, result);
  return result;
}

}  // namespace screenproof
