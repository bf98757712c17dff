#include "analysis/photo/box_screen/sides.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/screen/view_fit.hpp"

namespace screenproof {
namespace {

constexpr int stations_a_side = 48;
// Of the lit code. Status text is brighter than this, and blooms over the edge.
constexpr double bloom_level = 1.4;

// By a table, since pow() would take most of the search's time.
double quick_light(double code) {
  constexpr int highest_code = 1023;
  static const std::vector<double> table = [] {
    std::vector<double> lights;
    for (int i = 0; i <= highest_code + 1; ++i) lights.push_back(light_of_code(i));
    return lights;
  }();
  const double bounded = std::min(std::max(0.0, code), 1.0 * highest_code);
  const auto below = static_cast<int>(bounded);
  return table[below] + (bounded - below) * (table[below + 1] - table[below]);
}

// An edge in a profile that runs outward. Positions are in samples.
struct Slope {
  int inside = 0;
  int outside = 0;
  double middle = 0;
  double sigma = 0;
};

// How many samples a fall that is steepest between `steepest` and the next sample goes on for, in a `direction` of 1 or
// -1. It ends where it flattens out, or at the shoulder before a second edge, such as a light bezel's outer one.
int fall_length(const std::vector<double>& profile, int steepest, int direction) {
  // Both of the steepest fall. Less is the shading of the screen or the wall, and noise.
  constexpr double least_steepness = 0.02;
  constexpr double least_second_edge = 0.12;
  const auto fall_at = [&](int length) {
    return profile[steepest + direction * length] - profile[steepest + direction * length + 1];
  };
  const auto is_inside = [&](int at) { return at >= 0 && at + 1 < std::ssize(profile); };
  int length = 0;
  int shoulder = 0;
  while (is_inside(steepest + direction * (length + 1)) && fall_at(length + 1) > least_steepness * fall_at(0)) {
    ++length;
    if (fall_at(length) < fall_at(shoulder)) shoulder = length;
    const bool has_levelled = fall_at(shoulder) < fall_at(0) / 2;
    if (has_levelled && fall_at(length) > fall_at(shoulder) + least_second_edge * fall_at(0)) return shoulder;
  }
  return length;
}

// The steepest fall within `reach` of the middle, with the nearer of two like ones winning.
std::optional<Slope> steepest_fall(const std::vector<double>& profile, int reach) {
  constexpr double quartile_range_in_sigmas = 1.349;
  const int last = static_cast<int>(profile.size()) - 1;
  const int middle = last / 2;
  int found = 0;
  double best = 0;
  for (int i = middle - reach; i < middle + reach; ++i) {
    const double distance = (i + 0.5 - middle) / reach;
    const double fall = (profile[i] - profile[i + 1]) / (1 + 2 * distance * distance);
    if (fall <= best) continue;
    best = fall;
    found = i;
  }
  if (best == 0) return std::nullopt;
  Slope slope{found - fall_length(profile, found, -1), found + 1 + fall_length(profile, found, 1)};
  const auto crossing = [&](double part) {
    const double wanted = std::lerp(profile[slope.outside], profile[slope.inside], part);
    int i = slope.inside;
    while (i + 1 < slope.outside && profile[i + 1] > wanted) ++i;
    return i + (profile[i] - wanted) / (profile[i] - profile[i + 1]);
  };
  slope.middle = crossing(0.5);
  slope.sigma = (crossing(0.25) - crossing(0.75)) / quartile_range_in_sigmas;
  return slope;
}

struct Sounding {
  Station station;
  EdgePoint point;
  double sigma_px = 0;
  double light_step = 0;
};

// Whether two code values differ as they do across an edge.
bool makes_a_step(double inside, double outside) {
  constexpr double least_step = 0.035;  // Of the code inside. A white bezel differs by more, and noise by less.
  constexpr double least_step_codes = 3;
  return std::abs(inside - outside) >= std::max(least_step_codes, least_step * inside);
}

// Whether a profile steps against `sign` within `reach` samples of its middle, by far more than it slopes inside.
bool steps_against(const std::vector<double>& profile, int sign, int reach) {
  constexpr double least_step = 0.07;  // Of the code inside: twice an edge's, since no fit bears it out.
  const int middle = static_cast<int>(profile.size()) / 2;
  const double inside = profile[middle - reach];
  const double rise = sign * (profile[middle + reach] - inside);
  return rise > least_step * inside && rise > 2 * std::abs(inside - profile[0]);
}

std::vector<Sounding> sound_side(const Plane& codes, const Candidate& candidate, int side, double reach_px,
                                 double blur_px) {
  constexpr double least_level_before_a_rise = 0.88;
  const double half_px = reach_px + 3 * blur_px;
  const double step_px = std::max(0.7, half_px / 20);
  const int half = static_cast<int>(std::ceil(half_px / step_px));
  const int reach = std::clamp(static_cast<int>(std::lround(reach_px / step_px)), 1, half);
  const int within = std::max(0, half - static_cast<int>((2 + 2.5 * blur_px) / step_px));
  std::vector<double> profile(2 * half + 1);
  std::vector<double> light(profile.size());
  std::vector<Sounding> soundings;
  for (int station = 1; station <= stations_a_side; ++station) {
    const Point on_screen = on_side(side, station / (stations_a_side + 1.0));
    const Point expected = candidate.view.image_from_screen(on_screen);
    const Point tangent =
        candidate.view.image_from_screen(on_side(side, (station + 0.25) / (stations_a_side + 1))) - expected;
    const Point outward = Point{tangent.y, -tangent.x} * (1 / length(tangent));
    for (int i = 0; i <= 2 * half; ++i) {
      const Point at = expected + outward * ((i - half) * step_px);
      profile[i] = (sample(codes, at - tangent) + sample(codes, at) + sample(codes, at + tangent)) / 3;
      light[i] = candidate.signs[side] * quick_light(profile[i]);
    }
    const double further_in = sample(codes, expected - outward * (1.5 * half_px));
    const double brightest = std::max(further_in, *std::max_element(profile.begin(), profile.begin() + half));
    Sounding& sounding = soundings.emplace_back(Sounding{{profile[within], profile[within], brightest}});
    const bool is_reversed = steps_against(profile, candidate.signs[side], reach);
    sounding.station.has_reversed_edge = is_reversed;
    const std::optional<Slope> slope = steepest_fall(light, reach);
    if (!slope) continue;
    const double inside = profile[slope->inside];
    const double outside = profile[slope->outside];
    if (!makes_a_step(inside, outside)) continue;
    // A rise out of a dark bezel is the bezel's outer edge.
    if (outside > inside && inside < least_level_before_a_rise * profile[0]) continue;
    sounding = {{profile[within], outside, brightest, true, is_reversed},
                {on_screen, expected + outward * ((slope->middle - half) * step_px), outward},
                slope->sigma * step_px,
                light[slope->inside] - light[slope->outside]};
  }
  return soundings;
}

double usual_inside_code(const std::array<std::vector<Sounding>, 4>& soundings) {
  std::vector<double> codes;
  for (const std::vector<Sounding>& side : soundings) {
    for (const Sounding& sounding : side) codes.push_back(sounding.station.inside_code);
  }
  return quantile(codes, 0.72);
}

// A black box has a faint edge of its own, which a black line puts in another place than its lit neighbours'.
std::vector<Sounding> strong_edges(std::vector<Sounding> side, double lit_code) {
  constexpr double least_relative_step = 0.3;
  constexpr std::ptrdiff_t least_stations = 5;
  const auto blooms = [&](const Sounding& each) { return each.station.brightest_code > bloom_level * lit_code; };
  // A doubled column is as bright, but all along the side.
  if (std::count_if(side.begin(), side.end(), blooms) < stations_a_side - least_stations) std::erase_if(side, blooms);
  std::vector<double> steps;
  for (const Sounding& sounding : side) steps.push_back(sounding.light_step);
  const double least_step = least_relative_step * quantile(steps, 0.8);
  std::erase_if(side, [&](const Sounding& each) { return !each.station.has_edge || each.light_step < least_step; });
  return side;
}

// Holds each black side where it was told to be, moved as far as the side across from it has.
std::vector<EdgePoint> with_anchors(std::vector<EdgePoint> points, const Candidate& told, const ScreenView& fitted) {
  for (int side = 0; side < 4; ++side) {
    if (told.signs[side] != 0) continue;
    const Point across = on_side(opposite_side(side), 0.5);
    const Point shift = fitted.image_from_screen(across) - told.view.image_from_screen(across);
    const Point outward = told.view.image_from_screen(on_side(side, 0.5)) - told.view.image_from_screen(across);
    for (const double along : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      const Point on_screen = on_side(side, along);
      points.push_back({on_screen, told.view.image_from_screen(on_screen) + shift, outward * (1 / length(outward))});
    }
  }
  return points;
}

bool could_be_seen(const ScreenView& view) {
  constexpr double most_distortion = 0.35;
  constexpr double most_sag = 0.3;
  return std::abs(view.distortion) < most_distortion && std::abs(view.top_sag) < most_sag &&
         std::abs(view.bottom_sag) < most_sag && area_px(view.corners()) > 0;
}

}  // namespace

std::optional<FittedSides> fit_sides(const Plane& codes, const Candidate& candidate, double reach_px) {
  constexpr int most_passes = 4;
  constexpr double edge_tolerance = 0.004;  // Of the screen's size: what the view's model of lens and curve misses.
  if (!could_be_seen(candidate.view)) return std::nullopt;
  const double size_px = (candidate.view.extent_px().x + candidate.view.extent_px().y) / 2;
  Candidate fitted = candidate;
  std::array<std::vector<Sounding>, 4> soundings;
  std::vector<EdgePoint> points;
  std::array<double, 4> side_blur_px{};
  double blur_px = size_px / 250;
  for (int pass = 1; pass <= most_passes; ++pass) {
    std::vector<double> sigmas;
    points.clear();
    for (int side = 0; side < 4; ++side) soundings[side] = sound_side(codes, fitted, side, reach_px, blur_px);
    const double lit_code = usual_inside_code(soundings);
    for (int side = 0; side < 4; ++side) {
      const std::ptrdiff_t first = std::ssize(sigmas);
      for (const Sounding& sounding : strong_edges(soundings[side], lit_code)) {
        points.push_back(sounding.point);
        sigmas.push_back(sounding.sigma_px);
      }
      side_blur_px[side] = 0;
      if (first < std::ssize(sigmas)) side_blur_px[side] = median({sigmas.begin() + first, sigmas.end()});
    }
    if (points.empty()) return std::nullopt;
    const double assumed_blur_px = std::exchange(blur_px, median(sigmas));
    fitted.view = fit_view(fitted.view, with_anchors(points, candidate, fitted.view), 1.5 * reach_px + blur_px);
    fitted.view =
        fit_view(fitted.view, with_anchors(points, candidate, fitted.view), std::max(1.5, (reach_px + blur_px) / 3));
    if (!could_be_seen(fitted.view)) return std::nullopt;
    const double searched_px = std::exchange(reach_px, std::max(reach_px / 2.5, 3 + blur_px));
    if (pass > 1 && blur_px < 1.15 * assumed_blur_px && searched_px < 1.5 * reach_px) break;
  }

  FittedSides sides{.view = fitted.view, .blur_px = blur_px, .side_blur_px = side_blur_px};
  const double tolerance_px = 1.5 + edge_tolerance * size_px + 0.5 * blur_px;
  for (int side = 0; side < 4; ++side) {
    for (Sounding& sounding : soundings[side]) {
      if (std::abs(edge_error_px(sides.view, sounding.point)) > tolerance_px) sounding.station.has_edge = false;
      sides.stations[side].push_back(sounding.station);
    }
  }
  std::vector<double> errors;
  for (const EdgePoint& point : points) {
    if (const double error = edge_error_px(sides.view, point); std::abs(error) < tolerance_px) errors.push_back(error);
  }
  if (errors.empty()) return std::nullopt;
  sides.edge_error_px = root_mean_square(errors);
  return sides;
}

SideSupport side_support(std::span<const Station> stations, double lit_code) {
  // Between these lie both a vignetted corner and a black box that leaks.
  constexpr double perhaps_lit = 0.45;
  constexpr double surely_lit = 0.7;
  constexpr double perhaps_text = 1.27;  // Where the boxes are bright, text clips little above them.
  const double share = 1.0 / static_cast<double>(stations.size());
  SideSupport support;
  std::vector<double> falls;
  for (const Station& station : stations) {
    const double level = station.inside_code / lit_code;
    if (station.has_edge) support.edge += share;
    if (!station.has_edge && level > surely_lit && station.brightest_code < perhaps_text * lit_code) {
      support.bare += share;
      if (station.has_reversed_edge) support.excused += share;
    }
    if (!station.has_edge || level < perhaps_lit) continue;
    support.lit_edge += share;
    falls.push_back(1 - station.outside_code / station.inside_code);
  }
  if (!falls.empty()) support.contrast = median(falls);
  return support;
}

std::optional<ParallelStep> nearest_parallel_step(const Plane& codes, const ScreenView& view, double blur_px,
                                                  const StepSearch& search) {
  constexpr int places = 23;
  constexpr int span = 3;  // Samples across one step.
  const double size_px = size_across_px(view, search.side);
  const double stride = std::max(1.0, blur_px) / size_px;
  const double start = search.from + 0.5 * blur_px / size_px;
  const double halo = halo_px(blur_px) / size_px;
  const int count = static_cast<int>((std::abs(search.reach) - start) / stride) + 2 * span;
  std::vector<std::array<double, places>> lines;
  for (int i = 0; i < count; ++i) {
    lines.emplace_back();
    for (int place = 0; place < places; ++place) {
      const double outside = std::copysign(start + i * stride, search.reach);
      lines.back()[place] =
          sample(codes, view.image_from_screen(on_side(search.side, (place + 0.5) / places, outside)));
    }
  }
  // The rise that most of the side shows, from one line to that a step further on.
  std::vector<double> rises;
  for (int i = 0; i + span < count; ++i) {
    std::array<double, places> each{};
    for (int place = 0; place < places; ++place) each[place] = lines[i + span][place] - lines[i][place];
    std::sort(each.begin(), each.end());
    const auto most = static_cast<std::size_t>(search.least_part * places);
    rises.push_back(std::max(0.0, each[places - 1 - most]) + std::min(0.0, each[most]));
  }
  for (int i = 1; i + span < std::ssize(rises); ++i) {
    const double sign = std::copysign(1.0, rises[i]);
    if (sign * rises[i] < std::max(sign * rises[i - 1], sign * rises[i + 1])) continue;
    const double slope = std::max(0.0, std::min(sign * rises[i + span], sign * rises[std::max(0, i - span)]));
    const double distance = start + (i + span / 2.0) * stride;
    if (distance < halo && sign * search.reach > 0) continue;
    if (sign * rises[i] - slope >= search.least_codes && sign * rises[i] > 2 * slope)
      return ParallelStep{distance, rises[i]};
  }
  return std::nullopt;
}

}  // namespace screenproof
