#include "analysis/photo/jitter/lost_frames.hpp"

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"

namespace screenproof {
namespace {

// The darker and the brighter part of a zone's interior, whatever covers it.
struct ZoneLightRange {
  double low = 0;
  double high = 0;
};

ZoneLightRange light_range(const Canvas& canvas, const ScreenRect& interior) {
  constexpr int steps = 6;
  std::vector<double> codes;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      const Point at{interior.left + interior.width() * (column + 0.5) / steps,
                     interior.top + interior.height() * (row + 0.5) / steps};
      codes.push_back(sample(canvas.codes, {at.x * canvas_size.width, at.y * canvas_size.height}));
    }
  }
  return {light_of_code(quantile(codes, 0.15)), light_of_code(quantile(codes, 0.85))};
}

}  // namespace

std::vector<int> lost_zones(const Canvas& canvas, const ZoneLayout& layout) {
  // Of the doubled box before it. A black box is this dark even where stray light is half of an ordinary box's.
  constexpr double brightest_black = 0.27;
  // Twice the light, through the shoulder of a tone curve, against a box further in from the vignetting.
  constexpr double least_doubling = 1.35;
  const int count = layout.grid.count();
  std::vector<ZoneLightRange> lights;
  for (const ScreenRect& interior : layout.interiors()) lights.push_back(light_range(canvas, interior));
  const auto light_of = [&](int zone) { return lights[(zone + count) % count]; };

  std::vector<int> black;
  std::vector<int> after_a_doubled_box;
  int stretches = 0;
  bool borders_on_text = false;
  for (int shown = 0; shown < count; ++shown) {
    const double shown_light = light_of(shown).low;
    // Status text clips a box at the top left without its frame being long.
    const bool is_text = canvas.clipped_zones[shown] && light_of(shown + 1).high > shown_light / 8;
    int next = shown + 1;
    while (!is_text && next < shown + count && light_of(next).high < brightest_black * shown_light) ++next;
    if (next == shown + 1) continue;
    ++stretches;
    borders_on_text = borders_on_text || canvas.clipped_zones[shown] || canvas.clipped_zones[next % count];
    // The brighter of the two, since a shutter's gap has a part of a box at each end.
    const double ordinary = std::max(light_of(shown - 1).low, light_of(next).low);
    const bool is_doubled = shown_light > least_doubling * ordinary && ordinary > brightest_black * shown_light;
    for (int zone = shown + 1; zone < next; ++zone) black.push_back(zone % count);
    if (is_doubled) after_a_doubled_box.push_back((shown + 1) % count);
    shown = next - 1;
  }
  // A stretch that runs on past the last box is met twice if it begins with a half-lit one.
  std::sort(black.begin(), black.end());
  if (std::adjacent_find(black.begin(), black.end()) != black.end()) --stretches;
  black.erase(std::unique(black.begin(), black.end()), black.end());
  // Where every box that is shown is doubled, none stands out. A shutter leaves one stretch, which status text can
  // cut in two.
  int shutters_stretches = 1;
  if (borders_on_text) shutters_stretches = 2;
  std::vector<int> lost = after_a_doubled_box;
  if (stretches > shutters_stretches) lost = black;
  std::sort(lost.begin(), lost.end());
  return lost;
}

std::vector<int> clipped_boxes(const Canvas& canvas, const ZoneLayout& layout) {
  constexpr double least_evenness = 0.9;
  const int columns = layout.grid.columns;
  std::vector<int> boxes;
  for (int zone = 1; zone < layout.grid.count(); ++zone) {
    if (!canvas.clipped_zones[zone]) continue;
    const int column = zone % columns;
    const bool is_wider =
        (column > 0 && canvas.clipped_zones[zone - 1]) || (column + 1 < columns && canvas.clipped_zones[zone + 1]);
    const bool is_under_text = column == 0 && canvas.clipped_zones[0];
    const ZoneLightRange light = light_range(canvas, layout.interior(zone));
    if (!is_wider && !is_under_text && light.low > least_evenness * light.high) boxes.push_back(zone);
  }
  return boxes;
}

}  // namespace screenproof
