// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/waveform/edge.hpp>
#include <analysis/waveform/flicker.hpp>
#include <analysis/waveform/flicker_spectrum.hpp>
#include <analysis/waveform/frame_period.hpp>
#include <analysis/waveform/gray_steps.hpp>
#include <analysis/waveform/gray_to_gray.hpp>
#include <analysis/waveform/hdr_edid.hpp>
#include <analysis/waveform/holds.hpp>
#include <analysis/waveform/iec_temporal.hpp>
#include <analysis/waveform/perceived_light.hpp>
#include <analysis/waveform/recording_quality.hpp>
#include <analysis/waveform/repeats.hpp>
#include <analysis/waveform/ripple.hpp>
#include <analysis/waveform/rise_estimate.hpp>
#include <analysis/waveform/rise_time.hpp>
#include <analysis/waveform/signal.hpp>
#include <analysis/waveform/steady_light.hpp>
#include <analysis/waveform/stubborn_ripple.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/waveform/edge.hpp
static_assert(aggregate<EdgeTimes>(field<double>(&EdgeTimes::at_10_percent), field<double>(&EdgeTimes::at_90_percent)));
inline void take_apart(EdgeTimes& whole) { [[maybe_unused]] auto& [at_10_percent, at_90_percent] = whole; }
static_assert(method<EdgeTimes, double() const, &EdgeTimes::length>);
static_assert(constant<double>(resolvable_samples, 1.7));
static_assert(function<EdgeTimes(std::span<const double>, std::size_t), time_edge>);
static_assert(aggregate<Overshoot>(field<double>(&Overshoot::size), field<double>(&Overshoot::noise),
                                   field<double>(&Overshoot::brief_noise)));
inline void take_apart(Overshoot& whole) { [[maybe_unused]] auto& [size, noise, brief_noise] = whole; }
static_assert(function<Overshoot(const Trace&, std::size_t), find_overshoot>);

// analysis/waveform/flicker.hpp
static_assert(aggregate<FlickerName>(field<std::string>(&FlickerName::test),
                                     field<std::string>(&FlickerName::position)));
inline void take_apart(FlickerName& whole) { [[maybe_unused]] auto& [test, position] = whole; }
static_assert(method<FlickerName, bool() const, &FlickerName::at_centre>);
static_assert(method<FlickerName, bool() const, &FlickerName::is_sweep>);
static_assert(function<FlickerName(const Path&), flicker_name_of>);
static_assert(aggregate<FlickerMeasurement>(
    field<InputFile>(&FlickerMeasurement::file), field<FlickerName>(&FlickerMeasurement::name),
    field<bool>(&FlickerMeasurement::simulated), field<std::string>(&FlickerMeasurement::problem),
    field<double>(&FlickerMeasurement::level_db), field<double>(&FlickerMeasurement::frequency_hz),
    field<double>(&FlickerMeasurement::worst_stretch_db), field<double>(&FlickerMeasurement::iec_amplitude_percent),
    field<double>(&FlickerMeasurement::iec_frequency_hz), field<FlickerSpectrum>(&FlickerMeasurement::spectrum),
    field<FramePeriods>(&FlickerMeasurement::frames)));
inline void take_apart(FlickerMeasurement& whole) {
  [[maybe_unused]] auto& [file, name, simulated, problem, level_db, frequency_hz, worst_stretch_db,
                          iec_amplitude_percent, iec_frequency_hz, spectrum, frames] = whole;
}
static_assert(function<double(const Waveform&, const Waveform&), dark_level>);
static_assert(function<FlickerMeasurement(const Waveform&, double), measure_flicker>);
static_assert(compiles<decltype(measure_flicker(an<const Waveform&>()))>);
static_assert(function<Result(const std::vector<FlickerMeasurement>&, bool), judge_flicker>);
static_assert(compiles<decltype(judge_flicker(an<const std::vector<FlickerMeasurement>&>()))>);
static_assert(function<std::vector<Figure>(const std::vector<FlickerMeasurement>&), flicker_figures>);

// analysis/waveform/flicker_spectrum.hpp
static_assert(constant<double>(flicker_floor_db, -120));
static_assert(aggregate<FlickerWindow>(field<double>(&FlickerWindow::level_db),
                                       field<double>(&FlickerWindow::frequency_hz)));
inline void take_apart(FlickerWindow& whole) { [[maybe_unused]] auto& [level_db, frequency_hz] = whole; }
static_assert(aggregate<FlickerSpectrum>(field<std::vector<FlickerWindow>>(&FlickerSpectrum::windows),
                                         field<std::vector<Point>>(&FlickerSpectrum::weighted_db)));
inline void take_apart(FlickerSpectrum& whole) { [[maybe_unused]] auto& [windows, weighted_db] = whole; }
static_assert(function<FlickerSpectrum(const Trace&), flicker_spectrum>);

// analysis/waveform/frame_period.hpp
static_assert(aggregate<FramePeriods>(field<FramePeriods::Finding>(&FramePeriods::finding),
                                      field<double>(&FramePeriods::lowest_hz), field<double>(&FramePeriods::highest_hz),
                                      field<std::vector<Point>>(&FramePeriods::rates)));
inline void take_apart(FramePeriods& whole) { [[maybe_unused]] auto& [finding, lowest_hz, highest_hz, rates] = whole; }
static_assert(counts_from_zero({FramePeriods::Finding::not_visible, FramePeriods::Finding::fixed,
                                FramePeriods::Finding::varies}));
static_assert(overload<std::string_view(FramePeriods::Finding), name_of>);
static_assert(function<FramePeriods(const Trace&), find_frame_periods>);

// analysis/waveform/gray_steps.hpp
static_assert(constant<std::size_t>(gray_level_count, gray_to_gray_codes.size()));
static_assert(std::is_same_v<GrayLevels, std::array<std::optional<double>, gray_level_count>>);
static_assert(aggregate<GrayRecording>(field<InputFile>(&GrayRecording::file), field<bool>(&GrayRecording::simulated),
                                       field<bool>(&GrayRecording::is_luminance),
                                       field<std::string>(&GrayRecording::unit),
                                       field<std::string>(&GrayRecording::problem), field<Trace>(&GrayRecording::trace),
                                       field<std::vector<Hold>>(&GrayRecording::holds),
                                       field<std::vector<Waveform::Take>>(&GrayRecording::takes)));
inline void take_apart(GrayRecording& whole) {
  [[maybe_unused]] auto& [file, simulated, is_luminance, unit, problem, trace, holds, takes] = whole;
}
static_assert(function<GrayRecording(const Waveform&), prepare_gray_recording>);
static_assert(aggregate<GrayStep>(field<std::size_t>(&GrayStep::recording), field<std::size_t>(&GrayStep::from),
                                  field<std::size_t>(&GrayStep::to), field<Step>(&GrayStep::step)));
inline void take_apart(GrayStep& whole) { [[maybe_unused]] auto& [recording, from, to, step] = whole; }
static_assert(aggregate<GraySteps>(field<GrayLevels>(&GraySteps::levels),
                                   field<std::vector<GrayStep>>(&GraySteps::steps),
                                   field<std::optional<Milliseconds>>(&GraySteps::usual_hold),
                                   field<std::string>(&GraySteps::problem), field<bool>(&GraySteps::lacks_levels)));
inline void take_apart(GraySteps& whole) {
  [[maybe_unused]] auto& [levels, steps, usual_hold, problem, lacks_levels] = whole;
}
static_assert(function<GraySteps(const std::vector<GrayRecording>&, bool), find_gray_steps>);
static_assert(function<std::optional<double>(const GrayLevels&), fit_gamma>);

// analysis/waveform/gray_to_gray.hpp
static_assert(constant<std::size_t>(timed_transition_count, 64));
static_assert(aggregate<GrayTransition>(
    field<std::size_t>(&GrayTransition::from), field<std::size_t>(&GrayTransition::to),
    field<Milliseconds>(&GrayTransition::time), field<bool>(&GrayTransition::below_resolution),
    field<double>(&GrayTransition::overshoot_percent), field<double>(&GrayTransition::delta_pq),
    field<double>(&GrayTransition::delta_pq_noise), field<double>(&GrayTransition::brief_delta_pq_noise),
    field<double>(&GrayTransition::ripple_left_percent), field<std::size_t>(&GrayTransition::repeats),
    field<std::size_t>(&GrayTransition::spoiled), field<std::vector<Point>>(&GrayTransition::trace)));
inline void take_apart(GrayTransition& whole) {
  [[maybe_unused]] auto& [from, to, time, below_resolution, overshoot_percent, delta_pq, delta_pq_noise,
                          brief_delta_pq_noise, ripple_left_percent, repeats, spoiled, trace] = whole;
}
static_assert(method<GrayTransition, std::string() const, &GrayTransition::id>);
static_assert(aggregate<GrayToGrayOptions>(field<bool>(&GrayToGrayOptions::calibrated),
                                           field<std::optional<double>>(&GrayToGrayOptions::refresh_hz),
                                           field<std::size_t>(&GrayToGrayOptions::averaged)));
inline void take_apart(GrayToGrayOptions& whole) { [[maybe_unused]] auto& [calibrated, refresh_hz, averaged] = whole; }
static_assert(aggregate<GrayToGray>(field<std::vector<InputFile>>(&GrayToGray::inputs),
                                    field<bool>(&GrayToGray::simulated), field<bool>(&GrayToGray::calibrated),
                                    field<std::string>(&GrayToGray::problem), field<bool>(&GrayToGray::lacks_levels),
                                    field<GrayLevels>(&GrayToGray::levels),
                                    field<std::optional<double>>(&GrayToGray::gamma),
                                    field<std::optional<Milliseconds>>(&GrayToGray::usual_hold),
                                    field<std::optional<double>>(&GrayToGray::ripple_hz),
                                    field<std::vector<GrayTransition>>(&GrayToGray::transitions)));
inline void take_apart(GrayToGray& whole) {
  [[maybe_unused]] auto& [inputs, simulated, calibrated, problem, lacks_levels, levels, gamma, usual_hold, ripple_hz,
                          transitions] = whole;
}
static_assert(function<GrayToGray(std::vector<GrayRecording>, const GrayToGrayOptions&), measure_gray_to_gray>);
static_assert(compiles<decltype(measure_gray_to_gray(an<std::vector<GrayRecording>>()))>);
static_assert(function<Result(const GrayToGray&, const GrayToGrayOptions&), judge_gray_to_gray>);
static_assert(compiles<decltype(judge_gray_to_gray(an<const GrayToGray&>()))>);
static_assert(function<std::vector<Figure>(const GrayToGray&), gray_to_gray_figures>);

// analysis/waveform/hdr_edid.hpp
static_assert(aggregate<HdrEdidContext>(field<double>(&HdrEdidContext::tier_luminance),
                                        field<bool>(&HdrEdidContext::integrated_panel),
                                        field<std::optional<double>>(&HdrEdidContext::max_luminance_override),
                                        field<std::optional<double>>(&HdrEdidContext::measured_white_patch),
                                        field<std::optional<Primaries>>(&HdrEdidContext::measured_primaries)));
inline void take_apart(HdrEdidContext& whole) {
  [[maybe_unused]] auto& [tier_luminance, integrated_panel, max_luminance_override, measured_white_patch,
                          measured_primaries] = whole;
}
static_assert(function<Check(const Edid&, const HdrEdidContext&), judge_hdr_edid>);
static_assert(function<Figure(const Edid&, const HdrEdidContext&), hdr_edid_figure>);

// analysis/waveform/holds.hpp
static_assert(function<Trace(const Waveform&, double), step_trace>);
static_assert(aggregate<Hold>(field<SampleSpan>(&Hold::span), field<double>(&Hold::level)));
inline void take_apart(Hold& whole) { [[maybe_unused]] auto& [span, level] = whole; }
static_assert(function<std::vector<Hold>(const Trace&), find_holds>);
static_assert(function<bool(const Trace&), is_ac_coupled>);
static_assert(function<Step(const Trace&, const Hold&, const Hold&, Seconds), step_between>);

// analysis/waveform/iec_temporal.hpp
static_assert(function<Result(const Waveform&), analyse_iec_flicker>);
static_assert(aggregate<JudderOptions>(field<double>(&JudderOptions::criterion),
                                       field<double>(&JudderOptions::refresh_hz),
                                       field<std::optional<double>>(&JudderOptions::screens_per_second),
                                       field<std::optional<double>>(&JudderOptions::bar_width)));
inline void take_apart(JudderOptions& whole) {
  [[maybe_unused]] auto& [criterion, refresh_hz, screens_per_second, bar_width] = whole;
}
static_assert(function<Result(const std::vector<Path>&, const JudderOptions&, const WaveformOptions&), analyse_judder>);
static_assert(compiles<decltype(analyse_judder(an<const std::vector<Path>&>()))>);

// analysis/waveform/perceived_light.hpp
static_assert(aggregate<PerceivedLight>(field<Trace>(&PerceivedLight::trace),
                                        field<double>(&PerceivedLight::main_frequency_hz)));
inline void take_apart(PerceivedLight& whole) { [[maybe_unused]] auto& [trace, main_frequency_hz] = whole; }
static_assert(function<PerceivedLight(const Trace&), perceived_light>);
static_assert(aggregate<FlickerModulation>(field<PerceivedLight>(&FlickerModulation::light),
                                           field<double>(&FlickerModulation::lowest),
                                           field<double>(&FlickerModulation::highest),
                                           field<double>(&FlickerModulation::average)));
inline void take_apart(FlickerModulation& whole) { [[maybe_unused]] auto& [light, lowest, highest, average] = whole; }
static_assert(method<FlickerModulation, double() const, &FlickerModulation::amplitude_percent>);
static_assert(function<FlickerModulation(const Trace&), flicker_modulation>);

// analysis/waveform/recording_quality.hpp
static_assert(function<std::string(const Waveform&, double, double), recording_problem>);
static_assert(compiles<decltype(recording_problem(an<const Waveform&>(), an<double>()))>);
static_assert(function<std::string(std::span<const double>), dc_level_problem>);
static_assert(function<std::string(), ac_coupling_advice>);

// analysis/waveform/repeats.hpp
static_assert(aggregate<AveragedStep>(field<Trace>(&AveragedStep::progress), field<Trace>(&AveragedStep::calm_progress),
                                      field<std::size_t>(&AveragedStep::middle),
                                      field<std::size_t>(&AveragedStep::used),
                                      field<std::size_t>(&AveragedStep::spoiled)));
inline void take_apart(AveragedStep& whole) {
  [[maybe_unused]] auto& [progress, calm_progress, middle, used, spoiled] = whole;
}
static_assert(function<AveragedStep(const std::vector<Progress>&, double), average_repeats>);

// analysis/waveform/ripple.hpp
static_assert(aggregate<Ripple>(field<std::vector<Ripple::Delay>>(&Ripple::delays),
                                field<std::size_t>(&Ripple::period)));
inline void take_apart(Ripple& whole) { [[maybe_unused]] auto& [delays, period] = whole; }
static_assert(aggregate<Ripple::Delay>(field<std::size_t>(&Ripple::Delay::samples),
                                       field<double>(&Ripple::Delay::mismatch)));
inline void take_apart(Ripple::Delay& whole) { [[maybe_unused]] auto& [samples, mismatch] = whole; }
static_assert(function<Ripple(const Trace&, std::span<const SampleSpan>), find_ripple>);
static_assert(aggregate<Step>(field<SampleSpan>(&Step::before), field<SampleSpan>(&Step::after),
                              field<SampleSpan>(&Step::window), field<double>(&Step::from_level),
                              field<double>(&Step::to_level)));
inline void take_apart(Step& whole) { [[maybe_unused]] auto& [before, after, window, from_level, to_level] = whole; }
static_assert(aggregate<Progress>(field<std::vector<double>>(&Progress::values),
                                  field<std::vector<double>>(&Progress::weights),
                                  field<std::vector<bool>>(&Progress::calm)));
inline void take_apart(Progress& whole) { [[maybe_unused]] auto& [values, weights, calm] = whole; }
static_assert(method<Progress, std::size_t() const, &Progress::middle>);
static_assert(function<Progress(const Trace&, const Ripple&, const Step&, double), step_progress>);
static_assert(function<void(std::vector<double>&, std::span<const double>), bridge_gaps>);

// analysis/waveform/rise_estimate.hpp
static_assert(function<std::vector<double>(std::span<const double>), frames_to_rise>);
static_assert(function<Result(const Path&, double, bool), estimate_rise_time>);

// analysis/waveform/rise_time.hpp
static_assert(aggregate<Rise>(field<Seconds>(&Rise::start), field<Milliseconds>(&Rise::duration),
                              field<bool>(&Rise::below_resolution), field<std::vector<Point>>(&Rise::trace)));
inline void take_apart(Rise& whole) { [[maybe_unused]] auto& [start, duration, below_resolution, trace] = whole; }
static_assert(aggregate<RiseTimes>(field<std::vector<Rise>>(&RiseTimes::rises),
                                   field<Milliseconds>(&RiseTimes::resolution),
                                   field<std::string>(&RiseTimes::problem)));
inline void take_apart(RiseTimes& whole) { [[maybe_unused]] auto& [rises, resolution, problem] = whole; }
static_assert(function<RiseTimes(const Waveform&), measure_rise_times>);
static_assert(function<Check(const RiseTimes&, bool), judge_rise_times>);
static_assert(function<std::vector<Figure>(const RiseTimes&), rise_time_figures>);
static_assert(function<Result(const Waveform&, bool), analyse_rise_time>);

// analysis/waveform/signal.hpp
static_assert(aggregate<Trace>(field<std::vector<double>>(&Trace::values), field<double>(&Trace::rate_hz)));
inline void take_apart(Trace& whole) { [[maybe_unused]] auto& [values, rate_hz] = whole; }
static_assert(method<Trace, std::size_t(Seconds) const, &Trace::samples_in>);
static_assert(method<Trace, Seconds(double) const, &Trace::time_of>);
static_assert(aggregate<SampleSpan>(field<std::size_t>(&SampleSpan::first), field<std::size_t>(&SampleSpan::end)));
inline void take_apart(SampleSpan& whole) { [[maybe_unused]] auto& [first, end] = whole; }
static_assert(method<SampleSpan, std::size_t() const, &SampleSpan::size>);
static_assert(method<SampleSpan, bool(std::size_t) const, &SampleSpan::contains>);
static_assert(overload<Trace(std::span<const float>, double, double), decimate>);
static_assert(overload<Trace(const Trace&, double), decimate>);
static_assert(function<Trace(std::span<const float>, double, std::size_t), block_means>);
static_assert(function<std::vector<double>(std::span<const double>, std::size_t), moving_average>);
static_assert(function<double(std::span<const double>), tapered_mean>);
static_assert(function<double(std::span<const double>), sample_noise>);
static_assert(std::is_same_v<Spectrum, std::vector<std::complex<double>>>);
static_assert(function<Spectrum(std::span<const double>, std::size_t), fourier_transform>);
static_assert(function<std::vector<double>(const Spectrum&), inverse_fourier_transform>);
static_assert(function<std::vector<Point>(std::span<const double>, double, double, std::size_t), plot_points>);

// analysis/waveform/steady_light.hpp
static_assert(aggregate<SteadyLight>(field<Trace>(&SteadyLight::trace), field<std::string>(&SteadyLight::problem)));
inline void take_apart(SteadyLight& whole) { [[maybe_unused]] auto& [trace, problem] = whole; }
static_assert(function<SteadyLight(const Waveform&, double, double, Seconds), steady_light>);

// analysis/waveform/stubborn_ripple.hpp
static_assert(function<bool(const Trace&), ripple_beats_with_sampling>);
static_assert(function<bool(const Trace&), pulses_slip_between_samples>);
static_assert(function<double(const Trace&, std::size_t), ripple_left>);

}  // namespace screenproof
