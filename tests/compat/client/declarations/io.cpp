// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/io/cgats.hpp>
#include <analysis/io/column_title.hpp>
#include <analysis/io/declarations.hpp>
#include <analysis/io/edid.hpp>
#include <analysis/io/edid_blocks.hpp>
#include <analysis/io/file.hpp>
#include <analysis/io/image_writer.hpp>
#include <analysis/io/jpeg_errors.hpp>
#include <analysis/io/json.hpp>
#include <analysis/io/map.hpp>
#include <analysis/io/photo.hpp>
#include <analysis/io/power_log.hpp>
#include <analysis/io/readings.hpp>
#include <analysis/io/result_json.hpp>
#include <analysis/io/table.hpp>
#include <analysis/io/text.hpp>
#include <analysis/io/tiff_file.hpp>
#include <analysis/io/waveform.hpp>
#include <analysis/io/waveform_formats.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/io/cgats.hpp
static_assert(function<std::string(std::string_view), cgats_kind>);
static_assert(function<Readings(std::string_view, const std::string&), parse_ti3>);

// analysis/io/column_title.hpp
static_assert(aggregate<ColumnTitle>(field<std::string>(&ColumnTitle::spelling), field<std::string>(&ColumnTitle::name),
                                     field<std::string>(&ColumnTitle::unit)));
inline void take_apart(ColumnTitle& whole) { [[maybe_unused]] auto& [spelling, name, unit] = whole; }
static_assert(function<ColumnTitle(std::string_view), parse_column_title>);

// analysis/io/declarations.hpp
static_assert(constant<std::string_view>(declarations_file_name, "declarations.txt"));
static_assert(counts_from_zero({Answer::yes, Answer::no, Answer::not_applicable}));
static_assert(overload<std::string_view(Answer), name_of>);
static_assert(aggregate<Declarations>(field<InputFile>(&Declarations::file),
                                      field<std::string>(&Declarations::declared_by),
                                      field<bool>(&Declarations::simulated),
                                      field<std::optional<double>>(&Declarations::room_temperature_c),
                                      field<std::optional<double>>(&Declarations::warm_up_minutes),
                                      field<std::optional<double>>(&Declarations::high_luminance_warm_up_minutes),
                                      field<std::optional<double>>(&Declarations::gray_127_luminance),
                                      field<std::optional<double>>(&Declarations::bit_depth_seen),
                                      field<std::optional<Answer>>(&Declarations::integrated_panel),
                                      field<std::optional<Answer>>(&Declarations::factory_defaults),
                                      field<std::optional<Answer>>(&Declarations::displayport_certified),
                                      field<std::optional<Answer>>(&Declarations::osd_labels_adaptive_sync),
                                      field<std::optional<Answer>>(&Declarations::osd_labels_displayhdr),
                                      field<std::optional<Answer>>(&Declarations::bit_depth_pipeline),
                                      field<std::optional<Answer>>(&Declarations::no_pattern_recognition)));
inline void take_apart(Declarations& whole) {
  [[maybe_unused]] auto& [file, declared_by, simulated, room_temperature_c, warm_up_minutes,
                          high_luminance_warm_up_minutes, gray_127_luminance, bit_depth_seen, integrated_panel,
                          factory_defaults, displayport_certified, osd_labels_adaptive_sync, osd_labels_displayhdr,
                          bit_depth_pipeline, no_pattern_recognition] = whole;
}
static_assert(function<Declarations(std::string_view, const std::string&), parse_declarations>);
static_assert(function<Declarations(const Path&), read_declarations>);
static_assert(function<std::string(const Declarations&), declarations_text>);
static_assert(compiles<decltype(declarations_text())>);

// analysis/io/edid.hpp
static_assert(constant<std::size_t>(max_edid_file_bytes, std::size_t{1} << 20));
static_assert(aggregate<RefreshRange>(field<int>(&RefreshRange::min_hz), field<int>(&RefreshRange::max_hz),
                                      field<RefreshRange::Source>(&RefreshRange::source),
                                      field<std::optional<Milliseconds>>(&RefreshRange::increase_tolerance),
                                      field<std::optional<Milliseconds>>(&RefreshRange::decrease_tolerance)));
inline void take_apart(RefreshRange& whole) {
  [[maybe_unused]] auto& [min_hz, max_hz, source, increase_tolerance, decrease_tolerance] = whole;
}
static_assert(counts_from_zero({RefreshRange::Source::adaptive_sync_block, RefreshRange::Source::dynamic_range_block,
                                RefreshRange::Source::amd_block, RefreshRange::Source::range_limits,
                                RefreshRange::Source::hdmi_forum_block}));
static_assert(method<RefreshRange, bool() const, &RefreshRange::proves_variable_refresh>);
static_assert(method < RefreshRange, bool(const RefreshRange&) const, &RefreshRange::operator==>);
static_assert(overload<std::string_view(RefreshRange::Source), name_of>);
static_assert(aggregate<ScreenSize>(field<double>(&ScreenSize::width_mm), field<double>(&ScreenSize::height_mm)));
inline void take_apart(ScreenSize& whole) { [[maybe_unused]] auto& [width_mm, height_mm] = whole; }
static_assert(aggregate<Edid>(field<InputFile>(&Edid::file), field<std::string>(&Edid::manufacturer),
                              field<std::string>(&Edid::name), field<std::vector<RefreshRange>>(&Edid::refresh_ranges),
                              field<std::optional<Reported<double>>>(&Edid::max_luminance),
                              field<std::optional<Reported<double>>>(&Edid::max_frame_average_luminance),
                              field<std::optional<Reported<double>>>(&Edid::min_luminance),
                              field<std::optional<Reported<Primaries>>>(&Edid::primaries),
                              field<std::optional<Reported<ScreenSize>>>(&Edid::size),
                              field<std::optional<Reported<PixelSize>>>(&Edid::native_resolution),
                              field<std::optional<int>>(&Edid::bits_per_channel), field<bool>(&Edid::supports_pq),
                              field<bool>(&Edid::supports_hlg), field<bool>(&Edid::supports_bt2020),
                              field<bool>(&Edid::has_cta_hdr_block), field<bool>(&Edid::static_metadata_type_1),
                              field<bool>(&Edid::lists_cta_formats), field<bool>(&Edid::selectable_rgb_range),
                              field<std::vector<std::string>>(&Edid::damage)));
inline void take_apart(Edid& whole) {
  [[maybe_unused]] auto& [file, manufacturer, name, refresh_ranges, max_luminance, max_frame_average_luminance,
                          min_luminance, primaries, size, native_resolution, bits_per_channel, supports_pq,
                          supports_hlg, supports_bt2020, has_cta_hdr_block, static_metadata_type_1, lists_cta_formats,
                          selectable_rgb_range, damage] = whole;
}
static_assert(method<Edid, bool() const, &Edid::simulated>);
static_assert(function<bool(const Path&), is_edid_file>);
static_assert(function<Edid(const Path&), read_edid>);
static_assert(function<Edid(std::string_view, const std::string&), parse_edid>);
static_assert(aggregate<RangeWanted>(field<std::optional<int>>(&RangeWanted::reaching_down_to_hz),
                                     field<std::optional<int>>(&RangeWanted::max_hz)));
inline void take_apart(RangeWanted& whole) { [[maybe_unused]] auto& [reaching_down_to_hz, max_hz] = whole; }
static_assert(function<std::optional<RefreshRange>(const Edid&, const RangeWanted&), choose_refresh_range>);
static_assert(compiles<decltype(choose_refresh_range(an<const Edid&>()))>);
static_assert(aggregate<Reported<int>>(field<int>(&Reported<int>::value), field<std::string>(&Reported<int>::source)));

// analysis/io/edid_blocks.hpp
static_assert(std::is_class_v<EdidBytes>);
static_assert(std::is_constructible_v<EdidBytes, std::string_view>);
static_assert(method<EdidBytes, std::size_t() const, &EdidBytes::size>);
static_assert(method < EdidBytes, int(std::size_t) const, &EdidBytes::operator[]>);
static_assert(method<EdidBytes, int(std::size_t) const, &EdidBytes::word>);
static_assert(method<EdidBytes, bool(std::size_t, int) const, &EdidBytes::bit>);
static_assert(method<EdidBytes, EdidBytes(std::size_t, std::size_t) const, &EdidBytes::part>);
static_assert(method<EdidBytes, bool() const, &EdidBytes::sums_to_zero>);
static_assert(method<EdidBytes, std::string() const, &EdidBytes::text>);
static_assert(function<void(Edid&, const RefreshRange&), add_refresh_range>);
static_assert(function<void(EdidBytes, Edid&), read_cta_blocks>);
static_assert(function<void(EdidBytes, Edid&), read_displayid_section>);

// analysis/io/file.hpp
static_assert(std::is_same_v<Path, std::filesystem::path>);
static_assert(function<std::string(const Path&), text_of>);
static_assert(function<Path(std::string_view), path_from>);
static_assert(function<std::size_t(const Path&), input_size>);
static_assert(function<std::string(const Path&, std::size_t), read_file>);
static_assert(function<std::string(const Path&, std::size_t), read_head>);
static_assert(function<std::string(std::string_view), sha256_of>);
static_assert(function<InputFile(const Path&), hash_input>);
static_assert(function<std::vector<Path>(const Path&, bool), list_files>);
static_assert(std::is_class_v<OutputFile>);
static_assert(std::is_constructible_v<OutputFile, Path>);
static_assert(method<OutputFile, void(std::string_view), &OutputFile::write>);
static_assert(method<OutputFile, void(), &OutputFile::close>);
static_assert(method<OutputFile, void(), &OutputFile::commit>);
static_assert(function<void(const Path&, std::string_view), write_file>);
static_assert(function<void(const Path&), refuse_to_overwrite>);

// analysis/io/image_writer.hpp
static_assert(aggregate<Rgb16>(field<std::uint16_t>(&Rgb16::red), field<std::uint16_t>(&Rgb16::green),
                               field<std::uint16_t>(&Rgb16::blue)));
inline void take_apart(Rgb16& whole) { [[maybe_unused]] auto& [red, green, blue] = whole; }
static_assert(overload<std::string(const Image<Rgb8>&), encode_png>);
static_assert(overload<std::string(const Image<Rgb16>&), encode_png>);
static_assert(overload<std::string(const Image<Rgb8>&), encode_tiff>);
static_assert(overload<std::string(const Image<Rgb16>&), encode_tiff>);
static_assert(function<std::string(const Image<Rgb8>&, int), encode_jpeg>);

// analysis/io/jpeg_errors.hpp
static_assert(std::is_class_v<JpegErrors>);
static_assert(compiles<decltype(field<std::jmp_buf>(&JpegErrors::way_out))>);
static_assert(compiles<decltype(field<std::array<char, 200>>(&JpegErrors::cause))>);
static_assert(std::is_base_of_v<jpeg_error_mgr, JpegErrors>);
static_assert(std::is_constructible_v<JpegErrors>);
static_assert(function<void(j_common_ptr), JpegErrors::leave>);

// analysis/io/json.hpp
static_assert(constant<std::size_t>(max_json_depth, 32));
static_assert(constant<std::size_t>(max_json_values, 6'000'000));
static_assert(function<Value(std::string_view, const std::string&), parse_json>);
static_assert(function<Value(const Path&), read_json>);
static_assert(function<std::string(const Value&), json_text>);

// analysis/io/map.hpp
static_assert(constant<std::int64_t>(max_map_pixels, 160'000'000));
static_assert(constant<int>(max_map_side, 40'000));
static_assert(constant<std::size_t>(max_text_map_bytes, std::size_t{256} << 20));
static_assert(function<std::optional<LightMap>(const Path&), read_map>);
static_assert(function<std::optional<LightMap>(std::istream&, const std::string&), parse_map>);
static_assert(function<std::string(const LightMap&), lmk_file_bytes>);

// analysis/io/photo.hpp
static_assert(constant<std::int64_t>(max_photo_pixels, 300'000'000));
static_assert(aggregate<CameraSettings>(
    field<std::string>(&CameraSettings::make), field<std::string>(&CameraSettings::model),
    field<std::string>(&CameraSettings::serial_number), field<std::optional<Seconds>>(&CameraSettings::exposure),
    field<std::optional<double>>(&CameraSettings::iso), field<std::optional<double>>(&CameraSettings::f_number),
    field<std::optional<double>>(&CameraSettings::focal_length_mm),
    field<std::optional<Seconds>>(&CameraSettings::taken_at),
    field<std::optional<bool>>(&CameraSettings::stabilisation), field<std::optional<bool>>(&CameraSettings::autofocus),
    field<std::optional<bool>>(&CameraSettings::automatic_white_balance)));
inline void take_apart(CameraSettings& whole) {
  [[maybe_unused]] auto& [make, model, serial_number, exposure, iso, f_number, focal_length_mm, taken_at, stabilisation,
                          autofocus, automatic_white_balance] = whole;
}
static_assert(method<CameraSettings, bool() const, &CameraSettings::simulated>);
static_assert(counts_from_zero({PhotoFormat::raw, PhotoFormat::jpeg, PhotoFormat::png, PhotoFormat::tiff}));
static_assert(overload<std::string_view(PhotoFormat), name_of>);
static_assert(aggregate<Photo>(field<InputFile>(&Photo::file), field<PhotoFormat>(&Photo::format),
                               field<PixelSize>(&Photo::full_size), field<int>(&Photo::binning),
                               field<CameraSettings>(&Photo::settings), field<std::array<Plane, 3>>(&Photo::channels),
                               field<Mask>(&Photo::clipped), field<std::array<float, 3>>(&Photo::white_balance),
                               field<float>(&Photo::baseline_gain), field<Plane>(&Photo::preview)));
inline void take_apart(Photo& whole) {
  [[maybe_unused]] auto& [file, format, full_size, binning, settings, channels, clipped, white_balance, baseline_gain,
                          preview] = whole;
}
static_assert(method<Photo, PixelSize() const, &Photo::size>);
static_assert(aggregate<PhotoOptions>(field<int>(&PhotoOptions::working_side)));
inline void take_apart(PhotoOptions& whole) { [[maybe_unused]] auto& [working_side] = whole; }
static_assert(function<Photo(const Path&, const PhotoOptions&), read_photo>);
static_assert(compiles<decltype(read_photo(an<const Path&>()))>);
static_assert(function<bool(const Path&), is_photo>);
static_assert(function<CameraSettings(const Path&), read_camera_settings>);
static_assert(function<std::optional<PhotoFormat>(std::string_view), photo_container>);

// analysis/io/power_log.hpp
static_assert(aggregate<PowerLog>(field<std::vector<double>>(&PowerLog::watts),
                                  field<std::vector<Seconds>>(&PowerLog::times),
                                  field<std::vector<double>>(&PowerLog::volts),
                                  field<std::vector<double>>(&PowerLog::amperes), field<bool>(&PowerLog::simulated)));
inline void take_apart(PowerLog& whole) { [[maybe_unused]] auto& [watts, times, volts, amperes, simulated] = whole; }
static_assert(function<PowerLog(std::string_view, const std::string&), parse_power_log>);

// analysis/io/readings.hpp
static_assert(constant<std::size_t>(max_readings, 100'000));
static_assert(constant<std::size_t>(max_readings_bytes, std::size_t{16} << 20));
static_assert(constant<double>(dark_reading_luminance, 1));
static_assert(aggregate<Reading>(field<std::string>(&Reading::pattern), field<std::string>(&Reading::point),
                                 field<std::optional<double>>(&Reading::luminance), field<bool>(&Reading::below),
                                 field<std::optional<Chromaticity>>(&Reading::colour),
                                 field<std::optional<Seconds>>(&Reading::time),
                                 field<std::optional<Vector3>>(&Reading::signal), field<std::string>(&Reading::image),
                                 field<std::size_t>(&Reading::line)));
inline void take_apart(Reading& whole) {
  [[maybe_unused]] auto& [pattern, point, luminance, below, colour, time, signal, image, line] = whole;
}
static_assert(aggregate<Readings>(field<std::string>(&Readings::format), field<std::vector<Reading>>(&Readings::rows),
                                  field<bool>(&Readings::names_patterns), field<bool>(&Readings::absolute),
                                  field<bool>(&Readings::simulated)));
inline void take_apart(Readings& whole) {
  [[maybe_unused]] auto& [format, rows, names_patterns, absolute, simulated] = whole;
}
static_assert(counts_from_zero({ReadingsHint::none, ReadingsHint::expected}));
static_assert(function<bool(std::string_view, ReadingsHint), starts_like_readings>);
static_assert(function<std::optional<Readings>(const Path&), read_readings>);
static_assert(function<std::optional<Readings>(std::string_view, const std::string&), parse_readings>);
static_assert(function<bool(Chromaticity), is_possible_colour>);
static_assert(function<std::string(std::string_view), canonical_name>);
static_assert(aggregate<MeterCorrection>(field<Matrix3>(&MeterCorrection::matrix),
                                         field<std::string>(&MeterCorrection::instrument),
                                         field<std::string>(&MeterCorrection::display),
                                         field<InputFile>(&MeterCorrection::file)));
inline void take_apart(MeterCorrection& whole) { [[maybe_unused]] auto& [matrix, instrument, display, file] = whole; }
static_assert(function<std::optional<MeterCorrection>(std::string_view, const std::string&), parse_meter_correction>);
static_assert(function<MeterCorrection(const Path&), read_meter_correction>);

// analysis/io/result_json.hpp
static_assert(constant<int>(result_schema, 1));
static_assert(function<Value(const Result&, const Path&), result_json>);
static_assert(function<Result(const Value&, const std::string&), result_from_json>);

// analysis/io/table.hpp
static_assert(constant<std::size_t>(max_table_cells, 4'000'000));
static_assert(aggregate<TextTable>(field<std::string>(&TextTable::file),
                                   field<std::vector<TextTable::Row>>(&TextTable::rows),
                                   field<DecimalMark>(&TextTable::decimal_mark)));
inline void take_apart(TextTable& whole) { [[maybe_unused]] auto& [file, rows, decimal_mark] = whole; }
static_assert(aggregate<TextTable::Row>(field<std::size_t>(&TextTable::Row::line),
                                        field<std::vector<std::string>>(&TextTable::Row::cells)));
inline void take_apart(TextTable::Row& whole) { [[maybe_unused]] auto& [line, cells] = whole; }
static_assert(method<TextTable::Row, const std::string&(std::size_t) const, &TextTable::Row::cell>);
static_assert(method<TextTable, double(const TextTable::Row&, std::size_t) const, &TextTable::number>);
static_assert(function<char(std::string_view), detect_separator>);
static_assert(function<TextTable(std::string_view, std::string), parse_table>);
static_assert(function<TextTable(const Path&), read_table>);
static_assert(function<std::string(const std::vector<Value>&), csv_line>);

// analysis/io/text.hpp
static_assert(constant<std::size_t>(max_text_bytes, std::size_t{64} << 20));
static_assert(function<std::string(std::string), decode_text>);
static_assert(function<std::string(const Path&, std::size_t), read_text>);
static_assert(compiles<decltype(read_text(an<const Path&>()))>);
static_assert(function<std::string(std::string), valid_utf8>);
static_assert(counts_from_zero({DecimalMark::either, DecimalMark::point, DecimalMark::comma}));
static_assert(function<std::optional<double>(std::string_view, DecimalMark), parse_number>);
static_assert(compiles<decltype(parse_number(an<std::string_view>()))>);

// analysis/io/tiff_file.hpp
static_assert(std::is_class_v<TiffFile>);
static_assert(constant<std::int64_t>(TiffFile::max_buffer_bytes, std::int64_t{400} << 20));
static_assert(std::is_constructible_v<TiffFile, std::istream&, std::uint64_t, std::string>);
static_assert(method<TiffFile, TIFF*() const, &TiffFile::get>);
static_assert(method<TiffFile, const std::string&() const, &TiffFile::name>);
static_assert(method<TiffFile, InputError() const, &TiffFile::damaged>);
static_assert(std::is_same_v<decltype(an<const TiffFile&>().field<int>(0)), int>);

// analysis/io/waveform.hpp
static_assert(constant<std::size_t>(max_waveform_samples, 150'000'000));
static_assert(aggregate<WaveformOptions>(field<std::optional<std::string>>(&WaveformOptions::channel),
                                         field<std::optional<double>>(&WaveformOptions::sample_rate_hz),
                                         field<bool>(&WaveformOptions::rate_may_be_unknown)));
inline void take_apart(WaveformOptions& whole) {
  [[maybe_unused]] auto& [channel, sample_rate_hz, rate_may_be_unknown] = whole;
}
static_assert(aggregate<Waveform>(
    field<InputFile>(&Waveform::file), field<std::string>(&Waveform::layout),
    field<std::vector<std::string>>(&Waveform::channels), field<std::size_t>(&Waveform::channel),
    field<std::string>(&Waveform::unit), field<double>(&Waveform::sample_rate_hz),
    field<std::vector<float>>(&Waveform::samples), field<std::optional<Waveform::Range>>(&Waveform::full_scale),
    field<std::size_t>(&Waveform::over_range), field<std::vector<Waveform::Take>>(&Waveform::takes),
    field<std::string>(&Waveform::timing_fault), field<bool>(&Waveform::simulated)));
inline void take_apart(Waveform& whole) {
  [[maybe_unused]] auto& [file, layout, channels, channel, unit, sample_rate_hz, samples, full_scale, over_range, takes,
                          timing_fault, simulated] = whole;
}
static_assert(aggregate<Waveform::Take>(field<int>(&Waveform::Take::from_code), field<int>(&Waveform::Take::to_code),
                                        field<std::size_t>(&Waveform::Take::first),
                                        field<std::size_t>(&Waveform::Take::count),
                                        field<Seconds>(&Waveform::Take::duration)));
inline void take_apart(Waveform::Take& whole) {
  [[maybe_unused]] auto& [from_code, to_code, first, count, duration] = whole;
}
static_assert(aggregate<Waveform::Range>(field<float>(&Waveform::Range::lowest),
                                         field<float>(&Waveform::Range::highest)));
inline void take_apart(Waveform::Range& whole) { [[maybe_unused]] auto& [lowest, highest] = whole; }
static_assert(method<Waveform, Seconds() const, &Waveform::duration>);
static_assert(method<Waveform, bool() const, &Waveform::is_luminance>);
static_assert(function<bool(const Path&), is_waveform_file>);
static_assert(function<Waveform(const Path&, const WaveformOptions&), read_waveform>);
static_assert(compiles<decltype(read_waveform(an<const Path&>()))>);
static_assert(function<Waveform(std::string_view, const std::string&, const WaveformOptions&), parse_waveform>);
static_assert(compiles<decltype(parse_waveform(an<std::string_view>(), an<const std::string&>()))>);

// analysis/io/waveform_formats.hpp
static_assert(std::is_class_v<LineBlocks>);
static_assert(std::is_constructible_v<LineBlocks, std::istream&, std::string>);
static_assert(method<LineBlocks, std::string_view(), &LineBlocks::next>);
static_assert(method<LineBlocks, std::size_t() const, &LineBlocks::bytes_read>);
static_assert(function<std::string_view(std::string_view&), take_line>);
static_assert(function<void(std::string_view, char, std::vector<std::string_view>&, std::size_t), split_cells>);
static_assert(function<std::optional<double>(std::string_view), sample_in>);
static_assert(function<std::optional<double>(std::string_view), clock_time_in>);
static_assert(aggregate<TextLayout>(field<char>(&TextLayout::separator), field<std::size_t>(&TextLayout::header_lines),
                                    field<std::optional<std::size_t>>(&TextLayout::time_column),
                                    field<bool>(&TextLayout::time_is_clock),
                                    field<double>(&TextLayout::seconds_per_unit),
                                    field<std::string>(&TextLayout::unknown_time_unit),
                                    field<std::optional<double>>(&TextLayout::stated_rate_hz),
                                    field<std::vector<TextLayout::Channel>>(&TextLayout::channels),
                                    field<bool>(&TextLayout::simulated), field<std::string>(&TextLayout::doubt)));
inline void take_apart(TextLayout& whole) {
  [[maybe_unused]] auto& [separator, header_lines, time_column, time_is_clock, seconds_per_unit, unknown_time_unit,
                          stated_rate_hz, channels, simulated, doubt] = whole;
}
static_assert(aggregate<TextLayout::Channel>(field<std::size_t>(&TextLayout::Channel::column),
                                             field<std::string>(&TextLayout::Channel::name),
                                             field<std::string>(&TextLayout::Channel::unit)));
inline void take_apart(TextLayout::Channel& whole) { [[maybe_unused]] auto& [column, name, unit] = whole; }
static_assert(function<std::optional<TextLayout>(std::string_view), find_text_layout>);
static_assert(
    function<std::optional<double>(const std::vector<std::string_view>&, const std::vector<std::string_view>&),
             stated_sample_rate>);
static_assert(function<std::optional<double>(std::string_view), seconds_in_unit>);
static_assert(function<bool(std::string_view), is_osrtt>);
static_assert(function<bool(std::string_view), is_wav>);
static_assert(
    function<void(const TextLayout&, std::string_view, LineBlocks&, std::size_t, const WaveformOptions&, Waveform&),
             read_columns>);
static_assert(function<void(std::string_view, LineBlocks&, Waveform&), read_osrtt>);
static_assert(function<void(std::istream&, std::size_t, const WaveformOptions&, Waveform&), read_wav>);
static_assert(function<void(const WaveformOptions&, Waveform&), choose_channel>);
static_assert(function<void(const std::string&), refuse_too_many_samples>);

}  // namespace screenproof
