// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/io/export/pattern_export.hpp>
#include <analysis/io/export/video_plan.hpp>
#include <analysis/io/export/y4m.hpp>
#include <analysis/io/maps/formats.hpp>
#include <analysis/io/maps/map_builder.hpp>
#include <analysis/io/photo/binning.hpp>
#include <analysis/io/photo/decoders.hpp>
#include <analysis/io/photo/exif.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/io/export/pattern_export.hpp
static_assert(constant<std::int64_t>(max_export_pixels, 40'000'000));
static_assert(constant<std::uintmax_t>(max_unasked_video_bytes, 8'000'000'000));
static_assert(aggregate<ExportOptions>(field<std::optional<std::size_t>>(&ExportOptions::frame),
                                       field<std::optional<double>>(&ExportOptions::rate_hz),
                                       field<std::optional<Seconds>>(&ExportOptions::duration),
                                       field<std::vector<std::string>>(&ExportOptions::notes),
                                       field<std::function<void()>>(&ExportOptions::before_frame)));
inline void take_apart(ExportOptions& whole) {
  [[maybe_unused]] auto& [frame, rate_hz, duration, notes, before_frame] = whole;
}
static_assert(aggregate<PatternExport>(field<Path>(&PatternExport::description_file),
                                       field<Value>(&PatternExport::description),
                                       field<std::vector<std::string>>(&PatternExport::warnings),
                                       field<std::vector<std::string>>(&PatternExport::ffmpeg)));
inline void take_apart(PatternExport& whole) {
  [[maybe_unused]] auto& [description_file, description, warnings, ffmpeg] = whole;
}
static_assert(function<PatternExport(const Pattern&, const Path&, const ExportOptions&), export_pattern>);
static_assert(compiles<decltype(export_pattern(an<const Pattern&>(), an<const Path&>()))>);
static_assert(function<Value(const Pattern&), describe_pattern>);

// analysis/io/export/video_plan.hpp
static_assert(constant<Seconds>(longest_whole_cycle, Seconds{120}));
static_assert(constant<Seconds>(cycle_excerpt, Seconds{10}));
static_assert(constant<double>(still_video_rate_hz, 24));
static_assert(aggregate<VideoPlan>(field<int>(&VideoPlan::rate_numerator), field<int>(&VideoPlan::rate_denominator),
                                   field<std::vector<std::size_t>>(&VideoPlan::frames),
                                   field<bool>(&VideoPlan::excerpt),
                                   field<std::vector<Seconds>>(&VideoPlan::durations)));
inline void take_apart(VideoPlan& whole) {
  [[maybe_unused]] auto& [rate_numerator, rate_denominator, frames, excerpt, durations] = whole;
}
static_assert(method<VideoPlan, double() const, &VideoPlan::rate_hz>);
static_assert(method<VideoPlan, Seconds() const, &VideoPlan::length>);
static_assert(function<VideoPlan(const Pattern&, std::optional<double>, std::optional<Seconds>), plan_video>);

// analysis/io/export/y4m.hpp
static_assert(aggregate<Y4mFormat>(field<int>(&Y4mFormat::bits), field<bool>(&Y4mFormat::subsampled),
                                   field<bool>(&Y4mFormat::bt2020)));
inline void take_apart(Y4mFormat& whole) { [[maybe_unused]] auto& [bits, subsampled, bt2020] = whole; }
static_assert(method<Y4mFormat, std::uintmax_t(PixelSize) const, &Y4mFormat::frame_bytes>);
static_assert(function<Y4mFormat(const Pattern&, const VideoPlan&), y4m_format>);
static_assert(
    function<void(OutputFile&, const Pattern&, const VideoPlan&, const Y4mFormat&, const std::function<void()>&),
             write_y4m>);

// analysis/io/maps/formats.hpp
static_assert(compiles<decltype(MapSource{.stream = an<std::istream&>(),
                                          .file = an<std::string>(),
                                          .bytes = an<std::size_t>(),
                                          .head = an<std::string>()})>);
inline void take_apart(MapSource& whole) { [[maybe_unused]] auto& [stream, file, bytes, head] = whole; }
static_assert(method<MapSource, void(std::size_t) const, &MapSource::seek>);
static_assert(method<MapSource, void(void*, std::size_t) const, &MapSource::read>);
static_assert(function<std::optional<LightMap>(const MapSource&), read_tiff_map>);
static_assert(function<std::optional<LightMap>(const MapSource&), read_lmk_map>);
static_assert(function<std::optional<LightMap>(const MapSource&), read_radiance_map>);
static_assert(function<std::optional<LightMap>(const MapSource&), read_text_map>);

// analysis/io/maps/map_builder.hpp
static_assert(aggregate<MapOrientation>(field<bool>(&MapOrientation::transposed),
                                        field<bool>(&MapOrientation::right_to_left),
                                        field<bool>(&MapOrientation::bottom_to_top)));
inline void take_apart(MapOrientation& whole) {
  [[maybe_unused]] auto& [transposed, right_to_left, bottom_to_top] = whole;
}
static_assert(std::is_class_v<MapBuilder>);
static_assert(std::is_constructible_v<MapBuilder, const std::string&, std::int64_t, std::int64_t, int>);
static_assert(method<MapBuilder, PixelSize() const, &MapBuilder::full_size>);
static_assert(method<MapBuilder, void(std::span<const float>), &MapBuilder::add_row>);
static_assert(method<MapBuilder, LightMap(std::string, MapOrientation), &MapBuilder::finish>);
static_assert(compiles<decltype(an<MapBuilder&>().finish(an<std::string>()))>);
static_assert(function<bool(const Plane&, float), is_noisy_below>);
static_assert(function<void(std::span<float>), xyz_from_lmk_colour>);
static_assert(function<std::array<float, 3>(float, float, float), lmk_colour_from_xyz>);

// analysis/io/photo/binning.hpp
static_assert(function<int(PixelSize, int, const PhotoOptions&), binning_for>);
static_assert(std::is_class_v<RowBinner>);
static_assert(std::is_constructible_v<RowBinner, PixelSize, int, int, const PhotoOptions&>);
static_assert(overloaded_method<RowBinner, void(const std::uint8_t*), &RowBinner::add_row>);
static_assert(overloaded_method<RowBinner, void(const std::uint16_t*), &RowBinner::add_row>);
static_assert(method<RowBinner, Photo(PhotoFormat) &&, &RowBinner::finish>);
static_assert(aggregate<SensorData>(field<const std::uint16_t*>(&SensorData::counts),
                                    field<std::ptrdiff_t>(&SensorData::row_stride), field<PixelSize>(&SensorData::size),
                                    field<int>(&SensorData::samples_per_pixel), field<int>(&SensorData::cell),
                                    field<Image<SensorData::Site>>(&SensorData::tile), field<int>(&SensorData::white)));
inline void take_apart(SensorData& whole) {
  [[maybe_unused]] auto& [counts, row_stride, size, samples_per_pixel, cell, tile, white] = whole;
}
static_assert(aggregate<SensorData::Site>(field<int>(&SensorData::Site::channel),
                                          field<int>(&SensorData::Site::black)));
inline void take_apart(SensorData::Site& whole) { [[maybe_unused]] auto& [channel, black] = whole; }
static_assert(constant<int>(SensorData::every_channel, 3));
static_assert(constant<int>(SensorData::no_channel, 4));
static_assert(overload<Photo(const SensorData&, const PhotoOptions&), bin_sensor>);

// analysis/io/photo/decoders.hpp
static_assert(std::is_same_v<Orientation, int>);
static_assert(function<Photo(std::string_view, const std::string&, const PhotoOptions&), decode_jpeg>);
static_assert(function<Photo(const Path&, const PhotoOptions&), decode_png>);
static_assert(function<Photo(const Path&, const PhotoOptions&), decode_tiff>);
static_assert(function<std::optional<int>(const Path&), plain_tiff_width>);
static_assert(aggregate<RawFile>(field<Photo>(&RawFile::photo), field<Orientation>(&RawFile::orientation),
                                 field<std::string>(&RawFile::preview_jpeg)));
inline void take_apart(RawFile& whole) { [[maybe_unused]] auto& [photo, orientation, preview_jpeg] = whole; }
static_assert(function<std::optional<RawFile>(const Path&, const PhotoOptions&, bool), decode_raw>);
static_assert(aggregate<RawHeader>(field<CameraSettings>(&RawHeader::settings), field<int>(&RawHeader::width)));
inline void take_apart(RawHeader& whole) { [[maybe_unused]] auto& [settings, width] = whole; }
static_assert(function<std::optional<RawHeader>(const Path&), read_raw_header>);
static_assert(aggregate<Metadata>(field<CameraSettings>(&Metadata::settings),
                                  field<Orientation>(&Metadata::orientation), field<bool>(&Metadata::says_no_exposure),
                                  field<std::string>(&Metadata::preview_jpeg)));
inline void take_apart(Metadata& whole) {
  [[maybe_unused]] auto& [settings, orientation, says_no_exposure, preview_jpeg] = whole;
}
static_assert(function<Metadata(const Path&, bool), read_metadata>);
static_assert(function<void(std::int64_t, std::int64_t, const std::string&), check_photo_size>);

// analysis/io/photo/exif.hpp
static_assert(function<std::string(std::string_view, const CameraSettings&, int), with_exif>);
static_assert(compiles<decltype(with_exif(an<std::string_view>(), an<const CameraSettings&>()))>);
static_assert(function<std::string(Seconds), exif_time_text>);

}  // namespace screenproof
