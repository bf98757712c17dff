#include "capture/simulated/bench_room.hpp"

#include <algorithm>
#include <cmath>

#include "capture/simulated/dice.hpp"

namespace screenproof {
namespace {

constexpr int wall_cells = 600;
constexpr std::size_t most_things = 255;

// From 1 inside an edge to 0 outside it, over the width `softness`.
double inside_edge(double distance_out, double softness) { return std::clamp(0.5 - distance_out / softness, 0.0, 1.0); }

}  // namespace

RoomScenery::RoomScenery(const PhotoBench& bench)
    : room_(bench.room), half_height_(0.5 / bench.panel.aspect), reach_(1.2 * std::max(1.0, 3 * half_height_)) {
  if (room_.shelves > 0 || room_.clutter > 0) place_things(bench.seed + 3);
}

int RoomScenery::cell_of(double coordinate) const {
  return std::clamp(static_cast<int>((coordinate / reach_ + 1) / 2 * wall_cells), 0, wall_cells - 1);
}

void RoomScenery::place_thing(Point corner, Point size, const Thing& thing) {
  if (things_.size() == most_things) return;
  things_.push_back(thing);
  for (int y = cell_of(corner.y); y <= cell_of(corner.y + size.y); ++y) {
    std::fill(&thing_numbers_(cell_of(corner.x), y), &thing_numbers_(cell_of(corner.x + size.x), y) + 1,
              static_cast<std::uint8_t>(things_.size()));
  }
}

void RoomScenery::place_things(unsigned seed) {
  thing_numbers_ = Mask({wall_cells, wall_cells});
  Dice dice(seed);
  const auto any_thing = [&] {
    return Thing{room_.things_light * std::pow(dice.between(0.15, 1), 2),
                 {1 + dice.within(room_.things_colour), 1 + dice.within(room_.things_colour)}};
  };
  for (int i = 0; i < room_.clutter; ++i) {
    const Point corner{reach_ * dice.between(-0.85, 0.7), reach_ * dice.between(-0.6, 0.5)};
    const Point size{reach_ * dice.between(0.03, 0.3), reach_ * dice.between(0.02, 0.16)};
    place_thing(corner, size, any_thing());
  }
  for (int shelf = 0; shelf < room_.shelves; ++shelf) {
    const double board = reach_ * ((shelf + dice.between(0.3, 0.7)) / room_.shelves - 0.5);
    place_thing({-reach_, board}, {2 * reach_, 0.015 * reach_}, any_thing());
    for (double left = -reach_; left < reach_;) {
      const Point book{reach_ * dice.between(0.02, 0.09), reach_ * dice.between(0.4, 0.8) / room_.shelves};
      if (!dice.one_in(4)) place_thing({left, board - book.y}, book, any_thing());
      left += book.x;
    }
  }
}

RoomPoint RoomScenery::wall_at(Point place) const {
  RoomPoint wall{room_.wall_light * std::max(0.0, 1 + dot(room_.wall_slope, place)), room_.wall_tint};
  if (!things_.empty()) {
    const int number = thing_numbers_(cell_of(place.x), cell_of(place.y));
    if (number > 0) wall = {things_[number - 1].light, things_[number - 1].tint};
  }
  if (room_.bias_light > 0) {
    const Point past{std::max(0.0, std::abs(place.x) - 0.5), std::max(0.0, std::abs(place.y) - half_height_)};
    wall.light += room_.bias_light / (1 + dot(past, past) / (room_.bias_reach * room_.bias_reach));
  }
  const double on_desk = std::clamp((place.y - half_height_ - 0.06) / 0.08, 0.0, 1.0);
  wall.light += room_.desk_light * on_desk / (1 + 4 * place.x * place.x);
  return wall;
}

RoomPoint RoomScenery::keyboard_at(Point from_hinge) const {
  // Seen from low down: the rows are squeezed, and the nearer ones wider.
  const double across = from_hinge.x / (1 + 0.4 * from_hinge.y);
  const double column = across / 0.062;
  const double row = (from_hinge.y - 0.02) / 0.026;
  const bool on_key = std::abs(across) < 0.434 && row > 0 && row < 6 && column - std::floor(column) < 0.7 &&
                      row - std::floor(row) < 0.6;
  if (on_key) return {room_.keys_light};
  return {room_.deck_light};
}

RoomPoint RoomScenery::at(Point place) const {
  const double bezel = room_.bezel;
  const double foot = half_height_ + room_.chin;
  const Point from_lamp = place - Point{0.42, half_height_ + room_.chin / 2};
  if (room_.has_power_lamp && dot(from_lamp, from_lamp) < 0.004 * 0.004) return {4};
  if (std::abs(place.x) < 0.5 + bezel && place.y > -half_height_ - bezel && place.y < foot) return {room_.bezel_light};
  if (room_.has_second_screen && place.x > 0.5 + 3 * bezel && std::abs(place.y) < 0.8 * half_height_) return {1.2};
  if (room_.twin) {
    const TwinMonitor& twin = *room_.twin;
    const double past = std::max(std::abs(place.x - twin.side * (1 + 2 * bezel + twin.gap)) - 0.5,
                                 std::abs(place.y - twin.lower_by) - half_height_);
    if (past < 0) return {twin.light, twin.tint};
    if (past < bezel) return {room_.bezel_light};
  }
  const double below = place.y - foot;
  if (room_.deck_light > 0 && below > 0 && std::abs(place.x) < (0.5 + bezel) * (1 + 0.4 * below))
    return keyboard_at({place.x, below});
  RoomPoint point = wall_at(place);
  if (room_.desk_gloss > 0 && below > 0) {
    point.mirrors = {place.x, 2 * foot + room_.stand_height - place.y};
    // The desk's finish blurs what it mirrors.
    point.mirrored = room_.desk_gloss * inside_edge(std::abs(place.x) - 0.5, 0.008) *
                     inside_edge(std::abs(point.mirrors.y) - half_height_, 0.008);
  }
  return point;
}

double RoomScenery::reflection_at(Point on_screen) const {
  double light = 0;
  if (room_.reflection > 0) {
    light = room_.reflection * inside_edge(std::abs(on_screen.x - 0.7) - 0.13, 0.06) *
            inside_edge(std::abs(on_screen.y - 0.35) - 0.2, 0.06);
  }
  if (!room_.window) return light;
  const MirroredWindow& window = *room_.window;
  const Point from_centre{std::abs(on_screen.x - window.centre.x), std::abs(on_screen.y - window.centre.y)};
  const double outside = std::max({from_centre.x - window.size.x / 2, from_centre.y - window.size.y / 2,
                                   window.bars.x / 2 - from_centre.x, window.bars.y / 2 - from_centre.y});
  return light + window.light * inside_edge(outside, window.softness);
}

}  // namespace screenproof
