#include "analysis/photo/framedrop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photo/black_lines.hpp"
#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/framedrop/runs.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "analysis/photo/pictures.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {
namespace {

constexpr std::string_view drop_camera_clause = "clause 8.2";

// The pattern that the options describe.
struct Expected {
  BoxGrid grid;
  double narrowest_box = 0;  // In screen widths.
  double shortest_over_longest = 1;
  bool is_random = false;
};

Expected expected_pattern(const FramedropOptions& options) {
  if (!options.random_min_hz) return {box_grid(options.rate_hz), 1.0 / box_grid(options.rate_hz).columns};
  const BoxGrid grid = random_box_grid(*options.random_min_hz, options.rate_hz);
  const double ratio = *options.random_min_hz / options.rate_hz;
  return {grid, 2 * ratio / (1 + ratio) / grid.columns, ratio, true};
}

struct Measurement {
  std::optional<int> rows_seen;
  Slices slices;
  RunLimits limits;
  std::vector<Run> runs;
  GrayLevel gray;
  double code_scale = 1;

  std::size_t count(Run::Kind kind) const {
    return std::count_if(runs.begin(), runs.end(), [&](const Run& run) { return run.kind == kind; });
  }
};

Measurement measure(Survey& survey, const Expected& expected) {
  Measurement measurement;
  const std::optional<LinedRows> lined = find_lined_rows(survey.codes, *survey.screen.view);
  measurement.rows_seen = lined ? std::optional(lined->rows) : std::nullopt;
  if (lined) survey.screen.view = lined->view;
  if (!lined && expected.grid.rows == 1) {
    survey.screen.view = single_row_view(survey.codes, *survey.screen.view);
    measurement.rows_seen = 1;
  }
  measurement.slices =
      measure_slices(survey, measurement.rows_seen.value_or(expected.grid.rows), expected.narrowest_box);
  measurement.limits = run_limits(measurement.slices, expected.shortest_over_longest);
  measurement.runs = find_runs(measurement.slices, measurement.limits);

  std::vector<double> lit_codes;
  std::size_t clipped = 0;
  for (const Slice& slice : measurement.slices.visible) {
    if (slice.level < 0.5) continue;
    lit_codes.push_back(slice.code);
    clipped += slice.clipped ? 1 : 0;
  }
  if (lit_codes.empty()) lit_codes.push_back(sample(survey.codes, survey.screen.view->image_from_screen({0.5, 0.5})));
  measurement.code_scale = preview_scale(survey, std::array{ScreenRect{0.2, 0.2, 0.8, 0.8}}).value_or(1);
  measurement.gray = {median(lit_codes) * measurement.code_scale, 3 * clipped > 2 * lit_codes.size(),
                      survey.photo.settings.iso};
  return measurement;
}

std::optional<Seconds> exposure_by_the_picture(const Measurement& measurement, const Expected& expected) {
  // A cycle of the random test is itself longer or shorter than a second.
  const double most_part = expected.is_random ? 0.3 : 0.12;
  for (const Run& run : measurement.runs) {
    const double part = static_cast<double>(run.slices.size()) / static_cast<double>(measurement.slices.visible.size());
    if (part <= most_part || (run.kind != Run::Kind::shutter_gap && run.kind != Run::Kind::bright)) continue;
    return photo_exposure * (run.kind == Run::Kind::bright ? 1 + part : 1 - part);
  }
  return std::nullopt;
}

Check box_focus_check(const Survey& survey, const Expected& expected) {
  constexpr double least_box_px = 3.5;
  constexpr double least_row_px = 8;
  constexpr double most_moire_codes = 3;
  const Point extent = survey.screen.view->extent_px();
  const Point box_px{extent.x * expected.narrowest_box, extent.y / expected.grid.rows};
  // Spread along the rows, so that a few dark or bright boxes are outvoted.
  constexpr int places = 13;
  std::vector<ScreenRect> row_middles;
  for (int place = 0; place < places; ++place) {
    const int row = place * 5 % places * expected.grid.rows / places;
    row_middles.push_back(inset(BoxGrid{places, expected.grid.rows}.zone(row * places + place), {0.1, 0.35}));
  }
  Check check = focus_check(survey, row_middles, {std::min(0.25 * box_px.x, 0.15 * box_px.y), most_moire_codes},
                            drop_camera_clause);
  if (box_px.x < least_box_px || box_px.y < least_row_px) {
    check.status = Status::invalid;
    check.message = fmt::format(
        "the boxes are too small for the resolution of {}. Fill the frame with the screen, use the camera's full size, "
        "and retake it",
        survey.name());
  }
  return check;
}

Check counted_rows_check(const Measurement& measurement, const Expected& expected) {
  const bool fits = measurement.rows_seen == expected.grid.rows;
  const std::string seen = measurement.rows_seen ? counted(*measurement.rows_seen, "row") : "no black lines";
  return {.id = "rate",
          .status = fits ? Status::pass : Status::invalid,
          .clause = adaptive_sync_clause("clause 8.4"),
          .message = fits ? fmt::format("{}, as the given rate has", seen)
                          : fmt::format("the given rate has {}, but the photo shows {}. Give the rate that the pattern "
                                        "ran at, or retake it with the whole screen in view",
                                        counted(expected.grid.rows, "row"), seen)};
}

// With one row, nothing shows that the screen goes on past a black box at its end.
bool ends_its_only_row_bright(const Measurement& measurement) {
  return measurement.slices.rows == 1 &&
         std::any_of(measurement.runs.begin(), measurement.runs.end(), [&](const Run& run) {
           return run.kind == Run::Kind::bright &&
                  run.slices.back().column >= measurement.slices.columns - slices_a_box;
         });
}

Check dropped_frames_check(const Measurement& measurement, const std::vector<int>& zones, bool is_random) {
  constexpr std::size_t most_unexplained_bright_runs = 2;
  const std::size_t drops = measurement.count(Run::Kind::drop);
  const std::size_t frames = std::max(drops, zones.size());
  Check check{.id = "dropped-frames",
              .status = Status::pass,
              .value = static_cast<double>(frames),
              .limit = 0,
              .unit = "frames",
              .clause = adaptive_sync_clause("Table 2-3")};
  if (drops > 0) {
    check.status = Status::fail;
    check.message = frames > 1 ? fmt::format("{}{} boxes are as black as the lines beside them",
                                             is_random ? "at least " : "", frames)
                               : "one box is black, and the box before it stayed up in its place. Clause 8.5 speaks of "
                                 "several, but Table 2-3 allows none";
  } else if (measurement.count(Run::Kind::doubtful) > 0) {
    check.status = Status::invalid;
    check.message =
        "one dark box could be a dropped frame or not. Retake the photo as RAW, in a darker room and with less blur";
  } else if (measurement.count(Run::Kind::bright) > most_unexplained_bright_runs ||
             ends_its_only_row_bright(measurement)) {
    check.status = Status::invalid;
    check.message =
        "boxes stayed up too long, but no black ones can be seen: they may lie along the screen's edge. Give "
        "--corners, or retake the photo";
  } else {
    check.message = "no frame is missing";
    if (measurement.count(Run::Kind::shutter_gap) > 0)
      check.message += "; the one black stretch is the shutter's timing";
    if (measurement.count(Run::Kind::bright) > 0) check.message += "; the doubled stretch is the shutter's timing";
    if (measurement.count(Run::Kind::dark_frame) > 0)
      check.message += "; dark boxes that are brighter than the lines were shown";
  }
  return check;
}

Figure boxes_figure(const Survey& survey, const Measurement& measurement) {
  constexpr std::array<const char*, 5> labels{"dropped", "shutter", "dark", "doubtful", "doubled"};
  constexpr std::size_t most_labels = 12;
  const PixelSize size = picture_size(*survey.screen.view, 900);
  Plane codes = rectify(survey.codes, *survey.screen.view, size);
  for (float& code : codes.pixels()) code *= static_cast<float>(measurement.code_scale);
  Picture picture = gray_picture(codes, size);
  for (const Run& run : measurement.runs) {
    for (std::size_t first = 0, last = 0; first < run.slices.size(); first = ++last) {
      while (last + 1 < run.slices.size() && run.slices[last + 1].row == run.slices[first].row) ++last;
      ScreenRect area = measurement.slices.area_of(run.slices[first]);
      area.right = measurement.slices.area_of(run.slices[last]).right;
      const bool labelled = first == 0 && measurement.runs.size() <= most_labels;
      picture.marks.push_back(area_mark(area, size, labelled ? labels.at(static_cast<std::size_t>(run.kind)) : ""));
      picture.marks.back().flagged = run.kind == Run::Kind::drop || run.kind == Run::Kind::doubtful;
    }
  }
  return {.id = "boxes",
          .title = "The screen, straightened",
          .caption =
              "Each frame lights one box. A heavy outline marks a dropped frame, whose box is as black as the lines. "
              "A thin one marks what is allowed: the shutter's own gap or overlap, or a frame that was only short.",
          .content = std::move(picture)};
}

std::vector<Check> photo_checks(const Survey& survey, const std::optional<Measurement>& measurement,
                                const Expected& expected) {
  constexpr double most_covered_part = 0.2;
  const bool rows_fit = measurement && measurement->rows_seen == expected.grid.rows;
  std::vector<Check> checks{
      measurement ? gray_level_check(measurement->gray, drop_camera_clause)
                  : skipped_check("gray-level", drop_camera_clause),
      exposure_check(survey, rows_fit ? exposure_by_the_picture(*measurement, expected) : std::nullopt,
                     drop_camera_clause),
      measurement ? box_focus_check(survey, expected) : skipped_check("focus", drop_camera_clause)};
  Check framing = framing_check(survey, drop_camera_clause);
  if (rows_fit && !any_invalid(checks) && measurement->slices.covered_part > most_covered_part) {
    framing.status = Status::invalid;
    framing.message =
        "text or a reflection hides the black lines. Hide the status text, darken the room, and retake the photo";
  }
  checks.push_back(framing);
  checks.push_back(camera_settings_check(survey, drop_camera_clause));
  if (measurement && (rows_fit || measurement->rows_seen || !any_invalid(checks)))
    checks.push_back(counted_rows_check(*measurement, expected));
  return checks;
}

}  // namespace

Result judge_framedrop(const Path& photo, const FramedropOptions& options) {
  const Expected expected = expected_pattern(options);
  // Enough pixels for the thinnest lines and the narrowest boxes, on a screen that fills half the frame.
  const double needed_px = std::max(120.0 * expected.grid.rows, 20 / expected.narrowest_box);
  Survey survey = survey_photo(read_photo(photo, {static_cast<int>(std::clamp(needed_px, 900.0, 2400.0))}),
                               options.corners, ScreenPattern::rows_with_gaps);
  std::optional<Measurement> measurement;
  if (survey.screen.view) measurement = measure(survey, expected);

  Result result{.test = "framedrop", .simulated = survey.photo.settings.simulated(), .inputs = {survey.photo.file}};
  result.title = expected.is_random ? fmt::format("Frame drop at random rates from {} to {} Hz", *options.random_min_hz,
                                                  options.rate_hz)
                                    : fmt::format("Frame drop at {} Hz", options.rate_hz);
  result.checks = photo_checks(survey, measurement, expected);
  const bool usable = measurement && !any_invalid(result.checks);
  const std::vector<int> zones = usable && !expected.is_random
                                     ? dropped_zones(measurement->runs, expected.grid, measurement->limits)
                                     : std::vector<int>{};
  result.checks.insert(result.checks.begin(), usable ? dropped_frames_check(*measurement, zones, expected.is_random)
                                                     : skipped_check("dropped-frames", "Table 2-3"));
  result.fields =
      Value::Object{{"rate", options.rate_hz},
                    {"random", expected.is_random},
                    {"min_rate", options.random_min_hz},
                    {"columns", expected.grid.columns},
                    {"rows", expected.grid.rows},
                    {"recommended_iso",
                     measurement && !measurement->gray.is_usable() ? measurement->gray.better_iso() : std::nullopt},
                    {"photos", Value::Array{photo_facts(survey.photo)}},
                    {"dropped_zones", usable && !expected.is_random ? Value::list(zones) : Value()}};
  if (options.with_pictures) {
    if (measurement && !usable) measurement->runs.clear();
    if (measurement) result.figures.push_back(boxes_figure(survey, *measurement));
    result.figures.push_back(found_grid_figure(survey, {1, expected.grid.rows}, "grid"));
    result.figures.push_back(camera_settings_figure({&survey, 1}));
  }
  return result;
}

}  // namespace screenproof
