#include "analysis/photo/framedrop/drop_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "analysis/photo/framedrop/stretch_patterns.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr std::string_view drop_camera_clause = "clause 8.2";

std::optional<Seconds> apparent_drop_exposure(const DropMeasurement& measurement, const DropPattern& pattern) {
  // The part of the pattern that a shutter set to one second may miss or double. A cycle of the random test is itself
  // longer or shorter than a second.
  constexpr double most_at_fixed_rate = 0.12;
  constexpr double most_at_random_rates = 0.3;
  double most_part = most_at_fixed_rate;
  if (pattern.is_random) most_part = most_at_random_rates;
  const Slices& slices = measurement.slices;
  for (const Run& run : measurement.runs) {
    const double part =
        static_cast<double>(run.slices.size()) / static_cast<double>(slices.visible.size() + slices.hidden.size());
    if (part <= most_part) continue;
    if (run.kind == Run::Kind::bright) return adaptive_sync_cts.photos.exposure * (1 + part);
    if (run.kind == Run::Kind::shutter_gap) return adaptive_sync_cts.photos.exposure * (1 - part);
  }
  return std::nullopt;
}

// Stretches of ordinary boxes, spread over the screen. The edge of a dark or a doubled box would read as moiré.
std::vector<ScreenRect> even_stretches(const Slices& slices) {
  constexpr int places = 13;
  constexpr double most_unevenness = 0.3;
  std::vector<ScreenRect> areas;
  for (int place = 0; place < places; ++place) {
    const int row = place * 5 % places * slices.rows / places;
    const ScreenRect area = inset(BoxGrid{places, slices.rows}.zone(row * places + place), {0.1, 0.35});
    std::vector<double> levels;
    for (const Slice& slice : slices.visible) {
      const ScreenRect own = slices.area_of(slice);
      if (slice.row == row && own.right > area.left && own.left < area.right) levels.push_back(slice.level);
    }
    if (!levels.empty() && quantile(levels, 1) - quantile(levels, 0) < most_unevenness) areas.push_back(area);
  }
  return areas;
}

Check box_focus_check(const LocatedPhoto& photo, const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double least_box_px = 3.5;  // A pixel for each slice, and a little over.
  constexpr double least_row_px = 8;    // With fewer, no pixel lies within a line.
  // About 7% in light: half of the least that a box gains by staying up.
  constexpr double most_moire_codes = 4.5;
  // Beyond these parts of a box's width and height, blur fills a black box or a line.
  constexpr Point most_blur{0.25, 0.15};
  const Point extent = photo.screen.view->extent_px();
  const Point box_px{extent.x * pattern.narrowest_box, extent.y / pattern.grid.rows};
  Check check =
      focus_check(photo, even_stretches(measurement.slices),
                  {std::min(most_blur.x * box_px.x, most_blur.y * box_px.y), most_moire_codes}, drop_camera_clause);
  if (box_px.x < least_box_px || box_px.y < least_row_px) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the boxes are too small for the resolution of {}. Fill the frame with the screen, use the camera's full size, "
        "and retake it",
        photo.name());
  }
  return check;
}

Check counted_rows_check(const DropMeasurement& measurement, const DropPattern& pattern) {
  std::string seen = "no black lines";
  if (measurement.rows_seen) seen = counted(*measurement.rows_seen, "row");
  Check check{.id = "rate",
              .status = Status::pass,
              .clause = adaptive_sync_cts.clause("clause 8.4"),
              .message = fmt::format("{}, as the given rate has", seen)};
  if (measurement.rows_seen == pattern.grid.rows) return check;
  check.status = Status::invalid;
  if (pattern.grid.rows == 1 && !measurement.rows_seen) {
    check.message = fmt::format(
        "the given rate has one row, but the lit band does not have a screen's shape. Frames may be lost at its end, "
        "or "
        "a light bezel may have joined it. Check the rate, and give {}",
        name_of(corners_setting));
    return check;
  }
  check.message = fmt::format(
      "the given rate has {}, but the photo shows {}. Give the rate that the pattern ran at, or retake it with the "
      "whole screen in view",
      counted(pattern.grid.rows, "row"), seen);
  return check;
}

// How much of the pattern could show a drop.
Check visibility_check(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double most_hidden_part = 0.35;  // Status text on a narrow screen covers less.
  constexpr double least_contrast = 0.2;     // Below it, mura is as large as a missing frame.
  const std::size_t hidden = hidden_zones(measurement.slices, pattern.grid).size();
  Check check{.id = "visibility",
              .status = Status::pass,
              .value = static_cast<double>(hidden),
              .limit = std::floor(most_hidden_part * pattern.grid.count()),
              .unit = "boxes hidden",
              .clause = adaptive_sync_cts.clause("clause 8.5"),
              .message = "every box is seen, and stands clear of the black lines"};
  if (is_obstructed(measurement, pattern)) {
    check.status = Status::invalid;
    check.message =
        "something dark seems to be in front of the screen: its shape crosses rows and does not keep to the boxes. "
        "Clear the camera's view, and retake the photo";
  } else if (measurement.slices.covered_part > most_hidden_part) {
    // Drops that are seen are drops, whatever else is hidden.
    check.status = Status::invalid;
    if (measurement.count(Run::Kind::drop) > 1) check.status = Status::warn;
    check.message = fmt::format(
        "text or a reflection hides {} of {} boxes. Hide the status text, darken the room, and retake the photo",
        hidden, pattern.grid.count());
  } else if (measurement.slices.contrast < least_contrast) {
    check.status = Status::invalid;
    check.message =
        "the black lines are nearly as bright as the boxes, so a missing box would not show. Darken the room, and "
        "retake the photo";
  } else if (hidden > 0) {
    check.status = Status::warn;
    check.message = fmt::format(
        "text, a reflection, a pointer or a notch hides {} of {} boxes, where a drop would not be seen. Hide any "
        "status text and darken the room to see more",
        hidden, pattern.grid.count());
  }
  return check;
}

// Whether a doubled stretch could be the box that stayed up for a black one which cannot be seen.
bool may_precede_unseen_drop(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double whole_frame = 1.7;  // The level of a doubled box, after blur and a tone curve.
  const Slices& slices = measurement.slices;
  const double widest_box_slices = slices_a_box / pattern.shortest_over_longest;
  std::size_t doubled = 0;
  std::size_t before_hidden = 0;
  std::size_t at_row_ends = 0;
  for (const Run& run : measurement.runs) {
    if (run.kind != Run::Kind::bright) continue;
    ++doubled;
    const auto length = static_cast<double>(run.slices.size());
    const bool is_whole = std::any_of(run.slices.begin(), run.slices.end(),
                                      [](const Slice& slice) { return slice.level > whole_frame && !slice.in_glare; });
    // A longer or a fainter stretch is the shutter's overlap.
    if (length > widest_box_slices + 1 || !is_whole) continue;
    if (run.leads_to_hidden) ++before_hidden;
    if (run.slices.back().column >= slices.columns - slices_a_box) ++at_row_ends;
  }
  // The shutter's overlap can end one row, unless it is the only one: then nothing shows that no black box follows.
  const auto least_row_ends = static_cast<std::size_t>(std::min(slices.rows, 2));
  return before_hidden > 0 || (at_row_ends >= least_row_ends && 2 * at_row_ends >= doubled);
}

// Within the shutter's overlap, a dropped box has the light of one frame and the box before it that of three or more.
bool overlap_has_a_hole(const DropMeasurement& measurement, const DropPattern& pattern) {
  constexpr double more_than_doubled = 2.4;
  const auto place = [&](const Slice& slice) { return slice.row * measurement.slices.columns + slice.column; };
  const auto is_hole_between = [&](const Run& before, const Run& after) {
    return before.kind == Run::Kind::bright && after.kind == Run::Kind::bright &&
           std::abs(place(after.slices.front()) - place(before.slices.back())) <=
               slices_a_box / pattern.shortest_over_longest + 2 &&
           std::any_of(before.slices.begin(), before.slices.end(),
                       [](const Slice& slice) { return slice.clipped || slice.level > more_than_doubled; });
  };
  return std::adjacent_find(measurement.runs.begin(), measurement.runs.end(), is_hole_between) !=
         measurement.runs.end();
}

// Why a photo with no proven drop is no pass either.
std::optional<std::string> doubt_about_stretches(const DropMeasurement& measurement, const DropPattern& pattern) {
  if (drop_shows_through_cover(measurement))
    return "a box under text or a reflection looks black, beside one that stayed up. Hide the status text, darken the "
           "room, and retake the photo";
  const std::size_t doubled = separate_doubled_stretches(measurement, pattern);
  if (doubled > 1)
    return fmt::format(
        "{} separate stretches are doubled, and the shutter explains only one. The dropped boxes may be hidden. Clear "
        "the view of the whole screen, and retake the photo",
        doubled);
  if (doubled == 1 && measurement.count(Run::Kind::shutter_gap) > 0)
    return "one stretch is black and another is doubled, and the shutter explains only one. The display may have "
           "stalled. Take another photo";
  if (gap_is_too_long(measurement, pattern))
    return "the black stretch is too long for the shutter's timing, so the display may have blanked. Check that the "
           "shutter is at 1 s, and take another photo";
  return std::nullopt;
}

std::string allowed_stretches(const DropMeasurement& measurement) {
  std::string text;
  if (measurement.count(Run::Kind::shutter_gap) > 0) text += "; the one black stretch is the shutter's timing";
  if (measurement.count(Run::Kind::bright) == 1) text += "; the doubled stretch is the shutter's timing";
  if (measurement.count(Run::Kind::bright) > 1) text += "; the doubled boxes have lit ones after them";
  if (measurement.count(Run::Kind::dark_frame) > 0) text += "; dark boxes that are brighter than the lines were shown";
  return text;
}

Check short_frames_check(std::size_t count) {
  return {
      .id = "short-frames",
      .status = Status::warn,
      .value = static_cast<double>(count),
      .unit = "frames",
      .clause = adaptive_sync_cts.clause("clause 8.4"),
      .message = fmt::format("{} had less than half the usual light, after a box that stayed up. A dim frame is not "
                             "a dropped one, but the timing is uneven: run the jitter test",
                             counted(static_cast<int>(count), "frame"))};
}

// Black boxes that are seen fail the display, whatever may lie beyond the lit area. But an outline of no usual shape
// that is black over much of each row may have taken in a dimmer screen beside the right one.
Check weighed_with_drops(Check shape, const LocatedPhoto& located, const DropMeasurement& measurement) {
  constexpr double longest_part_of_row = 0.25;  // Lost frames leave a few boxes black at a time.
  if (shape.status == Status::pass || located.hints.aspect) return shape;
  const auto long_drops = std::ranges::count_if(measurement.runs, [&](const Run& run) {
    return run.kind == Run::Kind::drop &&
           static_cast<double>(run.slices.size()) > longest_part_of_row * measurement.slices.columns;
  });
  if (shape.status == Status::warn && 2 * long_drops > measurement.slices.rows) {
    shape.status = Status::invalid;
    shape.message = fmt::format(
        "the outline found in {} has a shape that few screens have, and much of it is dark. It may take in a second "
        "screen. Switch that off or cover it and retake the photo, or give the screen's shape or its EDID",
        located.name());
  } else if (measurement.count(Run::Kind::drop) > 1) {
    shape.status = Status::warn;
  }
  return shape;
}

// The premise that a check guards.
Premise guarded_by(std::span<const Check> checks, std::string_view check_id, Premise holding, std::string otherwise) {
  const auto check = std::find_if(checks.begin(), checks.end(), [&](const Check& each) { return each.id == check_id; });
  if (check == checks.end() || check->status == Status::skipped)
    return {holding.id, Basis::unknown, "not judged until the photo is usable"};
  if (check->status == Status::invalid) return {holding.id, Basis::contradicted, std::move(otherwise)};
  return holding;
}

}  // namespace

std::vector<Check> drop_photo_checks(const LocatedPhoto& located, const std::optional<DropMeasurement>& measurement,
                                     const DropPattern& pattern) {
  const bool rows_fit = measurement && measurement->rows_seen == pattern.grid.rows;
  Check gray = skipped_check("gray-level", drop_camera_clause);
  Check focus = skipped_check("focus", drop_camera_clause);
  if (measurement) {
    gray = gray_level_check(measurement->gray, drop_camera_clause);
    focus = box_focus_check(located, *measurement, pattern);
  }
  std::optional<Seconds> apparent;
  if (rows_fit) apparent = apparent_drop_exposure(*measurement, pattern);
  std::vector<Check> checks{gray,
                            exposure_check(located, apparent, drop_camera_clause),
                            focus,
                            framing_check(located, drop_camera_clause),
                            camera_settings_check(located, drop_camera_clause),
                            light_levels_check(located.photo, drop_camera_clause)};
  // Blur or clipping can hide the lines, and then the rate is not to blame.
  if (measurement && (measurement->rows_seen || !any_invalid(checks)))
    checks.push_back(counted_rows_check(*measurement, pattern));
  if (rows_fit && !any_invalid(checks)) {
    checks.push_back(visibility_check(*measurement, pattern));
  } else {
    checks.push_back(skipped_check("visibility", "clause 8.5"));
  }
  Check shape = shape_check(located, located.hints.aspect, drop_camera_clause);
  if (rows_fit) shape = weighed_with_drops(shape, located, *measurement);
  checks.push_back(shape);
  if (!rows_fit || any_invalid(checks)) return checks;
  if (const std::size_t count = short_frames(*measurement, pattern); count > 0)
    checks.push_back(short_frames_check(count));
  return checks;
}

Check dropped_frames_check(const DropMeasurement& measurement, const DropPattern& pattern, std::span<const int> zones) {
  const std::size_t drops = measurement.count(Run::Kind::drop);
  const std::size_t frames = std::max(drops, zones.size());
  Check check{.id = "dropped-frames",
              .status = Status::pass,
              .value = static_cast<double>(frames),
              .limit = 0,
              .unit = "frames",
              .clause = adaptive_sync_cts.clause("Table 2-3")};
  if (frames > 1) {
    check.status = Status::fail;
    check.message = fmt::format("{} boxes are as black as the lines beside them", frames);
    if (pattern.is_random) check.message = "at least " + check.message;
  } else if (frames == 1) {
    check.status = Status::fail;
    check.message =
        "one box is black, and the box before it stayed up in its place. Clause 8.5 speaks of several, but Table 2-3 "
        "allows none";
  } else if (const std::size_t torn = torn_frames(measurement, pattern); torn > 0) {
    check.status = Status::fail;
    check.value = static_cast<double>(torn);
    check.message = fmt::format(
        "tearing lost part of {}: a box is black over part of its height, where the box before it stayed up. Check "
        "that V-Sync is on",
        counted(static_cast<int>(torn), "frame"));
  } else if (measurement.count(Run::Kind::doubtful) > 0) {
    check.status = Status::invalid;
    check.message =
        "one dark box could be a dropped frame or not. Retake the photo as RAW, with no status text, in a darker room "
        "and with less blur";
  } else if (may_precede_unseen_drop(measurement, pattern)) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "a box stayed up too long, and the next one cannot be seen: it lies under text or along the screen's edge. "
        "Hide the status text or give {}, and retake the photo",
        name_of(corners_setting));
  } else if (overlap_has_a_hole(measurement, pattern)) {
    check.status = Status::invalid;
    check.message = "a frame may have been dropped just where the shutter's overlap covers it. Take another photo";
  } else if (const std::optional<std::string> doubt = doubt_about_stretches(measurement, pattern)) {
    check.status = Status::invalid;
    check.message = *doubt;
  } else {
    check.message = "no frame is missing";
    if (!measurement.slices.hidden.empty()) check.message = "no frame that can be seen is missing";
    check.message += allowed_stretches(measurement);
  }
  return check;
}

std::vector<Premise> drop_premises(const LocatedPhoto& located, std::span<const Check> checks) {
  const char* exposure = "the file does not give the exposure, so one second is taken on your word";
  if (located.photo.settings.exposure) exposure = "the shutter was open for one second, as the file says";
  Premise boxes = guarded_by(checks, "visibility",
                             {"boxes", Basis::measured, "a missing box would show, wherever text does not hide it"},
                             "a missing box might not show");
  if (boxes.basis == Basis::contradicted) boxes.basis = Basis::unknown;
  return {
      screen_premise(located),
      guarded_by(checks, "rate",
                 {"rate", Basis::stated, "the pattern ran at the given rate: its rows fit, as some other rates' do"},
                 "the photo does not show the rows of the given rate"),
      guarded_by(checks, "exposure", {"exposure", Basis::stated, exposure}, "the exposure was not one second"),
      light_premise(located.photo), boxes};
}

}  // namespace screenproof
