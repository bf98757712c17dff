#include "analysis/photometry/samples/samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/samples/instrument_settings.hpp"
#include "analysis/standards/displayhdr/layout.hpp"

namespace screenproof {
namespace {

// When a lit spot cannot be of the pattern that it is named for.
constexpr int darkest_judged_gray_code = 256;  // Below it, a backlight's leak washes every colour out.
constexpr double darkest_lit_luminance = 0.5;  // cd/m2: a tenth of the dimmest patch.
// In u'v', over the distance to the nearest hue. A weak primary or a tinted white is the display's fault, and must be
// judged.
constexpr double wrong_hue_distance_ratio = 2;

}  // namespace

double Sample::least() const {
  if (below) return 0;
  return luminance;
}

double Sample::most() const {
  if (above) return std::numeric_limits<double>::infinity();
  return luminance;
}

double SampleMean::most_luminance() const {
  if (above) return std::numeric_limits<double>::infinity();
  return luminance;
}

Samples samples_of(const Samples& all, std::string_view pattern, std::string_view point) {
  Samples found;
  std::copy_if(all.begin(), all.end(), std::back_inserter(found), [&](const Sample& sample) {
    return sample.pattern == pattern && (point.empty() || sample.point == point);
  });
  return found;
}

std::string first_problem(const Samples& samples) {
  for (const Sample& sample : samples) {
    if (!sample.problem.empty()) return sample.source + ": " + sample.problem;
  }
  return "";
}

SampleMean mean_of(const Samples& samples) {
  SampleMean mean;
  Xyz sum;
  const auto count = static_cast<double>(samples.size());
  for (const Sample& sample : samples) {
    mean.luminance += sample.luminance / count;
    mean.least_luminance += sample.least() / count;
    mean.above = mean.above || sample.above;
    mean.below = mean.below || sample.below;
    if (!sample.colour) continue;
    const Xyz xyz = to_xyz(*sample.colour, sample.luminance);
    sum = {sum.x + xyz.x, sum.y + xyz.y, sum.z + xyz.z};
  }
  if (sum.y > 0) mean.colour = to_chromaticity(sum);
  return mean;
}

void apply_black_floor(Sample& sample, std::optional<double> floor) {
  if (!sample.problem.empty()) return;
  if (sample.above) {
    if (sample.luminance <= 0) sample.problem = "is over the meter's range. Measure it again in a higher range";
  } else if (floor && *floor > 0 && sample.luminance < *floor) {
    sample.luminance = *floor;
    sample.below = true;
    sample.colour.reset();
  } else if (sample.luminance <= 0) {
    sample.problem = fmt::format(
        "reads {:.3g} cd/m2, which only shows that the instrument cannot resolve it. Give the least that it can with "
        "{}, or measure with a longer exposure",
        sample.luminance, name_of(instrument_floor_setting));
  }
}

void check_lit_sample(Sample& sample) {
  const bool dim_by_design = sample.pattern.ends_with("pct") ||
                             gray_patch_code(sample.pattern).value_or(highest_pq_code) < darkest_judged_gray_code;
  if (!sample.problem.empty() || dim_by_design || sample.above) return;
  if (sample.luminance < darkest_lit_luminance) {
    sample.problem = fmt::format("is black ({:.2g} cd/m2) where {} is lit. Check its name, or measure it again",
                                 sample.luminance, sample.pattern);
    return;
  }
  if (!sample.colour) return;
  struct Hue {
    std::string_view name;
    Chromaticity colour;
  };
  constexpr std::array<Hue, 4> hues{{{"white", d65_white},
                                     {"red", bt709_primaries.red},
                                     {"green", bt709_primaries.green},
                                     {"blue", bt709_primaries.blue}}};
  const auto* named = std::find_if(hues.begin() + 1, hues.end(),
                                   [&](const Hue& hue) { return split(sample.pattern, '-').back() == hue.name; });
  if (named == hues.end()) named = hues.begin();
  const auto distance = [&](const Hue& hue) { return uv_distance(to_uv(hue.colour), to_uv(*sample.colour)); };
  const auto* nearest =
      std::min_element(hues.begin(), hues.end(), [&](const Hue& a, const Hue& b) { return distance(a) < distance(b); });
  if (distance(*named) <= wrong_hue_distance_ratio * distance(*nearest)) return;
  sample.problem = fmt::format("is {} (x {:.3f}, y {:.3f}), and {} is {}. Check its name, or measure it again",
                               nearest->name, sample.colour->x, sample.colour->y, sample.pattern, named->name);
}

}  // namespace screenproof
