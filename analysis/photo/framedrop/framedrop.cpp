#include "analysis/photo/framedrop/framedrop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/photo/framedrop/drop_checks.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "analysis/photo/pictures.hpp"

namespace screenproof {
namespace {

// One mark for each row that the slices lie in. They are in paint order.
void mark_stretches(const std::vector<Slice>& stretch, const Slices& slices, std::string label, bool flagged,
                    Picture& picture) {
  const auto goes_on = [&](std::size_t i) {
    return stretch[i + 1].row == stretch[i].row && stretch[i + 1].column == stretch[i].column + 1;
  };
  for (std::size_t first = 0, last = 0; first < stretch.size(); first = ++last) {
    while (last + 1 < stretch.size() && goes_on(last)) ++last;
    ScreenRect area = slices.area_of(stretch[first]);
    area.right = slices.area_of(stretch[last]).right;
    picture.marks.push_back(area_mark(area, picture.pixels.size(), std::exchange(label, "")));
    picture.marks.back().flagged = flagged;
  }
}

Figure boxes_figure(const LocatedPhoto& photo, const DropMeasurement& measurement) {
  constexpr std::array<const char*, 5> labels{"dropped", "shutter", "dark", "doubtful", "doubled"};
  constexpr std::size_t most_labels = 12;
  const PixelSize size = picture_size(*photo.screen.view, 900);
  Plane codes = rectify(photo.codes, *photo.screen.view, size);
  for (float& code : codes.pixels()) code *= static_cast<float>(measurement.code_scale);
  Picture picture = gray_picture(codes, size);
  for (const Run& run : measurement.runs) {
    const char* label = "";
    if (measurement.runs.size() <= most_labels) label = labels.at(static_cast<std::size_t>(run.kind));
    mark_stretches(run.slices, measurement.slices, label,
                   run.kind == Run::Kind::drop || run.kind == Run::Kind::doubtful, picture);
  }
  mark_stretches(measurement.slices.hidden, measurement.slices, "hidden", false, picture);
  return {.id = "boxes",
          .title = "The screen, straightened",
          .caption =
              "Each frame lights one box. A heavy outline marks a dropped frame, whose box is as black as the lines. "
              "A thin one marks the shutter's own gap or overlap, a frame that was only short, or what text hides.",
          .content = std::move(picture)};
}

std::vector<Figure> drop_figures(const LocatedPhoto& photo, std::optional<DropMeasurement> measurement, int rows,
                                 bool is_usable) {
  std::vector<Figure> figures;
  if (measurement) {
    // Marks on an unusable photo would be taken for findings.
    if (!is_usable) {
      measurement->runs.clear();
      measurement->slices.hidden.clear();
    }
    figures.push_back(boxes_figure(photo, *measurement));
  }
  figures.push_back(found_grid_figure(photo, {1, rows}, "grid"));
  figures.push_back(camera_settings_figure({&photo, 1}));
  return figures;
}

// Enough pixels for the thinnest lines and the narrowest boxes, on a screen that fills half the frame.
int working_side_for(const DropPattern& pattern) {
  constexpr double px_a_row = 120;
  constexpr double px_a_box = 20;
  constexpr double least_px = 900;  // To find the screen's edges.
  constexpr double most_px = 2400;  // To bound time and memory.
  const double needed_px = std::max(px_a_row * pattern.grid.rows, px_a_box / pattern.narrowest_box);
  return static_cast<int>(std::clamp(needed_px, least_px, most_px));
}

std::string framedrop_title(const FramedropOutcome& outcome) {
  if (!outcome.random_min_hz) return fmt::format("Frame drop at {} Hz", outcome.rate_hz);
  return fmt::format("Frame drop at random rates from {} to {} Hz", *outcome.random_min_hz, outcome.rate_hz);
}

Value zone_list(const std::optional<std::vector<int>>& zones) {
  if (!zones) return {};
  return Value::list(*zones);
}

}  // namespace

FramedropOutcome framedrop_outcome(const Path& photo, const FramedropOptions& options) {
  const DropPattern expected = DropPattern::of(options.rate_hz, options.random_min_hz);
  const LocatedPhoto located =
      locate_screen_in(read_photo(photo, {working_side_for(expected)}),
                       {expected.grid, ScreenPattern::rows_with_gaps, options.corners, options.aspect});
  std::optional<DropMeasurement> measurement;
  if (located.screen.view) measurement = measure_drops(located, expected);

  FramedropOutcome outcome{.rate_hz = options.rate_hz, .random_min_hz = options.random_min_hz, .grid = expected.grid};
  const std::vector<Check> of_the_photo = drop_photo_checks(located, measurement, expected);
  const bool is_usable = measurement && !any_invalid(of_the_photo);
  Check of_the_display = skipped_check("dropped-frames", "Table 2-3");
  if (is_usable) {
    if (!expected.is_random)
      outcome.dropped_zones = dropped_zones(measurement->runs, expected.grid, measurement->limits);
    outcome.hidden_zones = hidden_zones(measurement->slices, expected.grid);
    of_the_display = dropped_frames_check(*measurement, expected, outcome.dropped_zones.value_or(std::vector<int>{}));
  }

  PhotoFindings& findings = outcome.findings;
  findings.checks = {of_the_display};
  for (const Check& check : of_the_photo) findings.checks.push_back(check);
  findings.premises = drop_premises(located, of_the_photo);
  findings.photos = {record_of(located)};
  if (measurement && !measurement->gray.is_usable()) findings.recommended_iso = measurement->gray.better_iso();
  if (options.with_pictures)
    outcome.figures = drop_figures(located, std::move(measurement), expected.grid.rows, is_usable);
  return outcome;
}

Result framedrop_result(FramedropOutcome outcome) {
  Result result = photo_test_result("framedrop", framedrop_title(outcome), outcome.findings);
  result.figures = std::move(outcome.figures);
  result.fields = Value::Object{{"rate", outcome.rate_hz},
                                {"random", outcome.random_min_hz.has_value()},
                                {"min_rate", outcome.random_min_hz},
                                {"columns", outcome.grid.columns},
                                {"rows", outcome.grid.rows},
                                {"recommended_iso", outcome.findings.recommended_iso},
                                {"photos", Value::Array{recorded_facts(outcome.findings.photos.at(0))}},
                                {"dropped_zones", zone_list(outcome.dropped_zones)},
                                {"hidden_zones", zone_list(outcome.hidden_zones)}};
  return result;
}

Result judge_framedrop(const Path& photo, const FramedropOptions& options) {
  return framedrop_result(framedrop_outcome(photo, options));
}

}  // namespace screenproof
