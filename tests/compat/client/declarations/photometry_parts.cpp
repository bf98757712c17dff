// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/photometry/backlight/report.hpp>
#include <analysis/photometry/backlight/warm_up.hpp>
#include <analysis/photometry/displayhdr/evidence.hpp>
#include <analysis/photometry/displayhdr/figures.hpp>
#include <analysis/photometry/displayhdr/finding.hpp>
#include <analysis/photometry/displayhdr/measure.hpp>
#include <analysis/photometry/displayhdr/tier_outcome.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/photometry/backlight/report.hpp
static_assert(aggregate<IecQuantity>(field<std::string>(&IecQuantity::id), field<std::string>(&IecQuantity::unit),
                                     field<std::string_view>(&IecQuantity::clause)));
inline void take_apart(IecQuantity& whole) { [[maybe_unused]] auto& [id, unit, clause] = whole; }
static_assert(aggregate<IecInputs>(field<std::vector<SampleMean>>(&IecInputs::means),
                                   field<std::vector<std::string>>(&IecInputs::lacking),
                                   field<std::string>(&IecInputs::problem)));
inline void take_apart(IecInputs& whole) { [[maybe_unused]] auto& [means, lacking, problem] = whole; }
static_assert(counts_from_zero({IecInputs::Need::luminance, IecInputs::Need::luminance_or_bound,
                                IecInputs::Need::colour}));
static_assert(
    method<IecInputs, void(const Samples&, const std::string&, const std::string&, IecInputs::Need), &IecInputs::add>);
static_assert(method<IecInputs, bool() const, &IecInputs::usable>);
static_assert(method<IecInputs, std::vector<double>() const, &IecInputs::luminances>);
static_assert(aggregate<BacklightReport>(field<Result>(&BacklightReport::result),
                                         field<std::vector<BacklightReport::Gap>>(&BacklightReport::not_measured)));
inline void take_apart(BacklightReport& whole) { [[maybe_unused]] auto& [result, not_measured] = whole; }
static_assert(aggregate<BacklightReport::Gap>(field<std::string>(&BacklightReport::Gap::id),
                                              field<std::string>(&BacklightReport::Gap::needs)));
inline void take_apart(BacklightReport::Gap& whole) { [[maybe_unused]] auto& [id, needs] = whole; }
static_assert(method<BacklightReport, Check&(const IecQuantity&, Status, std::optional<double>, std::string),
                     &BacklightReport::add>);
static_assert(method<BacklightReport, void(const IecQuantity&, double, std::string), &BacklightReport::add_measured>);
static_assert(compiles<decltype(an<BacklightReport&>().add_measured(an<const IecQuantity&>(), an<double>()))>);
static_assert(
    method<BacklightReport, bool(const IecQuantity&, const IecInputs&, std::string), &BacklightReport::accepts>);
static_assert(function<void(const Samples&, BacklightReport&), report_warm_up>);
static_assert(function<void(Samples&, BacklightReport&), report_dark_room>);
static_assert(function<void(const Samples&, BacklightReport&), report_checkerboards>);
static_assert(function<void(const Samples&, BacklightReport&), report_chromaticity>);
static_assert(function<void(const Samples&, BacklightReport&), report_windows>);
static_assert(function<void(const Path&, const Samples&, BacklightReport&), report_power>);

// analysis/photometry/backlight/warm_up.hpp
static_assert(aggregate<TimedLuminance>(field<Seconds>(&TimedLuminance::time),
                                        field<double>(&TimedLuminance::luminance)));
inline void take_apart(TimedLuminance& whole) { [[maybe_unused]] auto& [time, luminance] = whole; }
static_assert(function<std::optional<double>(const std::vector<TimedLuminance>&), warm_up_variation_percent>);

// analysis/photometry/displayhdr/evidence.hpp
static_assert(aggregate<HdrEvidenceOptions>(field<std::optional<Path>>(&HdrEvidenceOptions::rise_time),
                                            field<std::optional<Path>>(&HdrEvidenceOptions::edid),
                                            field<std::optional<Path>>(&HdrEvidenceOptions::declarations),
                                            field<std::optional<double>>(&HdrEvidenceOptions::max_luminance)));
inline void take_apart(HdrEvidenceOptions& whole) {
  [[maybe_unused]] auto& [rise_time, edid, declarations, max_luminance] = whole;
}
static_assert(function<std::optional<Path>(const Path&, std::string_view), find_hdr_evidence>);
static_assert(std::is_class_v<HdrEvidence>);
static_assert(std::is_constructible_v<HdrEvidence, const Path&, const HdrEvidenceOptions&>);
static_assert(method<HdrEvidence, const std::optional<Edid>&() const, &HdrEvidence::edid>);
static_assert(method<HdrEvidence, std::optional<double>() const, &HdrEvidence::diagonal_inches>);
static_assert(
    method<HdrEvidence, void(std::optional<double>, const std::optional<Primaries>&), &HdrEvidence::set_measured>);
static_assert(method<HdrEvidence, std::vector<Check>(const DisplayHdrRevision&, const DisplayHdrTier&) const,
                     &HdrEvidence::judge>);
static_assert(method<HdrEvidence, Result(const DisplayHdrTier&) const, &HdrEvidence::record>);

// analysis/photometry/displayhdr/figures.hpp
static_assert(function<std::vector<Figure>(const Samples&, const std::vector<TierOutcome>&, const DisplayHdrRevision&,
                                           const DisplayHdrTier&),
                       displayhdr_figures>);

// analysis/photometry/displayhdr/finding.hpp
static_assert(aggregate<Finding>(field<std::optional<double>>(&Finding::value),
                                 field<std::optional<double>>(&Finding::best_case),
                                 field<std::string>(&Finding::problem), field<std::string>(&Finding::too_easy),
                                 field<std::string>(&Finding::too_hard), field<std::string>(&Finding::missing),
                                 field<std::string>(&Finding::bad_input), field<std::string>(&Finding::note)));
inline void take_apart(Finding& whole) {
  [[maybe_unused]] auto& [value, best_case, problem, too_easy, too_hard, missing, bad_input, note] = whole;
}
static_assert(std::is_same_v<Findings, std::map<std::string, Finding, std::less<>>>);
static_assert(function<Check(const Finding&, const TierLimit&), judge_finding>);
static_assert(function<double(double, const Limit&), margin_of>);

// analysis/photometry/displayhdr/measure.hpp
static_assert(constant<double>(checker_white_step, 1.1));
static_assert(aggregate<HdrMeasurements>(field<Findings>(&HdrMeasurements::findings),
                                         field<std::vector<std::string>>(&HdrMeasurements::untimed),
                                         field<std::size_t>(&HdrMeasurements::corner_black_readings),
                                         field<std::size_t>(&HdrMeasurements::checker_black_readings),
                                         field<std::optional<double>>(&HdrMeasurements::mean_white_patch)));
inline void take_apart(HdrMeasurements& whole) {
  [[maybe_unused]] auto& [findings, untimed, corner_black_readings, checker_black_readings, mean_white_patch] = whole;
}
static_assert(
    function<HdrMeasurements(const Samples&, const DisplayHdrRevision&, std::optional<double>), measure_displayhdr>);
static_assert(function<std::optional<Primaries>(const Samples&, std::string_view), measured_primaries>);
static_assert(function<void(const Samples&, HdrMeasurements&), measure_whites>);
static_assert(function<void(const Samples&, std::optional<double>, HdrMeasurements&), measure_blacks>);
static_assert(function<std::string(const Samples&, std::size_t, Seconds, HdrMeasurements&), late_reading>);
static_assert(function<std::string(std::string_view, std::string_view), not_measured_text>);
static_assert(compiles<decltype(not_measured_text(an<std::string_view>()))>);

// analysis/photometry/displayhdr/tier_outcome.hpp
static_assert(aggregate<TierOutcome>(field<const DisplayHdrTier*>(&TierOutcome::tier),
                                     field<std::vector<Check>>(&TierOutcome::checks)));
inline void take_apart(TierOutcome& whole) { [[maybe_unused]] auto& [tier, checks] = whole; }
static_assert(method<TierOutcome, bool() const, &TierOutcome::is_met>);
static_assert(method<TierOutcome, std::string() const, &TierOutcome::obstacles>);
static_assert(method<TierOutcome, std::size_t(Status) const, &TierOutcome::count>);
static_assert(
    function<TierOutcome(const HdrMeasurements&, const HdrEvidence&, const DisplayHdrRevision&, const DisplayHdrTier&),
             judge_tier>);

}  // namespace screenproof
