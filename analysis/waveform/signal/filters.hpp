#pragma once

// Filters and transforms that the waveform tests share.

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "analysis/core/geometry.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

// Evenly spaced samples.
struct Trace {
  std::vector<double> values;
  double rate_hz = 0;

  std::size_t samples_in(Seconds duration) const;
  Seconds time_of(double index) const { return Seconds(index / rate_hz); }
};

// The samples from `first` up to, and without, `end`.
struct SampleSpan {
  std::size_t first = 0;
  std::size_t end = 0;

  std::size_t size() const { return end > first ? end - first : 0; }
  bool contains(std::size_t index) const { return index >= first && index < end; }
};

// Lowers the rate by a whole factor, to no less than `rate_wanted_hz`. Three moving averages in a row keep a PWM
// backlight from folding down among the slow frequencies. They cost 65 Hz under 0.05 dB at 2 kHz.
Trace decimate(std::span<const float> samples, double rate_hz, double rate_wanted_hz);
Trace decimate(const Trace& trace, double rate_wanted_hz);
// The means of runs of `count` samples, which blur an edge less than decimate() does.
Trace block_means(std::span<const float> samples, double rate_hz, std::size_t count);

// Centred; near the ends it averages what there is.
std::vector<double> moving_average(std::span<const double> values, std::size_t width);
// Weighted toward the middle, so that a ripple which does not fit the span barely moves it.
double tapered_mean(std::span<const double> values);
// The standard deviation of the noise from sample to sample, whatever the slow shape or the rare steps.
double sample_noise(std::span<const double> values);

using Spectrum = std::vector<std::complex<double>>;
// The discrete Fourier transform, after padding with zeros to at least `least_size`.
Spectrum fourier_transform(std::span<const double> values, std::size_t least_size);
std::vector<double> inverse_fourier_transform(const Spectrum& spectrum);

// For a plot: at most about `most` points, keeping each stretch's lowest and highest.
std::vector<Point> plot_points(std::span<const double> values, double first_x, double x_step, std::size_t most);

}  // namespace screenproof
