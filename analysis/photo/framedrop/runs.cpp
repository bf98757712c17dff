#include "analysis/photo/framedrop/runs.hpp"

#include <algorithm>
#include <cmath>

namespace screenproof {
namespace {

// Levels are in frames of light: 0 is as black as the lines, 1 an ordinary box, 2 one that stayed up for the next.
constexpr double dark_below = 0.5;
constexpr double bright_above = 1.5;
constexpr double blurred_dark_below = 0.7;   // A narrow dark box, which its bright neighbour's blur has lifted.
constexpr double doubt_about_black = 0.035;  // Noise and mura move a black box's level by this much.
constexpr double doubt_about_veil = 0.35;    // Glare can be this much stronger on a box than on its lines.
constexpr double nearly_brightened = 0.7;    // Of the least brightening.

// The black limit: what noise leaves of black, plus a share of what blur spills into a line and into a box. Blur that
// is not quite Gaussian, or a tone curve, leaves part of the lines' fill uncorrected. A box has two neighbours.
constexpr double black_without_blur = 0.06;
constexpr double uncorrected_line_fill = 0.25;
// The box before a drop gains the shortest frame at least. A tone curve's shoulder leaves this part of that.
constexpr double brightening_left = 0.55;
constexpr double lowest_brightening_limit = 0.13;  // Mura and noise brighten a box by less.
constexpr double highest_brightening_limit = 0.3;  // A box that clips shows little more.

// -1 for dark, 1 for bright, and 0 for ordinary.
int tone_of(const Slice& slice) {
  if (slice.level < dark_below) return -1;
  if (slice.level > bright_above) return 1;
  return 0;
}

// The slices in a ring, since the pattern repeats.
class Ring {
 public:
  explicit Ring(const std::vector<Slice>& slices) : slices_(slices) {}
  const Slice& operator[](std::ptrdiff_t index) const { return slices_[(index + 2 * size()) % size()]; }
  // Whether hidden slices lie between two that are near each other in the ring.
  bool hides_between(std::ptrdiff_t first, std::ptrdiff_t last, const Slices& all) const {
    const int count = all.rows * all.columns;
    const auto steps_to = [&](const Slice& slice) {
      return ((slice.row - (*this)[first].row) * all.columns + slice.column - (*this)[first].column + count) % count;
    };
    return std::any_of(all.hidden.begin(), all.hidden.end(),
                       [&](const Slice& slice) { return steps_to(slice) < steps_to((*this)[last]); });
  }
  std::ptrdiff_t size() const { return std::ssize(slices_); }

 private:
  const std::vector<Slice>& slices_;
};

bool lies_in_glare(const Run& run) {
  return std::all_of(run.slices.begin(), run.slices.end(), [](const Slice& slice) { return slice.in_glare; });
}

Run::Kind kind_of_dark(const Run& run, RunLimits limits) {
  const double brightening = (run.level_before - 1) / limits.least_brightening;
  if (run.darkest >= limits.blackest_lit) {
    if (lies_in_glare(run) && brightening >= 1) return Run::Kind::doubtful;
    const double doubt = std::max(doubt_about_black, doubt_about_veil * run.slices[run.slices.size() / 2].veil);
    if (run.darkest < limits.blackest_lit + doubt && brightening >= 1) return Run::Kind::doubtful;
    return Run::Kind::dark_frame;
  }
  if (run.follows_hidden) {
    // The shutter's gap is hardly ever just one box.
    const bool is_one_box = std::abs(std::ssize(run.slices) - slices_a_box) <= 1;
    if (is_one_box) return Run::Kind::doubtful;
    return Run::Kind::shutter_gap;
  }
  if (brightening >= 1) return Run::Kind::drop;
  if (brightening >= nearly_brightened) return Run::Kind::doubtful;
  return Run::Kind::shutter_gap;
}

// The shutter leaves one black stretch at most. Where there are more, the longest may be its, and the rest are drops.
void allow_one_gap(std::vector<Run>& runs, RunLimits limits) {
  std::vector<Run*> unproven;
  std::size_t black_runs = 0;
  for (Run& run : runs) {
    if (run.kind == Run::Kind::bright || run.darkest >= limits.blackest_lit) continue;
    ++black_runs;
    if (run.kind != Run::Kind::drop) unproven.push_back(&run);
  }
  if (black_runs < 2 || unproven.empty()) return;
  std::stable_sort(unproven.begin(), unproven.end(),
                   [](const Run* a, const Run* b) { return a->slices.size() > b->slices.size(); });
  for (Run* run : unproven) run->kind = Run::Kind::drop;
  const bool stands_out = unproven.size() == 1 || unproven[0]->slices.size() > unproven[1]->slices.size() + 1;
  if (stands_out) unproven[0]->kind = Run::Kind::shutter_gap;
}

}  // namespace

RunLimits run_limits(const Slices& slices, double shortest_over_longest) {
  return {black_without_blur + uncorrected_line_fill * slices.line_fill + 2 * slices.box_fill,
          std::clamp(brightening_left * shortest_over_longest, lowest_brightening_limit, highest_brightening_limit)};
}

std::vector<Run> find_runs(const Slices& slices, RunLimits limits) {
  const Ring ring(slices.visible);
  std::vector<Run> runs;
  for (std::ptrdiff_t first = 0; first < ring.size(); ++first) {
    const int tone = tone_of(ring[first]);
    if (tone == 0 || tone == tone_of(ring[first - 1])) continue;
    // The slice just before is half blurred away, or lifted by sharpening.
    Run run{.darkest = ring[first].level, .level_before = std::max(ring[first - 2].level, ring[first - 3].level)};
    std::ptrdiff_t end = first;
    for (; tone_of(ring[end]) == tone; ++end) {
      run.slices.push_back(ring[end]);
      run.darkest = std::min(run.darkest, ring[end].level);
    }
    if (tone > 0 && lies_in_glare(run)) continue;
    // Glare that lifts a box a little does not prove that it stayed up.
    run.follows_hidden =
        ring.hides_between(first - 3, first, slices) ||
        (ring[first - 2].in_glare && run.level_before > 1 + nearly_brightened * limits.least_brightening &&
         run.level_before < bright_above);
    run.leads_to_hidden = ring.hides_between(end - 1, end + 1, slices);
    if (run.follows_hidden) run.level_before = 1;
    // With the camera upside down, the box that stayed up comes after the black one.
    const Slice& after = ring[end + 1];
    if (tone < 0 && run.darkest < limits.blackest_lit && tone_of(after) > 0 && !after.in_glare &&
        !run.leads_to_hidden && !run.follows_hidden)
      run.level_before = std::max(run.level_before, after.level);
    const bool leads_a_dark_run =
        tone_of(ring[end]) < 0 || tone_of(ring[end + 1]) < 0 || ring[end + 1].level < blurred_dark_below;
    if (tone > 0 && leads_a_dark_run && !run.leads_to_hidden &&
        run.slices.size() < static_cast<std::size_t>(slices.columns))
      continue;
    run.kind = Run::Kind::bright;
    if (tone < 0) run.kind = kind_of_dark(run, limits);
    runs.push_back(std::move(run));
  }
  allow_one_gap(runs, limits);
  return runs;
}

std::vector<int> dropped_zones(const std::vector<Run>& runs, BoxGrid grid, RunLimits limits) {
  // A box clips, or is held down by a tone curve, long before it shows how many frames it stood in for.
  constexpr double surely_unclipped = 2.3;
  // A box that stood in for more frames than this would be brighter than that.
  constexpr std::size_t most_stood_in_for = 3;
  std::vector<int> zones;
  for (const Run& run : runs) {
    if (run.kind != Run::Kind::drop) continue;
    std::vector<int> black;
    for (const Slice& slice : run.slices) {
      if (slice.column % slices_a_box != slices_a_box / 2 || slice.level >= limits.blackest_lit) continue;
      black.push_back(slice.row * grid.columns + slice.column / slices_a_box);
    }
    // One dropped frame, and then the shutter's gap.
    const bool runs_into_the_gap = black.size() > most_stood_in_for &&
                                   run.level_before > 1 + limits.least_brightening &&
                                   run.level_before < surely_unclipped;
    if (runs_into_the_gap) black.resize(1);
    zones.insert(zones.end(), black.begin(), black.end());
  }
  std::sort(zones.begin(), zones.end());
  return zones;
}

}  // namespace screenproof
