#include "analysis/photo/box_screen/black_lines.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {
namespace {

// Upright strips of the screen, one in each row of the result.
Plane upright_strips(const Plane& codes, const ScreenView& view) {
  constexpr int strips = 13;
  Plane straight({std::clamp(static_cast<int>(view.extent_px().y), 16, 800), strips});
  for (int strip = 0; strip < strips; ++strip) {
    const double x = (strip + 0.5) / strips;
    const Point aside = (view.image_from_screen({x + 0.15 / strips, 0.5}) - view.image_from_screen({x, 0.5}));
    for (int y = 0; y < straight.width(); ++y) {
      const Point at = view.image_from_screen({x, (y + 0.5) / straight.width()});
      straight(y, strip) = (sample(codes, at - aside) + sample(codes, at + aside)) / 2;
    }
  }
  return straight;
}

// Status text, and the glare about it.
Mask text_in(const Plane& strips) {
  constexpr double text_level = 1.3;  // Of the brighter boxes.
  constexpr std::size_t stride = 5;
  std::vector<double> values;
  for (std::size_t i = 0; i < strips.pixels().size(); i += stride) values.push_back(strips.pixels()[i]);
  const double text_code = text_level * quantile(values, 0.75);
  const int reach = strips.width() / 25;
  Mask text(strips.size());
  for (int strip = 0; strip < strips.height(); ++strip) {
    for (int y = 0; y < strips.width(); ++y) {
      if (strips(y, strip) > text_code)
        std::fill(text.row(strip) + std::max(0, y - reach), text.row(strip) + std::min(strips.width(), y + reach), 1);
    }
  }
  return text;
}

// Light from top to bottom. A quantile of several strips leaves out dark boxes and dust.
std::vector<double> vertical_profile(const Plane& codes, const ScreenView& view) {
  const Plane strips = upright_strips(codes, view);
  const Mask text = text_in(strips);
  // Where few strips are lit, the others are black from top to bottom and say nothing.
  std::vector<double> strip_codes;
  for (int strip = 0; strip < strips.height(); ++strip)
    strip_codes.push_back(median({strips.row(strip), strips.row(strip) + strips.width()}));
  const double least_code = 0.6 * quantile(strip_codes, 0.9);
  std::vector<double> profile;
  std::vector<double> values;
  for (int y = 0; y < strips.width(); ++y) {
    values.clear();
    for (const bool with_text : {false, true}) {
      if (!values.empty()) break;
      for (int strip = 0; strip < strips.height(); ++strip) {
        if (!(strip_codes[strip] < least_code) && (with_text || text(y, strip) == 0))
          values.push_back(strips(y, strip));
      }
    }
    profile.push_back(0);
    if (!values.empty()) profile.back() = light_of_code(quantile(values, 0.6));
  }
  // So that noise in a perfect black is no dip of its own.
  const double pedestal = 0.05 * quantile(profile, 0.6);
  for (double& light : profile) light += pedestal;
  return profile;
}

// In screen heights.
struct Dip {
  double centre = 0;
  double width = 0;       // At half its depth.
  double lost_light = 0;  // The width that it would have if it were black.
};

Dip measure_dip(const std::vector<double>& profile, std::size_t lowest, double shoulder) {
  const double half = (profile[lowest] + shoulder) / 2;
  std::size_t above = lowest;
  std::size_t below = lowest;
  while (profile[above] < half) --above;
  while (profile[below] < half) ++below;
  const double start = static_cast<double>(above) + (profile[above] - half) / (profile[above] - profile[above + 1]);
  const double end = static_cast<double>(below) - (profile[below] - half) / (profile[below] - profile[below - 1]);
  const auto height = static_cast<double>(profile.size());
  const double width = (end - start) / height;
  return {(start + end + 1) / (2 * height), width, width * (1 - profile[lowest] / shoulder)};
}

std::vector<Dip> find_dips(const std::vector<double>& profile) {
  constexpr double depth = 0.82;   // Lines reach this even where leakage is as bright as the boxes.
  std::vector<std::size_t> turns;  // Peaks and troughs, by turns.
  std::size_t extreme = 0;
  for (std::size_t i = 1; i < profile.size(); ++i) {
    const bool rising = turns.size() % 2 == 0;
    if ((rising && profile[i] > profile[extreme]) || (!rising && profile[i] < profile[extreme])) extreme = i;
    const bool has_fallen = profile[i] < depth * profile[extreme];
    const bool has_risen = depth * profile[i] > profile[extreme];
    if ((rising && has_fallen) || (!rising && has_risen)) {
      turns.push_back(extreme);
      extreme = i;
    }
  }
  turns.push_back(extreme);
  std::vector<Dip> dips;
  for (std::size_t i = 1; i + 1 < turns.size(); i += 2) {
    dips.push_back(measure_dip(profile, turns[i], std::min(profile[turns[i - 1]], profile[turns[i + 1]])));
  }
  return dips;
}

// Whether the view takes in the black lines against the bezel, or ends at the boxes.
bool holds_outer_lines(const std::vector<double>& profile, std::size_t rows) {
  const std::size_t row = profile.size() / rows;
  return profile[row / 20] < 0.6 * profile[row / 2];
}

// In screen heights. A low quantile, since a line that text hides doubles a spacing. A lone line parts two rows.
double rough_row_pitch(const std::vector<double>& profile, const std::vector<Dip>& dips) {
  std::vector<double> spacings;
  for (std::size_t i = 1; i < dips.size(); ++i) spacings.push_back(dips[i].centre - dips[i - 1].centre);
  if (!spacings.empty()) return quantile(spacings, 0.34);
  if (holds_outer_lines(profile, 2)) return 0.5;
  return 0.5 / (1 - black_line_reach);
}

ScreenView between(ScreenView view, double top, double bottom) {
  const double height = bottom - top;
  auto& h = view.homography;
  const double scale = 1 / (h[7] * top + 1);
  h = {h[0], h[1] * height, h[1] * top + h[2], h[3], h[4] * height, h[4] * top + h[5], h[6], h[7] * height};
  for (double& entry : h) entry *= scale;
  const double top_sag = std::lerp(view.top_sag, view.bottom_sag, top);
  view.bottom_sag = std::lerp(view.top_sag, view.bottom_sag, bottom) / height;
  view.top_sag = top_sag / height;
  return view;
}

std::optional<LinedRows> lined_rows_in(const std::vector<double>& profile, const ScreenView& view) {
  constexpr double widest_line = 0.44;        // In rows. Anything wider is a dark row.
  constexpr double least_lost_light = 0.035;  // In rows. Anything less is a seam.
  constexpr double most_lost_light = 0.36;    // A tone curve and sharpening deepen a line.
  constexpr double tolerance = 0.1;
  std::vector<Dip> dips = find_dips(profile);
  if (dips.empty()) return std::nullopt;
  // Local tone mapping brightens a row's rims, which leaves a shallow dip between them.
  std::vector<double> depths;
  for (const Dip& dip : dips) depths.push_back(dip.lost_light / dip.width);
  const double least_depth = 0.55 * quantile(depths, 0.75);
  std::erase_if(dips, [&](const Dip& dip) { return dip.lost_light < least_depth * dip.width; });
  const double rough_pitch = rough_row_pitch(profile, dips);
  std::erase_if(dips, [&](const Dip& dip) {
    return dip.width > widest_line * rough_pitch || dip.lost_light < least_lost_light * rough_pitch ||
           dip.lost_light > most_lost_light * rough_pitch;
  });
  if (dips.empty()) return std::nullopt;

  LeastSquares lattice(2);
  lattice.add(std::array{0.0, 1.0}, rough_pitch, 1e-6);
  std::vector<double> numbers{0};
  for (std::size_t i = 0; i < dips.size(); ++i) {
    if (i > 0) numbers.push_back(numbers.back() + std::round((dips[i].centre - dips[i - 1].centre) / rough_pitch));
    lattice.add(std::array{1.0, numbers[i]}, dips[i].centre);
  }
  const std::vector<double> fit = lattice.solve();
  const double origin = fit[0];
  const double pitch = fit[1];
  for (std::size_t i = 0; i < dips.size(); ++i) {
    if (std::abs(dips[i].centre - origin - pitch * numbers[i]) > tolerance * pitch) return std::nullopt;
  }
  const double first = std::round(-origin / pitch);
  const double last = std::round((1 - origin) / pitch);
  const double top = origin + first * pitch;
  const double bottom = origin + last * pitch;
  const bool meets_the_edges = std::abs(top) < 0.35 * pitch && std::abs(bottom - 1) < 0.35 * pitch;
  if (!meets_the_edges || 2.0 * static_cast<double>(dips.size()) < last - first - 1) return std::nullopt;
  return LinedRows{static_cast<int>(last - first), between(view, top, bottom)};
}

}  // namespace

std::optional<LinedRows> find_lined_rows(const Plane& codes, const ScreenView& view) {
  constexpr double ringing = 0.25;  // Of the boxes' light. Ripples in a black line stay below it.
  std::vector<double> profile = vertical_profile(codes, view);
  if (std::optional<LinedRows> rows = lined_rows_in(profile, view)) return rows;
  // Sharpening and JPEG ring inside a sharp line, and can split its dip in two.
  const double floor = ringing * quantile(profile, 0.6);
  for (double& light : profile) light = std::max(light, floor);
  return lined_rows_in(profile, view);
}

ScreenView single_row_view(const Plane& codes, const ScreenView& view) {
  const std::vector<double> profile = vertical_profile(codes, view);
  double line = 0;
  if (!holds_outer_lines(profile, 1)) line = black_line_reach / (1 - 2 * black_line_reach);
  return between(view, -line, 1 + line);
}

}  // namespace screenproof
