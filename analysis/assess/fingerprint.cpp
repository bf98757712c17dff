#include "analysis/assess/fingerprint.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>
#include <span>

namespace screenproof {
namespace {

using SampleRun = std::span<const float>;

// A prime, so that it keeps step with no ripple.
constexpr std::size_t spread_stride = 7;
constexpr std::size_t most_spread_samples = 16384;
constexpr std::size_t peak_count = 8;
constexpr std::ptrdiff_t peak_stretch_samples = 512;
// With fewer, chance could make two recordings agree.
constexpr std::size_t fewest_compared_samples = 64;
// Rms, in steps of the coarser file. Rounding leaves 0.29, and two recordings' own noise leaves more than this.
constexpr double most_rounding_steps = 0.4;
// Rms, as a share of the largest sample: what writing six digits leaves.
constexpr double six_digit_rounding = 4e-6;
// Flat recordings agree to within rounding without being alike, so the one must also explain most of the other.
constexpr double least_explained_variance = 0.8;

double finest_step(SampleRun samples) {
  std::vector<float> levels(samples.begin(), samples.end());
  std::sort(levels.begin(), levels.end());
  double step = std::numeric_limits<double>::infinity();
  for (std::size_t i = 1; i < levels.size(); ++i) {
    if (levels[i] > levels[i - 1]) step = std::min<double>(step, levels[i] - levels[i - 1]);
  }
  return step;
}

// Whether `copy` is `original` times a gain, plus an offset, and rounded. Both have the same length.
bool is_rounding_of(SampleRun copy, SampleRun original, RecordingFingerprint::Scale scale) {
  const auto count = static_cast<double>(copy.size());
  const double copy_mean = std::accumulate(copy.begin(), copy.end(), 0.0) / count;
  const double original_mean = std::accumulate(original.begin(), original.end(), 0.0) / count;
  double copy_variance = 0;
  double original_variance = 0;
  double covariance = 0;
  double largest = 0;
  for (std::size_t i = 0; i < copy.size(); ++i) {
    copy_variance += (copy[i] - copy_mean) * (copy[i] - copy_mean) / count;
    original_variance += (original[i] - original_mean) * (original[i] - original_mean) / count;
    covariance += (copy[i] - copy_mean) * (original[i] - original_mean) / count;
    largest = std::max<double>(largest, std::abs(copy[i]));
  }
  if (!(copy_variance > 0 && original_variance > 0)) return false;
  double left_variance = copy_variance - covariance * covariance / original_variance;
  if (scale == RecordingFingerprint::Scale::same)
    left_variance = copy_variance + original_variance - 2 * covariance + std::pow(copy_mean - original_mean, 2);
  if (left_variance > (1 - least_explained_variance) * copy_variance) return false;
  return left_variance <=
         std::pow(most_rounding_steps * finest_step(copy), 2) + std::pow(six_digit_rounding * largest, 2);
}

bool agree_to_rounding(SampleRun a, SampleRun b, RecordingFingerprint::Scale scale) {
  const std::size_t count = std::min(a.size(), b.size());
  if (count < fewest_compared_samples) return false;
  return is_rounding_of(a.first(count), b.first(count), scale) || is_rounding_of(b.first(count), a.first(count), scale);
}

// Where the stretches around the highest samples begin. Each of those is the highest within its own stretch.
std::vector<std::ptrdiff_t> peak_stretch_starts(const std::vector<float>& samples) {
  constexpr std::ptrdiff_t half = peak_stretch_samples / 2;
  std::vector<std::ptrdiff_t> starts;
  for (std::ptrdiff_t block = 0; block + half <= std::ssize(samples); block += half) {
    const auto highest = std::max_element(samples.begin() + block, samples.begin() + block + half);
    if (highest - samples.begin() < half || samples.end() - highest < half) continue;
    if (std::max_element(highest - half, highest + half) == highest) starts.push_back(highest - samples.begin() - half);
  }
  std::stable_sort(starts.begin(), starts.end(),
                   [&](std::ptrdiff_t a, std::ptrdiff_t b) { return samples[a + half] > samples[b + half]; });
  starts.resize(std::min(starts.size(), peak_count));
  return starts;
}

}  // namespace

RecordingFingerprint::RecordingFingerprint(const Waveform& waveform) : sha256_(waveform.file.sha256) {
  const std::vector<float>& samples = waveform.samples;
  for (std::size_t i = 0; i < samples.size() && spread_.size() < most_spread_samples; i += spread_stride)
    spread_.push_back(samples[i]);
  for (const std::ptrdiff_t first : peak_stretch_starts(samples)) {
    Stretch stretch{first, {samples.begin() + first, samples.begin() + first + peak_stretch_samples}};
    const auto is_alike = [&](const Stretch& earlier) {
      return agree_to_rounding(earlier.samples, stretch.samples, Scale::same);
    };
    if (std::ranges::any_of(peaks_, is_alike)) {
      peaks_.clear();
      return;
    }
    peaks_.push_back(std::move(stretch));
  }
}

bool RecordingFingerprint::has_samples_of(const RecordingFingerprint& other, Scale scale) const {
  if (!sha256_.empty() && sha256_ == other.sha256_) return true;
  if (agree_to_rounding(spread_, other.spread_, scale)) return true;
  // Two stretches must agree at the same shift.
  std::set<std::ptrdiff_t> shifts;
  for (const Stretch& own : peaks_) {
    for (const Stretch& theirs : other.peaks_) {
      if (agree_to_rounding(own.samples, theirs.samples, scale) && !shifts.insert(own.first - theirs.first).second)
        return true;
    }
  }
  return false;
}

}  // namespace screenproof
