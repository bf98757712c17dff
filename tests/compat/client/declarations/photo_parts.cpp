// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/photo/checks/pair_checks.hpp>
#include <analysis/photo/checks/photo_checks.hpp>
#include <analysis/photo/checks/texture.hpp>
#include <analysis/photo/framedrop/runs.hpp>
#include <analysis/photo/framedrop/slices.hpp>
#include <analysis/photo/jitter/cadence.hpp>
#include <analysis/photo/jitter/difference.hpp>
#include <analysis/photo/jitter/difference_grid.hpp>
#include <analysis/photo/jitter/durations.hpp>
#include <analysis/photo/jitter/figures.hpp>
#include <analysis/photo/jitter/measurement.hpp>
#include <analysis/photo/jitter/shutter.hpp>
#include <analysis/photo/jitter/steps.hpp>
#include <analysis/photo/jitter/zones.hpp>
#include <analysis/photo/screen/edges.hpp>
#include <analysis/photo/screen/outline.hpp>
#include <analysis/photo/screen/view_fit.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/photo/checks/pair_checks.hpp
static_assert(function<Check(const Survey&, const Survey&), shake_check>);
static_assert(function<bool(const Photo&, const Photo&), is_same_shot>);
static_assert(function<Check(const Survey&, const Survey&, std::span<const ScreenRect>), distinct_photos_check>);
static_assert(function<Check(const Survey&, const Survey&), matching_settings_check>);

// analysis/photo/checks/photo_checks.hpp
static_assert(function<Check(const Survey&, std::string_view), framing_check>);
static_assert(aggregate<FocusLimits>(field<double>(&FocusLimits::most_blur_px),
                                     field<double>(&FocusLimits::most_moire_codes)));
inline void take_apart(FocusLimits& whole) { [[maybe_unused]] auto& [most_blur_px, most_moire_codes] = whole; }
static_assert(function<Check(const Survey&, std::span<const ScreenRect>, FocusLimits, std::string_view), focus_check>);
static_assert(function<Check(const Survey&, std::optional<Seconds>, std::string_view), exposure_check>);
static_assert(aggregate<GrayLevel>(field<double>(&GrayLevel::code), field<bool>(&GrayLevel::clipped),
                                   field<std::optional<double>>(&GrayLevel::iso)));
inline void take_apart(GrayLevel& whole) { [[maybe_unused]] auto& [code, clipped, iso] = whole; }
static_assert(method<GrayLevel, bool() const, &GrayLevel::is_usable>);
static_assert(method<GrayLevel, std::optional<int>() const, &GrayLevel::better_iso>);
static_assert(function<Check(const GrayLevel&, std::string_view), gray_level_check>);
static_assert(function<Check(const Survey&, std::string_view), camera_settings_check>);
static_assert(function<Check(std::string, std::string_view), skipped_check>);
static_assert(function<Check(const Check&, const Check&), worse_of>);
static_assert(function<bool(std::span<const Check>), any_invalid>);

// analysis/photo/checks/texture.hpp
static_assert(function<double(const Survey&, std::span<const ScreenRect>), moire_amplitude>);
static_assert(aggregate<GrainLikeness>(field<double>(&GrainLikeness::correlation),
                                       field<double>(&GrainLikeness::balance)));
inline void take_apart(GrainLikeness& whole) { [[maybe_unused]] auto& [correlation, balance] = whole; }
static_assert(
    function<std::optional<GrainLikeness>(const Survey&, const Survey&, std::span<const ScreenRect>), grain_likeness>);

// analysis/photo/framedrop/runs.hpp
static_assert(aggregate<Run>(field<Run::Kind>(&Run::kind), field<std::vector<Slice>>(&Run::slices),
                             field<double>(&Run::darkest), field<double>(&Run::level_before)));
inline void take_apart(Run& whole) { [[maybe_unused]] auto& [kind, slices, darkest, level_before] = whole; }
static_assert(counts_from_zero({Run::Kind::drop, Run::Kind::shutter_gap, Run::Kind::dark_frame, Run::Kind::doubtful,
                                Run::Kind::bright}));
static_assert(aggregate<RunLimits>(field<double>(&RunLimits::blackest_lit),
                                   field<double>(&RunLimits::least_brightening)));
inline void take_apart(RunLimits& whole) { [[maybe_unused]] auto& [blackest_lit, least_brightening] = whole; }
static_assert(function<RunLimits(const Slices&, double), run_limits>);
static_assert(function<std::vector<Run>(const Slices&, RunLimits), find_runs>);
static_assert(function<std::vector<int>(const std::vector<Run>&, BoxGrid, RunLimits), dropped_zones>);

// analysis/photo/framedrop/slices.hpp
static_assert(constant<int>(slices_a_box, 3));
static_assert(aggregate<Slice>(field<int>(&Slice::row), field<int>(&Slice::column), field<double>(&Slice::level),
                               field<double>(&Slice::code), field<bool>(&Slice::clipped)));
inline void take_apart(Slice& whole) { [[maybe_unused]] auto& [row, column, level, code, clipped] = whole; }
static_assert(aggregate<Slices>(field<int>(&Slices::rows), field<int>(&Slices::columns),
                                field<std::vector<Slice>>(&Slices::visible), field<double>(&Slices::covered_part),
                                field<double>(&Slices::line_fill), field<double>(&Slices::box_fill)));
inline void take_apart(Slices& whole) {
  [[maybe_unused]] auto& [rows, columns, visible, covered_part, line_fill, box_fill] = whole;
}
static_assert(method<Slices, ScreenRect(const Slice&) const, &Slices::area_of>);
static_assert(function<Slices(const Survey&, int, double), measure_slices>);

// analysis/photo/jitter/cadence.hpp
static_assert(function<bool(const FrameDuration&, const VideoRate&), is_surely_off>);
static_assert(function<std::optional<double>(const FrameDurations&, const VideoRate&), fixed_refresh_hz>);
static_assert(overload<Check(const std::array<FrameDurations, 2>&, const VideoRate&, bool), cadence_check>);

// analysis/photo/jitter/difference.hpp
static_assert(aggregate<ZoneDifferences>(field<double>(&ZoneDifferences::gain),
                                         field<std::vector<std::optional<double>>>(&ZoneDifferences::deltas)));
inline void take_apart(ZoneDifferences& whole) { [[maybe_unused]] auto& [gain, deltas] = whole; }
static_assert(function<ZoneDifferences(const ZoneLevels&, const ZoneLevels&), zone_differences>);
static_assert(function<std::vector<int>(const ZoneDifferences&, int), zones_at_limit>);
static_assert(function<std::vector<Check>(const ZoneDifferences&, int), difference_checks>);

// analysis/photo/jitter/difference_grid.hpp
static_assert(function<std::optional<BoxGrid>(const Canvas&, const Canvas&, BoxGrid), grid_of_difference>);

// analysis/photo/jitter/durations.hpp
static_assert(aggregate<FrameDuration>(field<Milliseconds>(&FrameDuration::value),
                                       field<Milliseconds>(&FrameDuration::uncertainty)));
inline void take_apart(FrameDuration& whole) { [[maybe_unused]] auto& [value, uncertainty] = whole; }
static_assert(std::is_same_v<FrameDurations, std::vector<std::optional<FrameDuration>>>);
static_assert(
    function<FrameDurations(std::span<const BorderStep>, const ZoneLevels&, BoxGrid, Milliseconds), frame_durations>);

// analysis/photo/jitter/figures.hpp
static_assert(function<Figure(const JitterMeasurement&, int), zone_grid_figure>);
static_assert(function<Figure(const JitterMeasurement&, const VideoRate&), durations_figure>);
static_assert(function<Figure(const JitterMeasurement&, int), zones_table>);
static_assert(function<std::vector<Figure>(const JitterMeasurement&, const ScreenView&, int), jitter_pictures>);

// analysis/photo/jitter/measurement.hpp
static_assert(aggregate<ZonedPhoto>(field<ZoneLayout>(&ZonedPhoto::layout), field<Canvas>(&ZonedPhoto::canvas),
                                    field<std::optional<int>>(&ZonedPhoto::rows_between_lines)));
inline void take_apart(ZonedPhoto& whole) { [[maybe_unused]] auto& [layout, canvas, rows_between_lines] = whole; }
static_assert(function<ZonedPhoto(Survey&, BoxGrid), zone_photo>);
static_assert(aggregate<JitterMeasurement>(
    field<ZoneLayout>(&JitterMeasurement::layout), field<std::array<Plane, 2>>(&JitterMeasurement::rectified),
    field<double>(&JitterMeasurement::gray_level), field<double>(&JitterMeasurement::median_level),
    field<std::size_t>(&JitterMeasurement::clipped_zones), field<ZoneDifferences>(&JitterMeasurement::differences),
    field<std::array<FrameDurations, 2>>(&JitterMeasurement::durations),
    field<std::optional<BoxGrid>>(&JitterMeasurement::other_grid)));
inline void take_apart(JitterMeasurement& whole) {
  [[maybe_unused]] auto& [layout, rectified, gray_level, median_level, clipped_zones, differences, durations,
                          other_grid] = whole;
}
static_assert(overload<JitterMeasurement(const std::array<Survey, 2>&, std::array<ZonedPhoto, 2>, const Survey*,
                                         const VideoRate&),
                       measure_jitter>);

// analysis/photo/jitter/shutter.hpp
static_assert(function<std::optional<Seconds>(const FrameDurations&), exposure_by_the_picture>);
static_assert(function<std::optional<Milliseconds>(const JitterMeasurement&, int), shutter_error_at_limit>);

// analysis/photo/jitter/steps.hpp
static_assert(aggregate<BorderStep>(field<int>(&BorderStep::from_zone), field<int>(&BorderStep::to_zone),
                                    field<double>(&BorderStep::step), field<double>(&BorderStep::sigma)));
inline void take_apart(BorderStep& whole) { [[maybe_unused]] auto& [from_zone, to_zone, step, sigma] = whole; }
static_assert(aggregate<LogLight>(field<Plane>(&LogLight::values), field<bool>(&LogLight::is_flattened)));
inline void take_apart(LogLight& whole) { [[maybe_unused]] auto& [values, is_flattened] = whole; }
static_assert(function<LogLight(const Canvas&, const Canvas*), log_light>);
static_assert(overload<std::vector<BorderStep>(const LogLight&, const Canvas&, const ZoneLayout&), border_steps>);
static_assert(function<std::optional<BoxGrid>(const LogLight&, const ZoneLayout&), contradicting_grid>);

// analysis/photo/jitter/zones.hpp
static_assert(constant<PixelSize>(canvas_size, PixelSize{600, 360}));
static_assert(aggregate<ZoneLayout>(field<BoxGrid>(&ZoneLayout::grid), field<bool>(&ZoneLayout::has_black_lines),
                                    field<Point>(&ZoneLayout::blur_px), field<Point>(&ZoneLayout::border_px)));
inline void take_apart(ZoneLayout& whole) {
  [[maybe_unused]] auto& [grid, has_black_lines, blur_px, border_px] = whole;
}
static_assert(function<ZoneLayout(const Survey&, BoxGrid, bool), ZoneLayout::of>);
static_assert(method<ZoneLayout, ScreenRect(int) const, &ZoneLayout::interior>);
static_assert(method<ZoneLayout, std::vector<ScreenRect>() const, &ZoneLayout::interiors>);
static_assert(method<ZoneLayout, std::vector<int>() const, &ZoneLayout::central_zones>);
static_assert(aggregate<Canvas>(field<Plane>(&Canvas::codes), field<Mask>(&Canvas::covered),
                                field<std::vector<bool>>(&Canvas::clipped_zones)));
inline void take_apart(Canvas& whole) { [[maybe_unused]] auto& [codes, covered, clipped_zones] = whole; }
static_assert(function<Canvas(const Survey&, const ZoneLayout&), Canvas::of>);
static_assert(method<Canvas, void(const Canvas&), &Canvas::also_cover>);
static_assert(method<Canvas, bool(int, int) const, &Canvas::is_covered>);
static_assert(std::is_same_v<ZoneLevels, std::vector<std::optional<double>>>);
static_assert(function<ZoneLevels(const Canvas&, const ZoneLayout&), zone_levels>);
static_assert(function<std::vector<double>(std::span<const std::optional<double>>), known_values>);

// analysis/photo/screen/edges.hpp
static_assert(aggregate<MeasuredEdges>(field<std::vector<EdgePoint>>(&MeasuredEdges::points),
                                       field<double>(&MeasuredEdges::blur_px)));
inline void take_apart(MeasuredEdges& whole) { [[maybe_unused]] auto& [points, blur_px] = whole; }
static_assert(constant<int>(MeasuredEdges::stations_per_side, 40));
static_assert(function<MeasuredEdges(const Plane&, const ScreenView&, double, double), measure_edges>);

// analysis/photo/screen/outline.hpp
static_assert(aggregate<Outline>(field<Corners>(&Outline::corners), field<bool>(&Outline::touches_border),
                                 field<double>(&Outline::lit_part)));
inline void take_apart(Outline& whole) { [[maybe_unused]] auto& [corners, touches_border, lit_part] = whole; }
static_assert(std::is_class_v<OutlineFinder>);
static_assert(std::is_constructible_v<OutlineFinder, const Plane&, ScreenPattern>);
static_assert(method<OutlineFinder, double() const, &OutlineFinder::screen_light>);
static_assert(method<OutlineFinder, std::optional<Outline>(double) const, &OutlineFinder::find>);

// analysis/photo/screen/view_fit.hpp
static_assert(aggregate<EdgePoint>(field<Point>(&EdgePoint::on_screen), field<Point>(&EdgePoint::in_image),
                                   field<Point>(&EdgePoint::outward)));
inline void take_apart(EdgePoint& whole) { [[maybe_unused]] auto& [on_screen, in_image, outward] = whole; }
static_assert(function<double(const ScreenView&, const EdgePoint&), edge_error_px>);
static_assert(function<ScreenView(const ScreenView&, std::span<const EdgePoint>, double), fit_view>);

}  // namespace screenproof
