#include "analysis/screen/outline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <vector>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr int rough_side_px = 300;  // Enough for an outline that is refined afterwards.
constexpr double infinity = std::numeric_limits<double>::infinity();

struct AxisSpan {
  double low = infinity;
  double high = -infinity;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  double size() const { return high - low + 1; }
  double gap_to(const AxisSpan& other) const { return std::max(other.low - high, low - other.high); }
  int ends_shared_with(const AxisSpan& other, double tolerance) const {
    int ends = 0;
    if (std::abs(low - other.low) <= tolerance) ++ends;
    if (std::abs(high - other.high) <= tolerance) ++ends;
    return ends;
  }
};

// A connected lit region. Its spans are in the axes of the screen.
struct LitPiece {
  std::vector<Point> rim;
  int area = 0;
  double light = 0;
  double centrality = 0;
  bool touches_border = false;
  AxisSpan across;
  AxisSpan down;

  // How likely it is to be the screen. One row in the middle beats a whole screen at the side.
  double screen_score() const { return centrality * centrality / area; }
};

std::vector<LitPiece> lit_pieces(const Plane& light, const Plane& centrality, double threshold) {
  cv::Mat labels;
  const int count = cv::connectedComponents(as_matrix(light) > threshold, labels, 8, CV_32S);
  std::vector<LitPiece> pieces(count);
  const int right = light.width() - 1;
  const int bottom = light.height() - 1;
  for (int y = 0; y <= bottom; ++y) {
    const int* row = labels.ptr<int>(y);
    for (int x = 0; x <= right; ++x) {
      if (row[x] == 0) continue;
      LitPiece& piece = pieces[row[x]];
      ++piece.area;
      piece.light += light(x, y);
      piece.centrality += centrality(x, y);
      const bool on_border = x == 0 || y == 0 || x == right || y == bottom;
      piece.touches_border = piece.touches_border || on_border;
      if (on_border || row[x - 1] == 0 || row[x + 1] == 0 || labels.at<int>(y - 1, x) == 0 ||
          labels.at<int>(y + 1, x) == 0) {
        piece.rim.push_back({1.0 * x, 1.0 * y});
      }
    }
  }
  // Smaller pieces are indicator lamps and noise.
  constexpr std::size_t least_piece_px = 4;
  constexpr std::size_t pieces_to_fill_image = 5000;
  const auto least_area = static_cast<int>(std::max(least_piece_px, light.pixels().size() / pieces_to_fill_image));
  std::erase_if(pieces, [&](const LitPiece& piece) { return piece.area < least_area; });
  for (LitPiece& piece : pieces) piece.light /= piece.area;
  return pieces;
}

// The unit vector along the screen's rows.
Point row_direction(const LitPiece& piece) {
  std::vector<cv::Point2f> points;
  for (const Point point : piece.rim) points.emplace_back(point.x, point.y);
  const double roll = std::remainder(cv::minAreaRect(points).angle, 90) * std::numbers::pi / 180;
  return {std::cos(roll), std::sin(roll)};
}

Point into_axes(Point point, Point direction) { return {dot(direction, point), cross(direction, point)}; }
Point out_of_axes(Point point, Point direction) { return into_axes(point, {direction.x, -direction.y}); }

// Rows of one screen share an end, lie close, and are about as bright. A lamp, a desk or another screen does not.
bool continues_downward(const LitPiece& member, const LitPiece& other, double screen_width) {
  // Two pieces thicker than any row, with only a bezel between them, are two screens.
  constexpr double thickest_row_in_widths = 0.3;
  constexpr double widest_bezel_in_thicknesses = 0.15;
  // Perspective moves the ends of rows, and changes their thickness, by this much.
  constexpr double end_tolerance_in_widths = 0.025;
  constexpr double thickness_tolerance = 0.3;
  constexpr double widest_gap_in_thicknesses = 1.6;  // One dark row and its two lines.
                                                     // Each limit also allows a pixel or two for the coarse image.

  const double thickness = std::min(member.down.size(), other.down.size());
  const double gap = member.down.gap_to(other.down);
  const bool is_stacked_screen =
      thickness > thickest_row_in_widths * screen_width && gap > 0 && gap < widest_bezel_in_thicknesses * thickness;
  const double tolerance = end_tolerance_in_widths * screen_width + 1.5;
  const bool lies_within =
      other.across.low > member.across.low - tolerance && other.across.high < member.across.high + tolerance;
  const bool as_thick = std::abs(member.down.size() - other.down.size()) < thickness_tolerance * thickness + 1;
  const bool lines_up = member.across.ends_shared_with(other.across, tolerance) > 0 || (lies_within && as_thick);
  return lines_up && gap < widest_gap_in_thicknesses * thickness + 2 && !is_stacked_screen;
}

// The boxes of one row, where dropped frames have cut it.
bool continues_sideways(const LitPiece& member, const LitPiece& other, double thickest_row) {
  // Their tops and bottoms agree within a part of the row, and within a slight slope over the distance between them.
  constexpr double tolerance_in_thicknesses = 0.25;
  constexpr double steepest_slope = 0.04;
  constexpr double widest_gap_in_thicknesses = 5;  // Several dropped frames in a row.

  const double thickness = member.down.size();
  const double gap = member.across.gap_to(other.across);
  const double tolerance =
      std::min(tolerance_in_thicknesses * thickness, steepest_slope * (thickness + gap + other.across.size())) + 1;
  return thickness < thickest_row && member.down.ends_shared_with(other.down, tolerance) == 2 &&
         gap < widest_gap_in_thicknesses * thickness;
}

// The most central piece, and those that belong to the same screen.
std::vector<const LitPiece*> screen_pieces(std::vector<LitPiece>& pieces, Point direction, double thickest_row) {
  constexpr double least_relative_light = 0.3;  // Vignetting takes less than this from a row.
  for (LitPiece& piece : pieces) {
    for (Point& point : piece.rim) {
      point = into_axes(point, direction);
      piece.across.include(point.x);
      piece.down.include(point.y);
    }
  }
  std::vector<const LitPiece*> members{&pieces.front()};
  std::vector<bool> taken(pieces.size());
  AxisSpan width = pieces.front().across;
  for (std::size_t next = 0; next < members.size(); ++next) {
    for (std::size_t i = 1; i < pieces.size(); ++i) {
      const LitPiece& member = *members[next];
      const LitPiece& other = pieces[i];
      if (taken[i] || other.touches_border || other.light < least_relative_light * pieces.front().light) continue;
      if (!continues_downward(member, other, width.size()) && !continues_sideways(member, other, thickest_row))
        continue;
      taken[i] = true;
      members.push_back(&other);
      width.include(other.across.low);
      width.include(other.across.high);
    }
  }
  return members;
}

struct OutlineSide {
  Point through;
  Point direction;
};

// The line that most of a side's outermost points follow and hardly any lie beyond, so that dark zones along the
// edge cannot pull it in. `outward` is a unit vector along an axis.
OutlineSide side_line(const std::vector<Point>& rim, Point outward) {
  constexpr int stations = 40;
  constexpr double penalty_for_beyond = 4;         // Against 1 for a point on the line.
  constexpr double steepest_slope = 0.35;          // Perspective tilts a side by less.
  constexpr std::size_t least_stations_apart = 3;  // Nearer points give no trustworthy slope.
  // A point is on the line within the coarse image's rounding, plus the bow that a lens gives a side.
  constexpr double rounding_px = 0.7;
  constexpr double bow_in_lengths = 0.004;
  AxisSpan along;
  AxisSpan depth;
  for (const Point point : rim) {
    along.include(cross(outward, point));
    depth.include(dot(outward, point));
  }
  std::vector<Point> outermost(stations, {0, -infinity});
  for (const Point point : rim) {
    const Point seen{cross(outward, point), dot(outward, point)};
    Point& best = outermost[static_cast<std::size_t>((seen.x - along.low) / along.size() * stations)];
    if (seen.y > best.y) best = seen;
  }
  std::erase_if(outermost, [](Point point) { return point.y == -infinity; });

  const double tolerance = rounding_px + bow_in_lengths * along.size();
  Point anchor{along.low, depth.high};
  double best_slope = 0;
  double best_score = -infinity;
  for (std::size_t i = 0; i < outermost.size(); ++i) {
    for (std::size_t j = i + least_stations_apart; j < outermost.size(); ++j) {
      const double slope = (outermost[j].y - outermost[i].y) / (outermost[j].x - outermost[i].x);
      if (!(std::abs(slope) < steepest_slope)) continue;
      double score = 0;
      for (const Point point : outermost) {
        const double beyond = (point.y - outermost[i].y - slope * (point.x - outermost[i].x)) / tolerance;
        if (beyond > 1) {
          score -= penalty_for_beyond;
        } else {
          score += std::max(0.0, 1 - beyond * beyond / 4);
        }
      }
      if (score <= best_score) continue;
      best_score = score;
      best_slope = slope;
      anchor = outermost[i];
    }
  }
  const Point tangent{-outward.y, outward.x};
  return {tangent * anchor.x + outward * anchor.y, tangent + outward * best_slope};
}

Point intersection(const OutlineSide& a, const OutlineSide& b) {
  return a.through + a.direction * (cross(b.through - a.through, b.direction) / cross(a.direction, b.direction));
}

double weighted_quantile(const Plane& values, const Plane& weights, double fraction) {
  constexpr std::size_t stride = 7;  // A sample is enough, and quicker to sort.
  std::vector<std::pair<float, float>> sorted;
  double total = 0;
  for (std::size_t i = 0; i < values.pixels().size(); i += stride) {
    sorted.emplace_back(values.pixels()[i], weights.pixels()[i]);
    total += weights.pixels()[i];
  }
  std::sort(sorted.begin(), sorted.end());
  double below = 0;
  for (const auto& [value, weight] : sorted) {
    below += weight;
    if (below >= fraction * total) return value;
  }
  return sorted.back().first;
}

}  // namespace

OutlineFinder::OutlineFinder(const Plane& light, ScreenPattern pattern)
    : pattern_(pattern),
      reduction_(std::clamp(std::max(light.width(), light.height()) / rough_side_px, 1,
                            std::min(light.width(), light.height()))),
      small_({light.width() / reduction_, light.height() / reduction_}),
      centrality_(small_.size()) {
  constexpr double central_spread = 0.14;     // The Gaussian sigma of the weight for the middle, in image sides.
  constexpr double lit_in_the_middle = 0.75;  // A quantile above the black lines and dark boxes.
  constexpr double lit_anywhere = 0.96;       // A quantile within a small screen, and below lamps.
  constexpr double dark_middle_part = 0.2;
  const cv::Mat small = as_matrix(small_);
  const cv::Rect whole_blocks(0, 0, small_.width() * reduction_, small_.height() * reduction_);
  cv::resize(as_matrix(light)(whole_blocks), small, small.size(), 0, 0, cv::INTER_AREA);
  const cv::Mat across = cv::getGaussianKernel(small_.width(), central_spread * small_.width(), CV_32F);
  const cv::Mat down = cv::getGaussianKernel(small_.height(), central_spread * small_.height(), CV_32F);
  for (int y = 0; y < small_.height(); ++y) {
    for (int x = 0; x < small_.width(); ++x) centrality_(x, y) = across.at<float>(x) * down.at<float>(y);
  }
  // Where the middle is dark, the screen is off to one side.
  const double in_the_middle = weighted_quantile(small_, centrality_, lit_in_the_middle);
  const double anywhere = weighted_quantile(small_, Plane(small_.size(), 1), lit_anywhere);
  screen_light_ = in_the_middle;
  if (in_the_middle < dark_middle_part * anywhere) screen_light_ = anywhere;
}

std::optional<Outline> OutlineFinder::find(double threshold) const {
  constexpr double least_part_of_image = 0.02;  // Anything smaller is a lamp, or too small to measure.
  constexpr std::size_t most_pieces = 600;      // With more, the threshold lies in noise.
  constexpr double thickest_cut_row = 0.15;     // Of the image's height. A thicker piece beside it is another screen.
  std::vector<LitPiece> pieces = lit_pieces(small_, centrality_, threshold);
  if (pieces.empty() || pieces.size() > most_pieces) return std::nullopt;
  std::stable_sort(pieces.begin(), pieces.end(),
                   [](const LitPiece& a, const LitPiece& b) { return a.screen_score() > b.screen_score(); });
  const Point direction = row_direction(pieces.front());

  Outline outline{.touches_border = pieces.front().touches_border};
  std::vector<Point> rim;
  double lit_area = 0;
  double thickest_row = small_.height();
  if (pattern_ == ScreenPattern::mostly_lit) thickest_row *= thickest_cut_row;
  for (const LitPiece* piece : screen_pieces(pieces, direction, thickest_row)) {
    rim.insert(rim.end(), piece->rim.begin(), piece->rim.end());
    lit_area += piece->area;
  }
  if (lit_area < least_part_of_image * static_cast<double>(small_.pixels().size())) return std::nullopt;

  const std::array<OutlineSide, 4> sides{side_line(rim, {-1, 0}), side_line(rim, {0, -1}), side_line(rim, {1, 0}),
                                         side_line(rim, {0, 1})};
  for (std::size_t i = 0; i < 4; ++i) {
    const Point corner = out_of_axes(intersection(sides[i], sides[(i + 1) % 4]), direction);
    outline.corners[i] = (corner + Point{0.5, 0.5}) * reduction_ - Point{0.5, 0.5};
  }
  const double area = cross(outline.corners[2] - outline.corners[0], outline.corners[3] - outline.corners[1]) / 2;
  if (!(area > 0)) return std::nullopt;
  outline.lit_part = lit_area * reduction_ * reduction_ / area;
  return outline;
}

}  // namespace screenproof
