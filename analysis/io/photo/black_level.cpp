#include "analysis/io/photo/black_level.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// Parts of the range. The usual gray, code 160, is at 0.36 of it.
constexpr double black_drift_part = 0.0005;      // A true black level wanders this much with heat and ISO.
constexpr double harmless_black_part = 0.003;    // Changes a step by under 1%.
constexpr double worst_correction_part = 0.005;  // A correction that may be further off is not made.
constexpr double gross_black_part = 0.02;        // Changes a step by over 5%.
constexpr double least_lit_part = 0.02;          // How far above the floor something must be to count as lit.
constexpr double highest_black_part = 0.25;      // Twice the highest level that cameras use, Canon's.

// Of the floor's light, how much a tint towards green or magenta may put into the estimate from colour.
constexpr double room_tint_part = 0.3;
// The estimates from colour and from noise agree if one is this much of the other.
constexpr double agreeing_ratio = 0.7;
// How far red and blue fall short of green in gray light. Colour sensors have 0.3 to 0.6.
constexpr double least_green_excess = 0.15;
// Of the floor. Neither tungsten nor blue sky puts the estimate from colour above 0.4 of it.
constexpr double purple_floor_part = 0.6;

using Levels = std::array<double, 3>;

struct Shade {
  Levels level{};
  Levels variance{};

  int weakest() const { return static_cast<int>(std::ranges::min_element(level) - level.begin()); }
  double lowest() const { return level[weakest()]; }
};

// A mean without the patches that hold an edge. A median would be biased, and by more in red than in green.
double usual_variance(std::vector<double> variances) {
  constexpr double edge_factor = 3;  // Of the median variance: more than noise gives a patch by chance.
  const double most = edge_factor * median(variances);
  std::erase_if(variances, [&](double variance) { return variance > most; });
  return mean(variances);
}

// The patches that are all sensor data, from the darkest up.
class RankedPatches {
 public:
  explicit RankedPatches(const Image<SensorPatch>& picture) {
    for (const SensorPatch& patch : picture.pixels()) {
      if (!patch.has_constant_line) patches_.push_back(&patch);
    }
    std::ranges::stable_sort(
        patches_, {}, [](const SensorPatch* patch) { return patch->level[0] + patch->level[1] + patch->level[2]; });
  }

  bool are_enough() const { return patches_.size() >= 100; }

  // What is typical between two quantiles.
  Shade shade(double from, double to) const {
    const auto index = [&](double part) { return static_cast<std::size_t>(part * static_cast<double>(count())); };
    Shade shade;
    for (int channel = 0; channel < 3; ++channel) {
      std::vector<double> levels;
      std::vector<double> variances;
      for (std::size_t i = index(from); i < std::min(index(to), count()); ++i) {
        levels.push_back(patches_[i]->level[channel]);
        variances.push_back(patches_[i]->variance[channel]);
      }
      shade.level[channel] = median(std::move(levels));
      shade.variance[channel] = usual_variance(std::move(variances));
    }
    return shade;
  }

  // The very darkest are left out, as dust and defects.
  Shade floor() const { return shade(0.005, 0.03); }
  Shade lit() const { return shade(0.9, 0.98); }

 private:
  std::size_t count() const { return patches_.size(); }

  std::vector<const SensorPatch*> patches_;
};

// The level at which the noise would vanish. Read noise counts as light here, so it errs a little low. Nothing if the
// noise does not rise with the light.
std::optional<double> black_by_noise(const RankedPatches& patches, const Shade& floor) {
  constexpr int shades = 10;
  constexpr double least_rise = 1.5;  // Far more than a variance's own error.
  const double floor_variance = floor.variance[floor.weakest()];
  std::optional<double> variance_per_count;
  for (int i = 0; i < shades; ++i) {
    const Shade shade = patches.shade(1.0 * i / shades, (i + 1.0) / shades);
    for (int channel = 0; channel < 3; ++channel) {
      const double rise = shade.level[channel] - floor.lowest();
      if (rise <= 0 || shade.variance[channel] <= least_rise * floor_variance) continue;
      // Texture only ever adds variance, so the least slope is the truest.
      const double slope = (shade.variance[channel] - floor_variance) / rise;
      variance_per_count = std::min(slope, variance_per_count.value_or(slope));
    }
  }
  if (!variance_per_count) return std::nullopt;
  return floor.lowest() - floor_variance / *variance_per_count;
}

double green_excess(const Levels& level) { return level[1] - (level[0] + level[2]) / 2; }

// How much of the light that lies above the floor is green's excess.
double lit_green_excess(const Shade& floor, const Shade& lit) {
  return (green_excess(lit.level) - green_excess(floor.level)) / (lit.level[1] - floor.level[1]);
}

// No lamp is that one purple which the sensor reads as equal in all three colours.
bool is_colourless(const Shade& floor, const Shade& lit) {
  constexpr double most_spread = 0.03;  // Relative, between the highest and the lowest colour.
  return std::ranges::max(floor.level) <= (1 + most_spread) * floor.lowest() &&
         lit_green_excess(floor, lit) >= least_green_excess;
}

// The level that would leave the floor neither green nor magenta. Nothing for a sensor that shows no colour.
std::optional<double> black_by_colour(const Shade& floor, const Shade& lit, const std::array<float, 3>& balance) {
  double excess = green_excess({1.0 / balance[0], 1, 1.0 / balance[2]});
  // With no white balance to go by, the lit part is taken for gray.
  if (excess < least_green_excess) excess = lit_green_excess(floor, lit);
  if (excess < least_green_excess) return std::nullopt;
  return std::min(floor.level[1] - green_excess(floor.level) / excess, floor.lowest());
}

// Whether parts of the picture are constant at black, other than a decoder's bars along some of its edges.
bool floor_is_cut_off(const Image<SensorPatch>& picture, double range) {
  constexpr double least_share = 0.02;  // Of the patches. Fewer may be constant by chance.
  const auto is_blank = [&](int x, int y) {
    return picture(x, y).is_constant && picture(x, y).level[1] < black_drift_part * range;
  };
  std::vector<int> in_row(picture.height());
  std::vector<int> in_column(picture.width());
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      if (!is_blank(x, y)) continue;
      ++in_row[y];
      ++in_column[x];
    }
  }
  const auto is_bar_row = [&](int y) { return in_row[y] == picture.width(); };
  const auto is_bar_column = [&](int x) { return in_column[x] == picture.height(); };
  if (is_bar_row(0) && is_bar_row(picture.height() - 1) && is_bar_column(0) && is_bar_column(picture.width() - 1)) {
    return true;
  }
  int blanks = 0;
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) {
      if (is_blank(x, y) && !is_bar_row(y) && !is_bar_column(x)) ++blanks;
    }
  }
  return blanks >= least_share * picture.width() * picture.height();
}

// With the floor gone, only the noise of what is left tells how much went with it: too roughly to put it back.
BlackFinding judge_cut_off_floor(const RankedPatches& patches, double range) {
  constexpr double extrapolation_error_part = 0.1;  // Of the level from which the noise is followed down.
  constexpr double darkest_share = 0.15;            // Of the patches.
  const Shade darkest = patches.shade(0, darkest_share);
  const double error = std::min(0.0, black_by_noise(patches, darkest).value_or(0));
  const double unsure = extrapolation_error_part * std::max(0.0, darkest.lowest());
  if (-error > std::max(harmless_black_part * range, unsure)) return {BlackLevel::too_high, error, -error};
  return {BlackLevel::stated, 0, -error};
}

BlackFinding correction_to(double error, const Shade& floor, double range) {
  const double doubt = room_tint_part * std::max(0.0, floor.level[1] - error);
  if (doubt <= worst_correction_part * range) return {BlackLevel::corrected_from_picture, error, doubt};
  if (error > 0) return {BlackLevel::too_low, error, error};
  return {BlackLevel::too_high, error, -error};
}

// Where nothing calls for a correction.
BlackFinding stated_black_stands(const Shade& floor, double doubt, double range) {
  doubt = std::max({0.0, doubt, -floor.lowest()});
  if (std::abs(floor.level[1]) <= harmless_black_part * range) return {BlackLevel::confirmed_by_picture, 0, doubt};
  return {BlackLevel::stated, 0, doubt};
}

BlackFinding judge_floor(const RankedPatches& patches, const std::array<float, 3>& balance, double range) {
  const Shade floor = patches.floor();
  const Shade lit = patches.lit();
  const double harmless = harmless_black_part * range;
  if (lit.level[1] - floor.level[1] < least_lit_part * range) return {};
  const std::optional<double> by_colour = black_by_colour(floor, lit, balance);
  // No light is less than none, so this needs no second witness.
  if (floor.lowest() < -harmless) return correction_to(by_colour.value_or(floor.lowest()), floor, range);
  if (floor.lowest() > highest_black_part * range) return {};

  const double by_noise = black_by_noise(patches, floor).value_or(0);
  if (!by_colour) {
    if (by_noise < agreeing_ratio * floor.lowest()) return stated_black_stands(floor, 0, range);
    return stated_black_stands(floor, by_noise, range);
  }
  const auto [lower, higher] = std::minmax(*by_colour, by_noise);
  if (higher < 0) {
    // Read noise and a greenish lamp both look like too high a level, so that takes more to show.
    const bool is_clear = higher < -gross_black_part * range && higher <= agreeing_ratio * lower;
    if (is_clear) return correction_to(*by_colour, floor, range);
    return stated_black_stands(floor, -higher - harmless, range);
  }

  const bool noise_agrees = by_noise > harmless && by_noise + harmless >= agreeing_ratio * *by_colour;
  if (*by_colour > harmless && (noise_agrees || is_colourless(floor, lit))) {
    return correction_to(*by_colour, floor, range);
  }
  // Strong read noise hides a pedestal from the noise, so a purple floor is suspect by itself.
  double suspected = lower;
  if (*by_colour > purple_floor_part * floor.level[1]) suspected = *by_colour;
  if (suspected > gross_black_part * range) return {BlackLevel::too_low, suspected, suspected};
  return stated_black_stands(floor, suspected, range);
}

std::optional<double> masked_level(const std::vector<SensorPatch>& margin, double range) {
  constexpr double most_unevenness = 0.03;  // Of the level. Light differs by far more between the colours.
  std::vector<double> levels;
  for (const SensorPatch& patch : margin) {
    if (patch.is_constant) return std::nullopt;
    levels.insert(levels.end(), patch.level.begin(), patch.level.end());
  }
  if (levels.empty()) return std::nullopt;
  const double level = median(levels);
  const double unevenness = quantile(levels, 0.95) - quantile(levels, 0.05);
  if (unevenness > std::max(black_drift_part * range, most_unevenness * std::abs(level))) return std::nullopt;
  if (level > highest_black_part * range) return std::nullopt;
  return level;
}

}  // namespace

BlackFinding black_from_picture(const Image<SensorPatch>& picture, const std::array<float, 3>& white_balance,
                                double range_counts) {
  const RankedPatches patches(picture);
  if (!patches.are_enough()) return {};
  if (floor_is_cut_off(picture, range_counts)) return judge_cut_off_floor(patches, range_counts);
  return judge_floor(patches, white_balance, range_counts);
}

BlackFinding black_from_margin(const std::vector<SensorPatch>& margin, const Image<SensorPatch>& picture,
                               const std::array<float, 3>& white_balance, double range_counts) {
  const std::optional<double> level = masked_level(margin, range_counts);
  if (!level) return {};
  Image<SensorPatch> corrected = picture;
  for (SensorPatch& patch : corrected.pixels()) {
    for (double& channel : patch.level) channel -= *level;
  }
  // Some margins are dummy pixels, with an offset of their own.
  const RankedPatches patches(corrected);
  if (patches.are_enough()) {
    const bool is_above_floor = patches.floor().lowest() < -harmless_black_part * range_counts;
    if (is_above_floor || judge_floor(patches, white_balance, range_counts).error_counts != 0) return {};
  }
  const double drift = black_drift_part * range_counts;
  if (std::abs(*level) <= drift) return {BlackLevel::confirmed_by_border, *level, std::abs(*level)};
  return {BlackLevel::corrected_from_border, *level, drift};
}

}  // namespace screenproof
