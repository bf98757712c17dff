#include "analysis/photo/box_screen/straight_edges.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <utility>

#include "analysis/core/least_squares.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

constexpr int spacing = StraightEdge::station_spacing_px;
constexpr double steepest_edge = 0.36;  // A camera that is rolled by 20 degrees.
constexpr double slope_doubt = 0.15;    // Of one edgel.

// A peak of the gradient across the edges' direction.
struct Edgel {
  float across = 0;
  float slope = 0;
  int weight = 0;
  bool is_taken = false;
};

// For each station, by rising position.
using Edgels = std::vector<std::vector<Edgel>>;

// The least step over two pixels that is not noise.
float least_edge_step(const Plane& codes) {
  constexpr double in_a_clean_photo = 3;  // Code values. A white bezel makes more.
  constexpr double in_any_photo = 12;
  constexpr double times_the_median = 3;  // Over three standard deviations, once three rows are averaged.
  constexpr int stride = 7;
  std::vector<double> steps{0};
  for (int y = 0; y < codes.height(); y += stride) {
    for (int x = 2; x < codes.width(); x += stride) steps.push_back(std::abs(codes(x, y) - codes(x - 2, y)));
  }
  return static_cast<float>(std::clamp(times_the_median * median(steps), in_a_clean_photo, in_any_photo));
}

// Whether the gradient at `x` keeps up to both sides of it.
bool lies_on_a_slope(const std::vector<float>& steps, int x) {
  constexpr int reach_px = 3;
  constexpr float least_part = 0.35F;  // An edge keeps less, up to a blur of 2 pixels.
  if (x < reach_px || x + reach_px >= std::ssize(steps)) return false;
  return std::min(steps[x - reach_px] / steps[x], steps[x + reach_px] / steps[x]) > least_part;
}

// Of edges that run down `codes`: first those that brighten to the right, then the others.
std::array<Edgels, 2> find_edgels(const Plane& codes, EdgeKind kind) {
  const float least_step_codes = least_edge_step(codes);
  constexpr float codes_a_vote = 3;
  constexpr int most_votes = 4;  // So that length counts for more than contrast.
  const int stations = codes.height() / spacing;
  std::array<Edgels, 2> edgels{Edgels(stations), Edgels(stations)};
  std::vector<float> steps(codes.width());
  for (int station = 1; station < stations; ++station) {
    const float* above = codes.row(station * spacing - 1);
    const float* row = codes.row(station * spacing);
    const float* below = codes.row(station * spacing + 1);
    for (int x = 1; x + 1 < codes.width(); ++x) {
      steps[x] = (above[x + 1] - above[x - 1] + 2 * (row[x + 1] - row[x - 1]) + below[x + 1] - below[x - 1]) / 4;
    }
    for (int x = 2; x + 2 < codes.width(); ++x) {
      const float size = std::abs(steps[x]);
      if (size < least_step_codes) continue;
      const float sign = std::copysign(1.0F, steps[x]);
      const float before = size - sign * steps[x - 1];
      const float after = size - sign * steps[x + 1];
      if (before <= 0 || after < 0) continue;
      if (kind == EdgeKind::sharp && lies_on_a_slope(steps, x)) continue;
      const float down = (below[x - 1] - above[x - 1] + 2 * (below[x] - above[x]) + below[x + 1] - above[x + 1]) / 4;
      if (std::abs(down) > size) continue;
      edgels[static_cast<std::size_t>(sign < 0)][station].push_back(
          {static_cast<float>(x) + (before - after) / (2 * (before + after)), -down / steps[x],
           std::min(most_votes, static_cast<int>(size / codes_a_vote))});
    }
  }
  return edgels;
}

// A Hough transform over slope and offset.
class LineVotes {
 public:
  struct Peak {
    int votes = 0;
    int cell = 0;
  };

  explicit LineVotes(PixelSize size)
      : middle_(size.height / 2.0), offsets_(size.width / offset_step_px + 1), votes_(std::size_t{slopes} * offsets_) {}

  void add(int station, const Edgel& edgel, int weight) {
    const int first = std::max(0, static_cast<int>((edgel.slope - slope_doubt + steepest_edge) / slope_step));
    const int last = std::min(slopes - 1, static_cast<int>((edgel.slope + slope_doubt + steepest_edge) / slope_step));
    const double along = station * spacing - middle_;
    double offset = (edgel.across - (first * slope_step - steepest_edge) * along) / offset_step_px;
    for (int slope = first; slope <= last; ++slope, offset -= slope_step * along / offset_step_px) {
      if (offset >= 0 && offset < offsets_) votes_[slope * offsets_ + static_cast<int>(offset)] += weight;
    }
  }

  // The strongest first.
  std::vector<Peak> peaks(int least_votes) const {
    std::vector<Peak> found;
    for (int cell = offsets_; cell < (slopes - 1) * offsets_; ++cell) {
      const int votes = votes_[cell];
      if (votes < least_votes) continue;
      if (votes >= std::max({votes_[cell - 1], votes_[cell + 1], votes_[cell - offsets_], votes_[cell + offsets_]}))
        found.push_back({votes, cell});
    }
    std::stable_sort(found.begin(), found.end(), [](Peak a, Peak b) { return a.votes > b.votes; });
    return found;
  }

  int votes_left(Peak peak) const { return votes_[peak.cell]; }

  StraightEdge line_of(Peak peak) const {
    const auto [slope, offset] = std::div(peak.cell, offsets_);
    return {.middle = middle_, .offset = (offset + 0.5) * offset_step_px, .slope = slope * slope_step - steepest_edge};
  }

 private:
  static constexpr int offset_step_px = 2;
  static constexpr int slopes = 91;
  static constexpr double slope_step = 2 * steepest_edge / (slopes - 1);
  double middle_;
  int offsets_;
  std::vector<int> votes_;
};

Edgel* edgel_near(std::vector<Edgel>& edgels, double across, double tolerance_px) {
  const auto found = std::partition_point(edgels.begin(), edgels.end(),
                                          [&](const Edgel& edgel) { return edgel.across < across - tolerance_px; });
  if (found == edgels.end() || found->across > across + tolerance_px) return nullptr;
  return &*found;
}

// Bends a line to the edgels near it, and says how many there were.
int bend_to_edgels(StraightEdge& edge, Edgels& edgels, double tolerance_px) {
  constexpr double bend_prior = 0.004;  // The weight of a straight line, against one edgel's.
  LeastSquares fit(3);
  fit.add(std::array{0.0, 0.0, 1.0}, -edge.bend * edge.middle * edge.middle, bend_prior);
  int count = 0;
  for (int station = 0; station < std::ssize(edgels); ++station) {
    const double expected = edge.across(station * spacing);
    const Edgel* edgel = edgel_near(edgels[station], expected, tolerance_px);
    if (edgel == nullptr) continue;
    const double along = station * spacing / edge.middle - 1;
    const double error = edgel->across - expected;
    // An edge that merely crosses this one must not bend it.
    const double turn = edgel->slope - edge.slope - 2 * edge.bend * along * edge.middle;
    fit.add(std::array{1.0, along, along * along}, error, edgel->weight * tukey_weight(turn / slope_doubt / 2));
    ++count;
  }
  const std::vector<double> change = fit.solve();
  edge.offset += change[0];
  edge.slope += change[1] / edge.middle;
  edge.bend += change[2] / (edge.middle * edge.middle);
  return count;
}

// Each round brings more of a curved edge within reach.
void follow_edgels(StraightEdge& edge, Edgels& edgels) {
  constexpr int most_rounds = 12;
  int reached = 0;
  for (int round = 0; round < most_rounds; ++round) {
    const int count = bend_to_edgels(edge, edgels, 1.8);
    if (count <= std::exchange(reached, count)) break;
  }
  bend_to_edgels(edge, edgels, 1);
}

void add_edges(Edgels& edgels, int sign, PixelSize size, std::vector<StraightEdge>& edges) {
  constexpr int least_votes = 28;  // Fourteen pixels of a strong edge.
  constexpr int most_edges = 44;   // The black lines of 1000 Hz, and some furniture.
  constexpr double tolerance_px = 1.5;
  LineVotes votes(size);
  for (int station = 0; station < std::ssize(edgels); ++station) {
    for (const Edgel& edgel : edgels[station]) votes.add(station, edgel, edgel.weight);
  }
  int count = 0;
  for (const LineVotes::Peak peak : votes.peaks(least_votes)) {
    if (votes.votes_left(peak) < std::max(least_votes, peak.votes / 4)) continue;
    StraightEdge edge = votes.line_of(peak);
    edge.sign = sign;
    follow_edgels(edge, edgels);
    edge.seen.resize(edgels.size());
    int new_votes = 0;
    for (int station = 0; station < std::ssize(edgels); ++station) {
      Edgel* edgel = edgel_near(edgels[station], edge.across(station * spacing), tolerance_px);
      edge.seen[station] = edgel != nullptr;
      if (edgel == nullptr || edgel->is_taken) continue;
      edgel->is_taken = true;
      new_votes += edgel->weight;
      votes.add(station, *edgel, -edgel->weight);
    }
    if (new_votes < least_votes) continue;
    edges.push_back(std::move(edge));
    if (++count == most_edges) return;
  }
}

std::vector<StraightEdge> upright_edges(const Plane& codes, EdgeKind kind) {
  std::array<Edgels, 2> edgels = find_edgels(codes, kind);
  std::vector<StraightEdge> edges;
  add_edges(edgels[0], 1, codes.size(), edges);
  add_edges(edgels[1], -1, codes.size(), edges);
  return edges;
}

}  // namespace

Overview Overview::of(const Plane& codes) {
  constexpr double longer_side_px = 520;
  const int reduction =
      std::clamp(static_cast<int>(std::lround(std::max(codes.width(), codes.height()) / longer_side_px)), 1,
                 std::min(codes.width(), codes.height()));
  Overview overview{Plane({codes.width() / reduction, codes.height() / reduction}), reduction};
  const cv::Mat small = as_matrix(overview.codes);
  const cv::Rect whole_blocks(0, 0, small.cols * reduction, small.rows * reduction);
  cv::resize(as_matrix(codes)(whole_blocks), small, small.size(), 0, 0, cv::INTER_AREA);
  return overview;
}

double Overview::middle_code() const {
  constexpr int places = 13;  // Each way.
  std::vector<double> values;
  for (int row = 0; row < places; ++row) {
    for (int column = 0; column < places; ++column) {
      values.push_back(
          sample(codes, {(0.3 + 0.4 * column / places) * codes.width(), (0.35 + 0.3 * row / places) * codes.height()}));
    }
  }
  return quantile(values, 0.7);
}

std::vector<StraightEdge> find_straight_edges(const Overview& overview, EdgeDirection direction, EdgeKind kind) {
  if (direction == EdgeDirection::upright) return upright_edges(overview.codes, kind);
  Plane turned({overview.codes.height(), overview.codes.width()});
  cv::transpose(as_matrix(overview.codes), as_matrix(turned));
  return upright_edges(turned, kind);
}

}  // namespace screenproof
