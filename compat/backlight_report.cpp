// BacklightReport, on top of the measure, judge and figure functions that replaced it.

#include <analysis/photometry/backlight/backlight.hpp>
#include <analysis/photometry/backlight/report.hpp>
#include <utility>

namespace screenproof {
namespace {

void add_to_report(BacklightReport& report, BacklightOutcome outcome, std::vector<Figure> figures = {}) {
  merge_into(report.result, {.checks = std::move(outcome.checks), .figures = std::move(figures)});
  for (const BacklightOutcome::Unmeasured& gap : outcome.not_measured)
    report.not_measured.push_back({gap.id, gap.needs});
}

}  // namespace

Check& BacklightReport::add(const IecQuantity& quantity, Status status, std::optional<double> value,
                            std::string message) {
  BacklightOutcome outcome;
  return result.checks.emplace_back(outcome.add(quantity, status, value, std::move(message)));
}

void BacklightReport::add_measured(const IecQuantity& quantity, double value, std::string message) {
  add(quantity, Status::measured, value, std::move(message));
}

bool BacklightReport::accepts(const IecQuantity& quantity, const IecInputs& inputs, std::string needs) {
  BacklightOutcome outcome;
  const bool is_usable = outcome.accepts(quantity, inputs, std::move(needs));
  add_to_report(*this, std::move(outcome));
  return is_usable;
}

void report_warm_up(const Samples& samples, BacklightReport& report) {
  const IecWarmUp measured = measure_iec_warm_up(samples);
  BacklightOutcome outcome;
  judge_iec_warm_up(measured, outcome);
  add_to_report(report, std::move(outcome), iec_warm_up_figures(measured));
}

void report_checkerboards(const Samples& samples, BacklightReport& report) {
  const IecCheckerboards measured = measure_iec_checkerboards(samples);
  BacklightOutcome outcome;
  judge_iec_checkerboards(measured, outcome);
  add_to_report(report, std::move(outcome), iec_checkerboard_figures(measured));
}

void report_chromaticity(const Samples& samples, BacklightReport& report) {
  const IecChromaticity measured = measure_iec_chromaticity(samples);
  BacklightOutcome outcome;
  judge_iec_chromaticity(measured, outcome);
  add_to_report(report, std::move(outcome), iec_chromaticity_figures(measured));
}

void report_windows(const Samples& samples, BacklightReport& report) {
  const IecWindows measured = measure_iec_windows(samples);
  BacklightOutcome outcome;
  judge_iec_windows(measured, outcome);
  add_to_report(report, std::move(outcome), iec_window_figures(measured));
}

void report_dark_room(Samples& samples, BacklightReport& report) {
  const IecDarkRoom measured = measure_iec_dark_room(samples);
  samples = without_background(std::move(samples), measured);
  BacklightOutcome outcome;
  judge_iec_dark_room(measured, outcome);
  add_to_report(report, std::move(outcome));
}

void report_power(const Path& folder, const Samples& samples, BacklightReport& report) {
  const std::vector<IecPower> measured = measure_iec_power(folder, samples);
  for (const IecPower& power : measured) {
    if (power.file) report.result.inputs.push_back(*power.file);
    report.result.simulated = report.result.simulated || power.simulated;
  }
  BacklightOutcome outcome;
  judge_iec_power(measured, outcome);
  add_to_report(report, std::move(outcome));
}

}  // namespace screenproof
