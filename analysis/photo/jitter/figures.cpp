#include "analysis/photo/jitter/figures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/pictures.hpp"
#include "analysis/screen/opencv.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

Figure zone_grid_figure(const JitterMeasurement& measurement, int limit) {
  HeatMap map{.columns = measurement.layout.grid.columns};
  for (const std::optional<double>& delta : measurement.differences.deltas) {
    if (!delta) {
      map.cells.push_back({"hidden"});
      continue;
    }
    // Adding zero turns a negative zero into a plain one.
    map.cells.push_back(
        {fmt::format("{:+.1f}", round_to(*delta, 1) + 0.0), std::min(1.0, std::abs(*delta) / (2 * limit))});
  }
  for (const int zone : zones_at_limit(measurement.differences, limit)) map.cells[zone].flagged = true;
  return {.id = "zone-grid",
          .title = fmt::format("Photo B less photo A, in code values (* rounds to the limit of {} or more)", limit),
          .caption =
              "Each cell is one video frame's box, where it lies on the screen. Two cells may reach the limit, "
              "since the shutter opens and closes in one of each photo. Three fail.",
          .content = std::move(map),
          .in_terminal = true};
}

Figure durations_figure(const JitterMeasurement& measurement, const VideoRate& rate) {
  const double nominal_ms = rate.frame_duration().count();
  const double tolerance_ms = adaptive_sync_cts.jitter.tolerance.count();
  Plot plot{.x = {"Frame, in the order shown"},
            .y = {"Duration (ms)"},
            .band = Band{fmt::format("{:.2f} ± {} ms", nominal_ms, tolerance_ms), nominal_ms - tolerance_ms,
                         nominal_ms + tolerance_ms}};
  double furthest_ms = 2 * tolerance_ms;
  for (std::size_t photo = 0; photo < 2; ++photo) {
    Series series{.name = std::array{"Photo A", "Photo B"}.at(photo), .style = Series::Style::line_and_dots};
    for (std::size_t zone = 0; zone < measurement.durations[photo].size(); ++zone) {
      const std::optional<FrameDuration>& duration = measurement.durations[photo][zone];
      if (!duration) continue;
      series.points.push_back({static_cast<double>(zone), duration->value.count()});
      furthest_ms = std::max(furthest_ms, std::abs(duration->value.count() - nominal_ms));
    }
    plot.series.push_back(std::move(series));
  }
  plot.y.lowest = std::max(0.0, nominal_ms - 1.1 * furthest_ms);
  plot.y.highest = nominal_ms + 1.1 * furthest_ms;
  return {.id = "durations",
          .title = "How long each frame stayed on the screen",
          .caption =
              "A steady display keeps every frame in the shaded band. One or two points of each photo may leave "
              "it, where the shutter opened and closed.",
          .content = std::move(plot)};
}

Figure zones_table(const JitterMeasurement& measurement, int limit) {
  const int columns = measurement.layout.grid.columns;
  Table table{.columns = {"zone", "row", "column", "delta", "limit", "duration_a_ms", "uncertainty_a_ms",
                          "duration_b_ms", "uncertainty_b_ms"}};
  for (int zone = 0; zone < measurement.layout.grid.count(); ++zone) {
    const std::optional<double> delta = measurement.differences.deltas[zone];
    Value rounded_delta;
    if (delta) rounded_delta = round_to(*delta, 2);
    std::vector<Value> row{zone, zone / columns, zone % columns, rounded_delta, limit};
    for (const FrameDurations& durations : measurement.durations) {
      if (durations[zone]) {
        row.emplace_back(round_to(durations[zone]->value.count(), 3));
        row.emplace_back(round_to(durations[zone]->uncertainty.count(), 3));
      } else {
        row.resize(row.size() + 2);
      }
    }
    table.rows.push_back(std::move(row));
  }
  return {.id = "zones", .title = "Every zone", .content = std::move(table)};
}

std::vector<Figure> jitter_pictures(const JitterMeasurement& measurement, const ScreenView& view, int limit) {
  constexpr double mid_gray = 128;
  constexpr double limit_shows_as = 48;
  const PixelSize size = picture_size(view, canvas_size.width);
  const double half_gain = std::sqrt(measurement.differences.gain);
  const double amplification = limit_shows_as / limit;
  Plane plain(canvas_size);
  Plane amplified(canvas_size);
  const cv::Mat a = as_matrix(measurement.rectified[0]);
  const cv::Mat b = as_matrix(measurement.rectified[1]);
  cv::absdiff(a, b, as_matrix(plain));
  cv::addWeighted(b, amplification / half_gain, a, -amplification * half_gain, mid_gray, as_matrix(amplified));
  cv::blur(as_matrix(amplified), as_matrix(amplified), {5, 5});
  Picture marked = gray_picture(amplified, size);
  for (const int zone : zones_at_limit(measurement.differences, limit)) {
    marked.marks.push_back(area_mark(measurement.layout.grid.zone(zone), size,
                                     fmt::format("{:+.1f}", *measurement.differences.deltas[zone])));
  }
  return {{"photo-a", "Photo A, straightened",
           "A box lit for each frame adds up to the whole screen in one second. Even frames give an even gray.",
           gray_picture(measurement.rectified[0], size)},
          {"photo-b", "Photo B, straightened", "A second exposure, from the same position.",
           gray_picture(measurement.rectified[1], size)},
          {"difference", "Difference", "As an editor's Difference blend shows it: black where the photos agree.",
           gray_picture(plain, size)},
          {"difference-amplified", fmt::format("Difference, amplified {:.0f} times", amplification),
           "Mid gray where the photos agree, lighter where a frame lasted longer in B. Outlined boxes reach the limit.",
           std::move(marked)}};
}

}  // namespace screenproof
