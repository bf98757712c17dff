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

Figure boxes_figure(const LocatedPhoto& located, const DropMeasurement& measurement) {
  constexpr std::array<const char*, 5> labels{"dropped", "shutter", "dark", "doubtful", "doubled"};
  constexpr std::size_t most_labels = 12;
  const PixelSize size = picture_size(*located.screen.view, 900);
  Plane codes = rectify(located.codes, *located.screen.view, size);
  for (float& code : codes.pixels()) code *= static_cast<float>(measurement.code_scale);
  Picture picture = gray_picture(codes, size);
  for (const Run& run : measurement.runs) {
    const char* label = measurement.runs.size() <= most_labels ? labels.at(static_cast<std::size_t>(run.kind)) : "";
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

}  // namespace

Result judge_framedrop(const Path& photo, const FramedropOptions& options) {
  const DropPattern expected = DropPattern::of(options.rate_hz, options.random_min_hz);
  // Enough pixels for the thinnest lines and the narrowest boxes, on a screen that fills half the frame.
  const double needed_px = std::max(120.0 * expected.grid.rows, 20 / expected.narrowest_box);
  const LocatedPhoto located =
      locate_screen_in(read_photo(photo, {static_cast<int>(std::clamp(needed_px, 900.0, 2400.0))}),
                       ScreenHints{expected.grid, ScreenPattern::rows_with_gaps, options.corners, options.aspect});
  std::optional<DropMeasurement> measurement;
  if (located.screen.view) measurement = measure_drops(located, expected);

  Result result{.test = "framedrop", .simulated = located.photo.settings.simulated(), .inputs = {located.photo.file}};
  result.title = expected.is_random ? fmt::format("Frame drop at random rates from {} to {} Hz", *options.random_min_hz,
                                                  options.rate_hz)
                                    : fmt::format("Frame drop at {} Hz", options.rate_hz);
  result.checks = drop_photo_checks(located, measurement, expected);
  result.premises = drop_premises(located, result.checks);
  const bool usable = measurement && !any_invalid(result.checks);
  const std::vector<int> zones = usable && !expected.is_random
                                     ? dropped_zones(measurement->runs, expected.grid, measurement->limits)
                                     : std::vector<int>{};
  result.checks.insert(result.checks.begin(), usable ? dropped_frames_check(*measurement, expected, zones)
                                                     : skipped_check("dropped-frames", "Table 2-3"));
  result.fields =
      Value::Object{{"rate", options.rate_hz},
                    {"random", expected.is_random},
                    {"min_rate", options.random_min_hz},
                    {"columns", expected.grid.columns},
                    {"rows", expected.grid.rows},
                    {"recommended_iso",
                     measurement && !measurement->gray.is_usable() ? measurement->gray.better_iso() : std::nullopt},
                    {"photos", Value::Array{photo_facts(located)}},
                    {"dropped_zones", usable && !expected.is_random ? Value::list(zones) : Value()},
                    {"hidden_zones", usable ? Value::list(hidden_zones(measurement->slices, expected.grid)) : Value()}};
  if (options.with_pictures) {
    if (measurement && !usable) {
      measurement->runs.clear();
      measurement->slices.hidden.clear();
    }
    if (measurement) result.figures.push_back(boxes_figure(located, *measurement));
    result.figures.push_back(found_grid_figure(located, {1, expected.grid.rows}, "grid"));
    result.figures.push_back(camera_settings_figure({&located, 1}));
  }
  return result;
}

}  // namespace screenproof
