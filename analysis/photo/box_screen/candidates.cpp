#include "analysis/photo/box_screen/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/view_fit.hpp"

namespace screenproof {
namespace {

constexpr double no_outliers_px = 1e4;

// A straight edge as one particular side of the screen.
class SideLine {
 public:
  SideLine(const StraightEdge& edge, int side, const Plane& codes) : edge_(&edge), is_level_(is_level(side)) {
    constexpr double inside_px = 3;
    constexpr double lit_from = 0.75;  // Of the code inside the edge where it is seen.
    constexpr std::array<int, 4> inward_of_side{1, -1, -1, 1};
    const int inward = inward_of_side[side];
    sign_ = edge.sign * inward;
    std::vector<double> inside;
    std::vector<double> where_seen;
    for (std::size_t station = 0; station < edge.seen.size(); ++station) {
      inside.push_back(sample(
          codes, point(1.0 * StraightEdge::station_spacing_px * static_cast<double>(station), inward * inside_px)));
      if (edge.seen[station]) where_seen.push_back(inside.back());
    }
    if (where_seen.empty()) where_seen.push_back(0);
    code_ = quantile(where_seen, 0.65);
    brightest_code_ = quantile(where_seen, 0.9);
    for (std::size_t station = 0; station < edge.seen.size(); ++station) {
      seen_.push_back(seen_.back() + static_cast<int>(edge.seen[station]));
      bare_.push_back(bare_.back() + static_cast<int>(!edge.seen[station] && inside[station] > lit_from * code_));
    }
  }

  Point point(double along, double shift = 0) const {
    const double across = edge_->across(along) + shift;
    if (is_level_) return {along, across};
    return {across, along};
  }
  double along(Point at) const {
    if (is_level_) return at.x;
    return at.y;
  }
  int sign() const { return sign_; }
  double code() const { return code_; }
  double brightest_code() const { return brightest_code_; }

  // How much speaks for this side between two corners, in pixels. Nothing where it cannot be one.
  std::optional<double> merit(double from, double to) const {
    constexpr double least_seen = 0.12;  // Black boxes may hide the rest.
    constexpr double most_bare = 0.35;
    constexpr double past_the_corner = 0.1;  // An edge that runs on so far belongs to something larger.
    constexpr double unseen_cost = 0.3;      // For each pixel. Black boxes explain it.
    constexpr double bare_cost = 2;          // For each pixel. Only something in front of the screen explains it.
    const double size = to - from;
    const double seen = count(seen_, from, to);
    const double bare = count(bare_, from, to);
    if (seen < least_seen * size || bare > most_bare * size) return std::nullopt;
    const double goes_on = count(seen_, from - past_the_corner * size, to + past_the_corner * size) - seen;
    // Nearly every screen has a dark border, however thin.
    double worth = seen;
    if (sign_ < 0) worth /= 2;
    return worth - unseen_cost * (size - seen) - bare_cost * bare - goes_on;
  }

 private:
  static double count(const std::vector<int>& sums, double from, double to) {
    const auto at = [&](double along) {
      const double last = static_cast<double>(sums.size()) - 1;
      return sums[static_cast<std::size_t>(std::clamp(along / StraightEdge::station_spacing_px + 0.5, 0.0, last))];
    };
    return StraightEdge::station_spacing_px * (at(to) - at(from));
  }

  const StraightEdge* edge_;
  bool is_level_;
  int sign_ = 1;
  double code_ = 0;
  double brightest_code_ = 0;  // A second screen in line with this one may be most of the edge.
  // Running counts of the stations with an edge, and of those that are lit inside but have none.
  std::vector<int> seen_{0};
  std::vector<int> bare_{0};
};

Point crossing_of(const SideLine& level, const SideLine& upright, PixelSize size) {
  Point at{size.width / 2.0, size.height / 2.0};
  for (int i = 0; i < 4; ++i) {
    at = upright.point(std::clamp(level.point(std::clamp(at.x, 0.0, 1.0 * size.width)).y, 0.0, 1.0 * size.height));
  }
  return level.point(std::clamp(at.x, -1.0 * size.width, 2.0 * size.width));
}

struct Enclosure {
  std::array<const SideLine*, 4> sides{};
  Corners corners;
  double merit = 0;
};

// By falling merit. A glossy desk makes many long outlines, each with one more mirrored row, and shelves make many
// broken ones. So whole outlines in the middle of the photo have a list of their own.
struct Shortlists {
  std::vector<Enclosure> longest;
  std::vector<Enclosure> central;
};

void shortlist(const Enclosure& enclosure, std::vector<Enclosure>& list) {
  constexpr std::size_t most = 16;
  if (list.size() == most && enclosure.merit <= list.back().merit) return;
  const auto is_better = [&](const Enclosure& other) { return other.merit >= enclosure.merit; };
  list.insert(std::partition_point(list.begin(), list.end(), is_better), enclosure);
  if (list.size() > most) list.pop_back();
}

// An upright side that fits between a top and a bottom.
struct Post {
  const SideLine* line = nullptr;
  Point top;
  Point bottom;
  double merit = 0;
};

class EnclosureSearch {
 public:
  EnclosureSearch(const Overview& overview, EdgeKind kind)
      : size_(overview.codes.size()),
        middle_code_(overview.middle_code()),
        edges_{find_straight_edges(overview, EdgeDirection::level, kind),
               find_straight_edges(overview, EdgeDirection::upright, kind)} {
    for (int side = 0; side < 4; ++side) {
      for (const StraightEdge& edge : edges_[side % 2]) lines_[side].emplace_back(edge, side, overview.codes);
    }
    for (const SideLine& level : lines_[0]) {
      crossings_.emplace_back();
      for (const SideLine& upright : lines_[1]) crossings_.back().push_back(crossing_of(level, upright, size_));
    }
  }

  Shortlists best() const {
    Shortlists found;
    for (std::size_t top = 0; top < lines_[0].size(); ++top) {
      for (std::size_t bottom = 0; bottom < lines_[2].size(); ++bottom) {
        if (is_lit(lines_[0][top]) && is_lit(lines_[2][bottom]) && are_alike(lines_[0][top], lines_[2][bottom]))
          add_between(top, bottom, found);
      }
    }
    return found;
  }

 private:
  static constexpr double least_rise_level = 0.7;
  static constexpr double least_side = 0.1;  // Of the photo's shorter side.

  // Vignetting and a doubled column part them by less.
  static bool are_alike(const SideLine& a, const SideLine& b) {
    constexpr double least_ratio = 0.4;
    return a.brightest_code() > least_ratio * b.code() && b.brightest_code() > least_ratio * a.code();
  }

  double least_side_px() const { return least_side * std::min(size_.width, size_.height); }

  // A bezel's outer edge has only the bezel inside it.
  bool is_lit(const SideLine& line) const { return line.sign() > 0 || line.code() > least_rise_level * middle_code_; }

  std::vector<Post> posts(int side, std::size_t top, std::size_t bottom) const {
    std::vector<Post> found;
    for (std::size_t i = 0; i < lines_[side].size(); ++i) {
      const Point upper = crossings_[top][i];
      const Point lower = crossings_[bottom][i];
      if (lower.y - upper.y < least_side_px() || !is_lit(lines_[side][i]) ||
          !are_alike(lines_[side][i], lines_[0][top]))
        continue;
      if (const std::optional<double> merit = lines_[side][i].merit(upper.y, lower.y))
        found.push_back({&lines_[side][i], upper, lower, *merit});
    }
    return found;
  }

  void add_between(std::size_t top, std::size_t bottom, Shortlists& found) const {
    constexpr double usual_aim = 0.1;  // Of the photo's shorter side: how far off its middle a screen lies.
    const Point middle{size_.width / 2.0, size_.height / 2.0};
    const std::vector<Post> rights = posts(1, top, bottom);
    if (rights.empty()) return;
    for (const Post& left : posts(3, top, bottom)) {
      for (const Post& right : rights) {
        if (std::min(right.top.x - left.top.x, right.bottom.x - left.bottom.x) < least_side_px()) continue;
        const std::optional<double> upper = lines_[0][top].merit(left.top.x, right.top.x);
        if (!upper) continue;
        const std::optional<double> lower = lines_[2][bottom].merit(left.bottom.x, right.bottom.x);
        if (!lower) continue;
        Enclosure enclosure{{&lines_[0][top], right.line, &lines_[2][bottom], left.line},
                            {left.top, right.top, right.bottom, left.bottom},
                            *upper + *lower + left.merit + right.merit};
        shortlist(enclosure, found.longest);
        const double off =
            length((left.top + right.bottom) * 0.5 - middle) / (usual_aim * std::min(size_.width, size_.height));
        const double perimeter = 2 * (right.top.x - left.top.x + left.bottom.y - left.top.y);
        const double wholeness = std::clamp(enclosure.merit / perimeter, 0.0, 1.0);
        enclosure.merit *= wholeness * wholeness * wholeness / std::max(1.0, off);
        shortlist(enclosure, found.central);
      }
    }
  }

  PixelSize size_;
  double middle_code_;
  std::array<std::vector<StraightEdge>, 2> edges_;
  std::array<std::vector<SideLine>, 4> lines_;
  std::vector<std::vector<Point>> crossings_;  // Of each level edge with each upright one.
};

Candidate candidate_of(const Enclosure& enclosure, const Overview& overview, PixelSize photo) {
  constexpr int points_a_side = 5;
  Corners corners = enclosure.corners;
  for (Point& corner : corners) corner = overview.to_photo(corner);
  Candidate candidate{ScreenView::from_corners(corners, photo)};
  std::vector<EdgePoint> points;
  for (int side = 0; side < 4; ++side) {
    const SideLine& line = *enclosure.sides[side];
    candidate.signs[side] = line.sign();
    const Point tangent = corners[(side + 1) % 4] - corners[side];
    for (int i = 0; i < points_a_side; ++i) {
      const Point on_screen = on_side(side, (i + 0.5) / points_a_side);
      const double along = line.along(overview.from_photo(candidate.view.image_from_screen(on_screen)));
      points.push_back(
          {on_screen, overview.to_photo(line.point(along)), Point{tangent.y, -tangent.x} * (1 / length(tangent))});
    }
  }
  candidate.view = fit_view(candidate.view, points, no_outliers_px);
  return candidate;
}

}  // namespace

std::vector<Candidate> find_candidates(const Overview& overview, PixelSize photo, EdgeKind kind) {
  const EnclosureSearch search(overview, kind);
  const Shortlists lists = search.best();
  std::vector<std::array<const SideLine*, 4>> taken;
  std::vector<Candidate> candidates;
  for (std::size_t i = 0; i < lists.longest.size(); ++i) {
    for (const Enclosure& enclosure : {lists.longest[i], lists.central[i]}) {
      if (std::find(taken.begin(), taken.end(), enclosure.sides) != taken.end()) continue;
      taken.push_back(enclosure.sides);
      candidates.push_back(candidate_of(enclosure, overview, photo));
    }
  }
  return candidates;
}

Point on_side(int side, double along, double outside) {
  const std::array<Point, 4> points{
      {{along, -outside}, {1 + outside, along}, {1 - along, 1 + outside}, {-outside, 1 - along}}};
  return points[side];
}

ScreenView view_of_part(const ScreenView& view, const ScreenRect& part) {
  constexpr int points_a_side = 5;
  std::vector<EdgePoint> points;
  for (int side = 0; side < 4; ++side) {
    for (int i = 0; i < points_a_side; ++i) {
      const Point at = on_side(side, 1.0 * i / points_a_side);
      const Point in_image = view.image_from_screen({part.left + at.x * part.width(), part.top + at.y * part.height()});
      for (const Point axis : {Point{1, 0}, Point{0, 1}}) points.push_back({at, in_image, axis});
    }
  }
  return fit_view(view, points, no_outliers_px);
}

double corner_distance(const ScreenView& a, const ScreenView& b) {
  double distance_px = 0;
  for (std::size_t i = 0; i < 4; ++i) distance_px = std::max(distance_px, length(a.corners()[i] - b.corners()[i]));
  return distance_px / std::max(a.extent_px().x, a.extent_px().y);
}

bool encloses(const Corners& corners, Point point) {
  for (std::size_t i = 0; i < 4; ++i) {
    if (cross(corners[(i + 1) % 4] - corners[i], point - corners[i]) < 0) return false;
  }
  return true;
}

double area_px(const Corners& corners) { return cross(corners[2] - corners[0], corners[3] - corners[1]) / 2; }

}  // namespace screenproof
