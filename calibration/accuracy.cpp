#include "calibration/accuracy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/instrument_tolerances.hpp"
#include "calibration/exposure.hpp"
#include "calibration/grid.hpp"

namespace screenproof {
namespace {

constexpr std::string_view misfit_advice =
    ". Check that its photo and its reading are of the same light, taken within seconds of each other";

template <typename Size>
const PatchResidual& worst_by(const ColourFit& fit, Size size) {
  return *std::max_element(fit.residuals.begin(), fit.residuals.end(),
                           [&](const PatchResidual& a, const PatchResidual& b) { return size(a) < size(b); });
}

// `can_be_wrong`: the fit had more patches than unknowns. Without that, a small residual proves nothing.
Check judged(Check check, const PatchResidual& worst, bool can_be_wrong) {
  const bool met = *check.value <= *check.limit;
  if (!met) {
    check.status = Status::fail;
    check.message = fmt::format("{} is furthest off{}", worst.patch.name, misfit_advice);
  } else if (can_be_wrong) {
    check.status = Status::pass;
    check.message = fmt::format("{} is furthest off", worst.patch.name);
  } else {
    check.status = Status::warn;
    check.message = "so few patches always fit exactly. Add another, such as a gray, to test the fit";
  }
  return check;
}

Check luminance_check(const ColourFit& fit, std::string_view standard, const InstrumentTolerance& tolerance) {
  const auto allowed = [&](const PatchResidual& r) { return tolerance.luminance_error_at(r.patch.luminance); };
  const PatchResidual& worst =
      worst_by(fit, [&](const PatchResidual& r) { return std::abs(r.luminance_error) / allowed(r); });
  return judged({.id = fmt::format("luminance-{}", standard),
                 .value = 100 * std::abs(worst.luminance_error),
                 .limit = 100 * allowed(worst),
                 .unit = "%",
                 .clause = std::string(tolerance.clause)},
                worst, fit.residuals.size() > 1);
}

Check colour_check(const ColourFit& fit, std::string_view standard, const InstrumentTolerance& tolerance) {
  Check check{
      .id = fmt::format("colour-{}", standard), .limit = tolerance.xy_error, .clause = std::string(tolerance.clause)};
  if (fit.method == ColourMethod::luminance_only) {
    check.status = Status::incomplete;
    check.message =
        "the profile gives luminance alone, and only for the colour that was read. For colour, add "
        "photos and x, y readings of red, green, blue and white";
    return check;
  }
  const PatchResidual& worst = worst_by(fit, [](const PatchResidual& r) { return r.xy_error; });
  check.value = worst.xy_error;
  return judged(std::move(check), worst, fit.method != ColourMethod::four_colour);
}

Figure residuals_figure(const ColourFit& fit) {
  Table table{.columns = {"patch", "reference cd/m2", "luminance error %", "x, y error"}};
  for (const PatchResidual& residual : fit.residuals) {
    Value xy_error;
    if (residual.xy_error) xy_error = round_to(*residual.xy_error, 4);
    table.rows.push_back(
        {residual.patch.name, residual.patch.luminance, round_to(100 * residual.luminance_error, 2) + 0.0, xy_error});
  }
  return {.id = "residuals",
          .title = "The calibrated instrument against the reference meter",
          .caption =
              "How far the instrument, with this profile, reads each patch from what the reference meter read. "
              "The reference meter's own error comes on top.",
          .content = std::move(table),
          .in_terminal = true};
}

Figure response_figure(const ExposureModel& model) {
  constexpr int steps = 45;
  Series curve{.name = "correction"};
  for (int step = 1; step <= steps; ++step) {
    const float signal = highest_trusted_signal * static_cast<float>(model.clipping_signal * step) / steps;
    curve.points.push_back({100.0 * signal, 100.0 * (straightened(signal, model) / signal - 1)});
  }
  return {
      .id = "linearity",
      .title = "Linearity",
      .caption = "What is added to the sensor's signal to make it proportional to light. An ideal sensor needs none.",
      .content = Plot{.x = {"signal (% of saturation)"}, .y = {"correction (%)"}, .series = {curve}}};
}

Figure shading_figure(const FlatField& flat) {
  constexpr int cells_shown = 8;
  const Plane cells = cell_means(flat.response[1], grid_size(flat.response[1].size(), cells_shown));
  HeatMap map{.columns = cells.width()};
  for (const float response : cells.pixels()) {
    map.cells.push_back({fmt::format("{:.0f}", 100 * response), std::clamp(1.0 - response, 0.0, 1.0)});
  }
  return {.id = "flat-field",
          .title = "Flat field",
          .caption =
              "How bright an even light looks in each part of the frame, as a percentage of the middle. The "
              "profile divides this out.",
          .content = std::move(map)};
}

}  // namespace

Accuracy judge_accuracy(const ColourFit& fit, Result& result) {
  const auto judge = [&](std::string_view standard, const InstrumentTolerance& tolerance) {
    const Check luminance = luminance_check(fit, standard, tolerance);
    const Check colour = colour_check(fit, standard, tolerance);
    result.checks.insert(result.checks.end(), {luminance, colour});
    return luminance.status != Status::fail && colour.status != Status::fail;
  };
  Accuracy accuracy{.patches = static_cast<int>(fit.residuals.size())};
  accuracy.meets_displayhdr = judge("displayhdr", displayhdr_revision().instrument);
  accuracy.meets_iec = judge("iec", iec_instrument);
  for (const PatchResidual& residual : fit.residuals) {
    accuracy.luminance_error = std::max(accuracy.luminance_error, std::abs(residual.luminance_error));
    accuracy.xy_error = std::max(accuracy.xy_error, residual.xy_error);
  }
  result.figures.push_back(residuals_figure(fit));
  return accuracy;
}

void add_profile_figures(const Profile& profile, Result& result) {
  if (profile.exposure.shutter_s.size() > 1) result.figures.push_back(response_figure(profile.exposure));
  if (!profile.flats.empty()) result.figures.push_back(shading_figure(profile.flats[0]));
}

}  // namespace screenproof
