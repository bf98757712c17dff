#include "calibration/linearity.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "calibration/exposure.hpp"
#include "calibration/grid.hpp"
#include "calibration/retake.hpp"

namespace screenproof {
namespace {

// What the series must hold. Signals are parts of saturation.
constexpr int block_grid_cells = 32;              // Along the frame's longer side.
constexpr double lowest_useful_signal = 0.004;    // Below it, an error of the black level would pass for a curve.
constexpr double signal_to_reach = 0.45;          // Shots a stop apart share nothing above half of saturation.
constexpr std::size_t fewest_shots = 4;           // Three steps: one more than the curve has terms.
constexpr std::size_t fewest_shared_blocks = 20;  // For two shots to be compared.

// The weights of the fit, as standard deviations.
constexpr double block_uncertainty = 0.002;   // Relative, at full signal.
constexpr double shutter_uncertainty = 0.04;  // Relative, of a true time about its mark.
constexpr double curve_uncertainty = 0.1;     // Of each term, about a straight response.

// What the fit may leave, all relative. Beyond these the light changed, or the data is not a sensor's own.
constexpr double widest_shutter_error = 0.15;  // Under the third of a stop between marks.
constexpr double widest_setting_error = 0.35;  // Half a stop, for another ISO or aperture.
constexpr double widest_residual = 0.015;      // The rms over all blocks.
constexpr double widest_nonlinearity = 0.2;    // A sensor needs far less correction; a tone curve needs more.
constexpr std::string_view steady_advice =
    "Photograph a steady light that does not flicker, from a tripod, and change only one setting at a time";

// The means of a block's signal, of its square and of its cube. They give the mean light under any curve exactly.
struct Block {
  Vector3 moments{};
  bool usable = false;
  bool central = false;

  double light(const ExposureModel& model) const {
    return moments[0] + model.curve[0] * moments[1] + model.curve[1] * moments[2];
  }
};

struct SeriesShot {
  std::string name;
  CameraSettings settings;
  std::vector<Block> blocks;
  double clipping_signal = 1;

  double marked_s() const { return settings.exposure->count(); }
};

SeriesShot read_shot(const Path& file, const Profile& profile) {
  const SensorImage image = read_corrected(file, profile);
  const PixelSize grid = grid_size(image.size(), block_grid_cells);
  Plane flawed(image.size());
  std::copy(image.flaws.pixels().begin(), image.flaws.pixels().end(), flawed.pixels().begin());
  flawed = cell_means(flawed, grid);

  SeriesShot shot{text_of(file.filename()), image.settings, {}, image.clipping_signal};
  for (const Plane& channel : image.signal) {
    Channels moments;
    Plane power(image.size(), 1);
    for (Plane& moment : moments) {
      for (std::size_t i = 0; i < power.pixels().size(); ++i) power.pixels()[i] *= channel.pixels()[i];
      moment = cell_means(power, grid);
    }
    for (int y = 0; y < grid.height; ++y) {
      for (int x = 0; x < grid.width; ++x) {
        const Vector3 means{moments[0](x, y), moments[1](x, y), moments[2](x, y)};
        const bool central = length(Point{1.0 * x, 1.0 * y} - middle_of(grid)) < block_grid_cells / 12.0;
        shot.blocks.push_back({means, flawed(x, y) == 0 && means[0] > lowest_useful_signal, central});
      }
    }
  }
  return shot;
}

std::vector<SeriesShot> read_shots(const std::vector<Path>& files, const Profile& profile) {
  std::vector<SeriesShot> shots;
  for (const Path& file : files) shots.push_back(read_shot(file, profile));
  return shots;
}

bool same_setting(std::optional<double> first, std::optional<double> second) {
  if (first && second) return same_mark(*first, *second);
  return first.has_value() == second.has_value();
}

bool differ_only_in_time(const SeriesShot& first, const SeriesShot& second) {
  return same_setting(first.settings.iso, second.settings.iso) &&
         same_setting(first.settings.f_number, second.settings.f_number);
}

std::vector<std::size_t> shared_blocks(const SeriesShot& first, const SeriesShot& second) {
  std::vector<std::size_t> shared;
  for (std::size_t i = 0; i < first.blocks.size(); ++i) {
    if (first.blocks[i].usable && second.blocks[i].usable) shared.push_back(i);
  }
  return shared;
}

// The level at which the brightest blocks of `longer` stop, though those of `shorter` promise more.
std::optional<double> plateau_signal(const SeriesShot& shorter, const SeriesShot& longer) {
  constexpr double plateau_depth = 0.95;      // Of the top: a sensor's columns and colours clip a little apart.
  constexpr double clipped_shortfall = 0.88;  // Of the promise: more is lost than a curve or a shutter's mark explains.
  double top = 0;
  for (const Block& block : longer.blocks) top = std::max(top, block.moments[0]);
  std::vector<double> stopped;
  for (std::size_t b = 0; b < longer.blocks.size(); ++b) {
    const double signal = longer.blocks[b].moments[0];
    const double promised = shorter.blocks[b].moments[0] * longer.marked_s() / shorter.marked_s();
    if (signal >= plateau_depth * top && signal < clipped_shortfall * promised) stopped.push_back(signal);
  }
  if (stopped.size() < fewest_shared_blocks || median(stopped) < lowest_clipping_signal) return std::nullopt;
  return median(stopped);
}

// One photo shows where it clips only if its counts pile up at one level, or its maker states a limit. A series
// shows it for any sensor, and the profile carries that to photos which are only near clipping.
double series_clipping_signal(const std::vector<SeriesShot>& shots) {
  double stated = 1;
  std::optional<double> highest_plateau;  // A lower one is a light that dimmed.
  for (const SeriesShot& longer : shots) {
    for (const SeriesShot& shorter : shots) {
      if (!differ_only_in_time(shorter, longer) || shorter.marked_s() >= longer.marked_s()) continue;
      stated = std::min(stated, longer.clipping_signal);
      highest_plateau = std::max(highest_plateau, plateau_signal(shorter, longer));
    }
  }
  const double signal = std::min(stated, highest_plateau.value_or(1));
  if (signal >= early_clipping_signal) return 1;
  return signal;
}

// The shots that differ only in time from the most others, by rising time, without those that are all dark or all
// clipped.
std::vector<SeriesShot> shutter_series(const std::vector<SeriesShot>& shots, double clipping_signal) {
  std::vector<SeriesShot> series;
  for (const SeriesShot& candidate : shots) {
    std::vector<SeriesShot> alike;
    std::copy_if(shots.begin(), shots.end(), std::back_inserter(alike), [&](const SeriesShot& shot) {
      return differ_only_in_time(shot, candidate) && shared_blocks(shot, shot).size() >= fewest_shared_blocks;
    });
    if (alike.size() > series.size()) series = std::move(alike);
  }
  std::stable_sort(series.begin(), series.end(),
                   [](const auto& a, const auto& b) { return a.marked_s() < b.marked_s(); });

  std::size_t times = std::min<std::size_t>(series.size(), 1);
  double highest_compared = 0;
  for (std::size_t i = 1; i < series.size(); ++i) {
    if (same_mark(series[i - 1].marked_s(), series[i].marked_s())) continue;
    const std::vector<std::size_t> shared = shared_blocks(series[i - 1], series[i]);
    if (shared.size() >= fewest_shared_blocks) ++times;
    for (const std::size_t b : shared) highest_compared = std::max(highest_compared, series[i].blocks[b].moments[0]);
  }
  if (times < fewest_shots || highest_compared < signal_to_reach * clipping_signal) {
    throw RetakeNeeded(
        fmt::format("the series needs at least {} shutter speeds at one ISO and aperture, a stop apart, "
                    "from dark up to where the brightest part just clips",
                    fewest_shots));
  }
  return series;
}

// One Gauss-Newton step on the curve and on each shot's log time. Returns the weighted rms residual before it.
// LeastSquares would round differently, and the same photos must keep giving the same profile to the last digit.
double refine(const std::vector<SeriesShot>& series, ExposureModel& model, std::vector<double>& log_times) {
  constexpr Eigen::Index curve_terms = 2;
  const Eigen::Index unknowns = curve_terms + static_cast<Eigen::Index>(series.size());
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(unknowns, unknowns);
  Eigen::VectorXd gradient = Eigen::VectorXd::Zero(unknowns);
  const auto add_prior = [&](Eigen::Index unknown, double departure, double uncertainty) {
    normal(unknown, unknown) += 1 / (uncertainty * uncertainty);
    gradient(unknown) += departure / (uncertainty * uncertainty);
  };
  for (Eigen::Index k = 0; k < curve_terms; ++k) add_prior(k, model.curve[k], curve_uncertainty);

  double squares = 0;
  double weights = 0;
  for (std::size_t shot = 0; shot < series.size(); ++shot) {
    const Eigen::Index time = curve_terms + static_cast<Eigen::Index>(shot);
    add_prior(time, log_times[shot] - std::log(series[shot].marked_s()), shutter_uncertainty);
    if (shot == 0) continue;
    for (const std::size_t b : shared_blocks(series[shot - 1], series[shot])) {
      const Block& darker = series[shot - 1].blocks[b];
      const Block& brighter = series[shot].blocks[b];
      const double low = darker.light(model);
      const double high = brighter.light(model);
      const double residual = std::log(high / low) - (log_times[shot] - log_times[shot - 1]);
      const std::array<Eigen::Index, 4> at{0, 1, time - 1, time};
      const std::array<double, 4> slope{brighter.moments[1] / high - darker.moments[1] / low,
                                        brighter.moments[2] / high - darker.moments[2] / low, 1, -1};
      // Photon noise: the relative variance falls as the signal rises.
      const double weight = darker.moments[0] / (block_uncertainty * block_uncertainty);
      for (std::size_t i = 0; i < at.size(); ++i) {
        gradient(at[i]) += weight * slope[i] * residual;
        for (std::size_t j = 0; j < at.size(); ++j) normal(at[i], at[j]) += weight * slope[i] * slope[j];
      }
      squares += weight * residual * residual;
      weights += weight;
    }
  }
  const Eigen::VectorXd step = normal.ldlt().solve(gradient);
  for (Eigen::Index k = 0; k < curve_terms; ++k) model.curve[k] -= step(k);
  for (std::size_t shot = 0; shot < series.size(); ++shot)
    log_times[shot] -= step(curve_terms + static_cast<Eigen::Index>(shot));
  return std::sqrt(squares / weights);
}

// Settings that were shot twice keep their first factor.
void record(std::vector<SettingFactor>& factors, double mark, double factor) {
  const bool known =
      std::any_of(factors.begin(), factors.end(), [&](const auto& f) { return same_mark(f.mark, mark); });
  if (!known) factors.push_back({mark, factor});
}

// Takes the reading of the marks, literal or as stops, that the fitted times follow better.
void record_shutter(const std::vector<SeriesShot>& series, const std::vector<double>& log_times, ExposureModel& model) {
  const auto errors = [&](bool in_stops) {
    std::vector<double> found;
    for (std::size_t i = 0; i < series.size(); ++i) {
      double time_s = series[i].marked_s();
      if (in_stops) time_s = shutter_stop_s(time_s);
      found.push_back(log_times[i] - std::log(time_s));
    }
    const double common = median(found);
    for (double& error : found) error -= common;
    return found;
  };
  model.shutter_in_stops = root_mean_square(errors(true)) <= root_mean_square(errors(false));
  const std::vector<double> left = errors(model.shutter_in_stops);
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (!(std::abs(left[i]) <= widest_shutter_error)) {
      throw RetakeNeeded(fmt::format("{} holds {:+.0f}% more light than its shutter speed explains. {}", series[i].name,
                                     100 * std::expm1(left[i]), steady_advice));
    }
    record(model.shutter_s, series[i].marked_s(), std::exp(left[i]));
  }
}

// Only the middle is compared, since the corners' shading changes with the aperture.
void record_other_setting(const SeriesShot& shot, const std::vector<SeriesShot>& series, ExposureModel& model) {
  const CameraSettings& usual = series[0].settings;
  const bool other_iso = !same_setting(shot.settings.iso, usual.iso);
  const bool other_aperture = !same_setting(shot.settings.f_number, usual.f_number);
  std::optional<double> mark = shot.settings.f_number;
  if (other_iso) mark = shot.settings.iso;
  std::vector<double> ratios;
  for (const SeriesShot& known : series) {
    const double promised = exposure_of(shot.settings, model) / exposure_of(known.settings, model);
    for (const std::size_t b : shared_blocks(shot, known)) {
      if (shot.blocks[b].central)
        ratios.push_back(shot.blocks[b].light(model) / known.blocks[b].light(model) / promised);
    }
  }
  const double factor = median(ratios);
  if ((other_iso && other_aperture) || !mark || !(std::abs(std::log(factor)) <= widest_setting_error)) {
    throw RetakeNeeded(
        fmt::format("{} cannot be matched with the rest of the series, or is clipped or dark in the "
                    "middle. {}",
                    shot.name, steady_advice));
  }
  if (other_iso) {
    record(model.iso, *mark, factor);
  } else {
    record(model.f_number, *mark, factor);
  }
}

}  // namespace

LinearityFit fit_linearity(const std::vector<Path>& files, const Profile& profile) {
  constexpr int iterations = 6;
  std::vector<SeriesShot> shots = read_shots(files, profile);
  LinearityFit fit;
  fit.model.clipping_signal = series_clipping_signal(shots);
  if (fit.model.clipping_signal < 1) {
    Profile clipping_early = profile;
    clipping_early.exposure = fit.model;
    shots = read_shots(files, clipping_early);
  }
  const std::vector<SeriesShot> series = shutter_series(shots, fit.model.clipping_signal);

  std::vector<double> log_times;
  for (const SeriesShot& shot : series) log_times.push_back(std::log(shot.marked_s()));
  for (int i = 0; i < iterations; ++i) fit.residual = refine(series, fit.model, log_times);
  if (!(fit.residual <= widest_residual && nonlinearity_of(fit.model) <= widest_nonlinearity)) {
    throw RetakeNeeded(
        fmt::format("the photos do not show the same scene, or the RAW data is not linear. {}", steady_advice));
  }
  record_shutter(series, log_times, fit.model);
  if (series[0].settings.iso) record(fit.model.iso, *series[0].settings.iso, 1);
  if (series[0].settings.f_number) record(fit.model.f_number, *series[0].settings.f_number, 1);
  for (const SeriesShot& shot : shots) {
    if (!differ_only_in_time(shot, series[0])) record_other_setting(shot, series, fit.model);
  }
  return fit;
}

double nonlinearity_of(const ExposureModel& model) {
  constexpr int steps = 18;
  double largest = 0;
  for (int step = 1; step <= steps; ++step) {
    const float signal = highest_trusted_signal * static_cast<float>(model.clipping_signal * step) / steps;
    largest = std::max<double>(std::abs(straightened(signal, model) / signal - 1), largest);
  }
  return largest;
}

}  // namespace screenproof
