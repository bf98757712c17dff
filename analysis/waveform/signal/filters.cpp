#include "analysis/waveform/signal/filters.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/core.hpp>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

std::vector<double> triple_average_kernel(std::size_t width) {
  std::vector<double> kernel{1};
  for (int pass = 0; pass < 3; ++pass) {
    std::vector<double> wider(kernel.size() + width - 1);
    double sum = 0;
    for (std::size_t i = 0; i < wider.size(); ++i) {
      double change = 0;
      if (i < kernel.size()) change = kernel[i];
      if (i >= width) change -= kernel[i - width];
      sum += change;
      wider[i] = sum / static_cast<double>(width);
    }
    kernel = std::move(wider);
  }
  return kernel;
}

template <typename Sample>
Trace decimated(std::span<const Sample> samples, double rate_hz, double rate_wanted_hz) {
  const auto factor = static_cast<std::size_t>(std::clamp(rate_hz / rate_wanted_hz + 1e-6, 1.0, 1e12));
  Trace trace{.rate_hz = rate_hz / static_cast<double>(factor)};
  if (samples.size() < 3 * factor) return trace;
  const std::vector<double> kernel = triple_average_kernel(factor);
  trace.values.resize(samples.size() / factor);
  for (std::size_t i = 0; i < trace.values.size(); ++i) {
    const std::size_t first = std::min(i * factor - std::min(i * factor, factor - 1), samples.size() - kernel.size());
    trace.values[i] = std::transform_reduce(kernel.begin(), kernel.end(), samples.data() + first, 0.0);
  }
  return trace;
}

}  // namespace

std::size_t Trace::samples_in(Seconds duration) const {
  return static_cast<std::size_t>(std::max(1LL, std::llround(duration.count() * rate_hz)));
}

Trace decimate(std::span<const float> samples, double rate_hz, double rate_wanted_hz) {
  return decimated(samples, rate_hz, rate_wanted_hz);
}

Trace decimate(const Trace& trace, double rate_wanted_hz) {
  return decimated(std::span(trace.values), trace.rate_hz, rate_wanted_hz);
}

Trace block_means(std::span<const float> samples, double rate_hz, std::size_t count) {
  count = std::max<std::size_t>(count, 1);
  Trace trace{std::vector<double>(samples.size() / count), rate_hz / static_cast<double>(count)};
  for (std::size_t i = 0; i < trace.values.size(); ++i) {
    const std::span<const float> block = samples.subspan(i * count, count);
    trace.values[i] = std::accumulate(block.begin(), block.end(), 0.0) / static_cast<double>(count);
  }
  return trace;
}

std::vector<double> moving_average(std::span<const double> values, std::size_t width) {
  if (width <= 1) return {values.begin(), values.end()};
  std::vector<double> averages(values.size());
  double sum = 0;
  std::size_t first = 0;
  std::size_t end = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    while (end < std::min(values.size(), i + width - width / 2)) sum += values[end++];
    while (first + width / 2 < i) sum -= values[first++];
    averages[i] = sum / static_cast<double>(end - first);
  }
  return averages;
}

double tapered_mean(std::span<const double> values) {
  double sum = 0;
  double weights = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double along = (static_cast<double>(i) + 0.5) / static_cast<double>(values.size());
    const double weight = std::pow(along * (1 - along), 2);
    sum += weight * values[i];
    weights += weight;
  }
  return sum / weights;
}

double sample_noise(std::span<const double> values) {
  if (values.size() < 3) return 0;
  std::vector<double> bends(values.size() - 2);
  for (std::size_t i = 0; i < bends.size(); ++i) bends[i] = values[i] - 2 * values[i + 1] + values[i + 2];
  // The second difference of white noise has 1 + 4 + 1 times its variance.
  return robust_deviation(std::move(bends)) / std::sqrt(6.0);
}

Spectrum fourier_transform(std::span<const double> values, std::size_t least_size) {
  Spectrum spectrum(cv::getOptimalDFTSize(static_cast<int>(std::max(least_size, values.size()))));
  std::copy(values.begin(), values.end(), spectrum.begin());
  cv::Mat view(1, static_cast<int>(spectrum.size()), CV_64FC2, spectrum.data());
  cv::dft(view, view);
  return spectrum;
}

std::vector<double> inverse_fourier_transform(const Spectrum& spectrum) {
  Spectrum copy = spectrum;
  cv::Mat view(1, static_cast<int>(copy.size()), CV_64FC2, copy.data());
  cv::dft(view, view, cv::DFT_INVERSE | cv::DFT_SCALE);
  std::vector<double> values(copy.size());
  std::transform(copy.begin(), copy.end(), values.begin(), [](std::complex<double> value) { return value.real(); });
  return values;
}

std::vector<Point> plot_points(std::span<const double> values, double first_x, double x_step, std::size_t most) {
  // Each stretch gives two points.
  std::size_t stretch = 1;
  if (values.size() > most) stretch = (2 * values.size() + most - 1) / most;
  std::vector<Point> points;
  for (std::size_t first = 0; first < values.size(); first += stretch) {
    const std::span<const double> part = values.subspan(first, std::min(stretch, values.size() - first));
    const auto [lowest, highest] = std::minmax_element(part.begin(), part.end());
    const auto add = [&](auto at) {
      points.push_back(
          {first_x + x_step * static_cast<double>(first + static_cast<std::size_t>(at - part.begin())), *at});
    };
    add(std::min(lowest, highest));
    if (lowest != highest) add(std::max(lowest, highest));
  }
  return points;
}

}  // namespace screenproof
