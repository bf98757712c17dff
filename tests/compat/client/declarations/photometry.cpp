// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/photometry/backlight.hpp>
#include <analysis/photometry/camera_loader.hpp>
#include <analysis/photometry/colour_metrics.hpp>
#include <analysis/photometry/displayhdr.hpp>
#include <analysis/photometry/folder_contents.hpp>
#include <analysis/photometry/map_spots.hpp>
#include <analysis/photometry/measurement_folder.hpp>
#include <analysis/photometry/pattern_match.hpp>
#include <analysis/photometry/pattern_set.hpp>
#include <analysis/photometry/photometric_figures.hpp>
#include <analysis/photometry/reading_samples.hpp>
#include <analysis/photometry/samples.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/photometry/backlight.hpp
static_assert(aggregate<BacklightOptions>(field<InstrumentOptions>(&BacklightOptions::instrument),
                                          field<JudderOptions>(&BacklightOptions::judder)));
inline void take_apart(BacklightOptions& whole) { [[maybe_unused]] auto& [instrument, judder] = whole; }
static_assert(function<Result(const Path&, const BacklightOptions&), analyse_backlight>);
static_assert(compiles<decltype(analyse_backlight(an<const Path&>()))>);

// analysis/photometry/camera_loader.hpp
static_assert(aggregate<CameraLoader>(field<std::function<LightMap(const std::vector<Path>&)>>(&CameraLoader::load),
                                      field<InputFile>(&CameraLoader::profile_file),
                                      field<Value>(&CameraLoader::profile), field<bool>(&CameraLoader::corrects_maps)));
inline void take_apart(CameraLoader& whole) {
  [[maybe_unused]] auto& [load, profile_file, profile, corrects_maps] = whole;
}

// analysis/photometry/colour_metrics.hpp
static_assert(function<Vector3(Xyz), ictcp_from_xyz>);
static_assert(function<double(const Vector3&, const Vector3&), delta_itp>);
static_assert(function<double(int), luminance_of_pq_code>);
static_assert(std::is_same_v<Gamut, std::array<Uv, 3>>);
static_assert(function<Gamut(const Primaries&), gamut_of>);
static_assert(function<double(const Gamut&, const Gamut&), coverage_percent>);
static_assert(function<double(const Gamut&), gamut_area_percent>);
static_assert(function<double(Uv, Uv), uv_distance>);

// analysis/photometry/displayhdr.hpp
static_assert(aggregate<DisplayHdrOptions>(field<std::string>(&DisplayHdrOptions::revision),
                                           field<std::optional<std::string>>(&DisplayHdrOptions::tier),
                                           field<InstrumentOptions>(&DisplayHdrOptions::instrument),
                                           field<HdrEvidenceOptions>(&DisplayHdrOptions::evidence)));
inline void take_apart(DisplayHdrOptions& whole) {
  [[maybe_unused]] auto& [revision, tier, instrument, evidence] = whole;
}
static_assert(function<Result(const Path&, const DisplayHdrOptions&), analyse_displayhdr>);
static_assert(compiles<decltype(analyse_displayhdr(an<const Path&>()))>);

// analysis/photometry/folder_contents.hpp
static_assert(aggregate<PatternFiles>(field<std::string>(&PatternFiles::name),
                                      field<std::string>(&PatternFiles::pattern),
                                      field<std::vector<Path>>(&PatternFiles::files), field<bool>(&PatternFiles::raw)));
inline void take_apart(PatternFiles& whole) { [[maybe_unused]] auto& [name, pattern, files, raw] = whole; }
static_assert(aggregate<FolderContents>(field<std::vector<PatternFiles>>(&FolderContents::measurements),
                                        field<std::vector<Path>>(&FolderContents::readings),
                                        field<std::vector<std::string>>(&FolderContents::unused)));
inline void take_apart(FolderContents& whole) { [[maybe_unused]] auto& [measurements, readings, unused] = whole; }
static_assert(function<FolderContents(const Path&, PatternSet), sort_folder>);
static_assert(function<std::string(const Path&), canonical_stem>);
static_assert(function<std::string(const std::string&), without_exposure_number>);
static_assert(function<std::vector<Path>(const Path&, std::string_view), files_named>);
static_assert(function<bool(const Path&), may_hold_data>);
static_assert(function<bool(const Path&), may_hold_light>);

// analysis/photometry/map_spots.hpp
static_assert(constant<int>(fewest_spot_pixels, 25));
static_assert(aggregate<LocatedScreen>(field<std::optional<ScreenView>>(&LocatedScreen::view),
                                       field<std::string>(&LocatedScreen::problem),
                                       field<PixelSize>(&LocatedScreen::map_size),
                                       field<double>(&LocatedScreen::blur_px), field<bool>(&LocatedScreen::noisy),
                                       field<bool>(&LocatedScreen::fills_image)));
inline void take_apart(LocatedScreen& whole) {
  [[maybe_unused]] auto& [view, problem, map_size, blur_px, noisy, fills_image] = whole;
}
static_assert(function<LocatedScreen(const LightMap&), locate_screen>);
static_assert(aggregate<MeasuredMap>(field<Samples>(&MeasuredMap::samples),
                                     field<std::vector<ScreenRect>>(&MeasuredMap::spots),
                                     field<Plane>(&MeasuredMap::rectified)));
inline void take_apart(MeasuredMap& whole) { [[maybe_unused]] auto& [samples, spots, rectified] = whole; }
static_assert(
    function<MeasuredMap(const LightMap&, const LocatedScreen&, PatternSet, const std::string&, std::optional<double>),
             measure_map>);

// analysis/photometry/measurement_folder.hpp
static_assert(constant<std::size_t>(max_folder_images, 2000));
static_assert(aggregate<InstrumentOptions>(field<std::optional<CameraLoader>>(&InstrumentOptions::camera),
                                           field<std::optional<MeterCorrection>>(&InstrumentOptions::correction),
                                           field<std::optional<double>>(&InstrumentOptions::black_floor),
                                           field<std::optional<PixelSize>>(&InstrumentOptions::display_resolution)));
inline void take_apart(InstrumentOptions& whole) {
  [[maybe_unused]] auto& [camera, correction, black_floor, display_resolution] = whole;
}
static_assert(aggregate<FolderMeasurements>(field<Samples>(&FolderMeasurements::samples),
                                            field<bool>(&FolderMeasurements::running_clock),
                                            field<Result>(&FolderMeasurements::record)));
inline void take_apart(FolderMeasurements& whole) { [[maybe_unused]] auto& [samples, running_clock, record] = whole; }
static_assert(function<FolderMeasurements(const Path&, PatternSet, const InstrumentOptions&), measure_folder>);
static_assert(function<void(const Path&, const FolderMeasurements&, std::string_view), require_measurements>);
static_assert(function<void(Result&, Result), merge_into>);

// analysis/photometry/pattern_match.hpp
static_assert(function<std::string(const Plane&, const PatternLayout&, Point), pattern_mismatch>);

// analysis/photometry/pattern_set.hpp
static_assert(counts_from_zero({PatternSet::displayhdr, PatternSet::iec}));
static_assert(constant<std::string_view>(locator_pattern, "screen"));
static_assert(function<std::vector<PatternLayout>(PatternSet, std::string_view, double), accepted_layouts>);
static_assert(compiles<decltype(accepted_layouts(an<PatternSet>(), an<std::string_view>()))>);
static_assert(function<std::string_view(std::string_view), without_repeat_number>);
static_assert(function<std::optional<std::string>(PatternSet, std::string_view), pattern_named>);
static_assert(function<std::optional<LayoutSpot>(PatternSet, std::string_view, std::string_view), spot_named>);

// analysis/photometry/photometric_figures.hpp
static_assert(function<Figure(const std::string&, const MeasuredMap&), luminance_map_figure>);
static_assert(function<Figure(const Samples&), samples_figure>);
static_assert(function<Series(std::string, const Gamut&, Series::Style), gamut_outline>);
static_assert(function<Figure(std::vector<Series>, std::string), gamut_figure>);

// analysis/photometry/reading_samples.hpp
static_assert(aggregate<ReadingSamples>(field<Samples>(&ReadingSamples::samples),
                                        field<std::map<std::string, Seconds>>(&ReadingSamples::image_times),
                                        field<std::vector<std::string>>(&ReadingSamples::unused),
                                        field<bool>(&ReadingSamples::running_clock)));
inline void take_apart(ReadingSamples& whole) {
  [[maybe_unused]] auto& [samples, image_times, unused, running_clock] = whole;
}
static_assert(function<ReadingSamples(const Readings&, const Path&, PatternSet, std::optional<double>,
                                      const std::optional<MeterCorrection>&),
                       samples_from_readings>);

// analysis/photometry/samples.hpp
static_assert(aggregate<Sample>(field<std::string>(&Sample::pattern), field<std::string>(&Sample::point),
                                field<double>(&Sample::luminance), field<bool>(&Sample::below),
                                field<std::optional<Chromaticity>>(&Sample::colour),
                                field<std::optional<Seconds>>(&Sample::time), field<std::string>(&Sample::source),
                                field<std::string>(&Sample::problem)));
inline void take_apart(Sample& whole) {
  [[maybe_unused]] auto& [pattern, point, luminance, below, colour, time, source, problem] = whole;
}
static_assert(std::is_same_v<Samples, std::vector<Sample>>);
static_assert(function<Samples(const Samples&, std::string_view, std::string_view), samples_of>);
static_assert(compiles<decltype(samples_of(an<const Samples&>(), an<std::string_view>()))>);
static_assert(function<std::string(const Samples&), first_problem>);
static_assert(aggregate<SampleMean>(field<double>(&SampleMean::luminance), field<double>(&SampleMean::least_luminance),
                                    field<bool>(&SampleMean::below),
                                    field<std::optional<Chromaticity>>(&SampleMean::colour)));
inline void take_apart(SampleMean& whole) {
  [[maybe_unused]] auto& [luminance, least_luminance, below, colour] = whole;
}
static_assert(function<SampleMean(const Samples&), mean_of>);
static_assert(function<void(Sample&, std::optional<double>), apply_black_floor>);
static_assert(function<void(Sample&), check_lit_sample>);

}  // namespace screenproof
