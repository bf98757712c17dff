// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/core/colour.hpp>
#include <analysis/core/error.hpp>
#include <analysis/core/figure.hpp>
#include <analysis/core/geometry.hpp>
#include <analysis/core/image.hpp>
#include <analysis/core/least_squares.hpp>
#include <analysis/core/light_map.hpp>
#include <analysis/core/parallel.hpp>
#include <analysis/core/result.hpp>
#include <analysis/core/statistics.hpp>
#include <analysis/core/strings.hpp>
#include <analysis/core/units.hpp>
#include <analysis/core/value.hpp>
#include <analysis/core/version.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/core/colour.hpp
static_assert(aggregate<Xyz>(field<double>(&Xyz::x), field<double>(&Xyz::y), field<double>(&Xyz::z)));
inline void take_apart(Xyz& whole) { [[maybe_unused]] auto& [x, y, z] = whole; }
static_assert(aggregate<Chromaticity>(field<double>(&Chromaticity::x), field<double>(&Chromaticity::y)));
inline void take_apart(Chromaticity& whole) { [[maybe_unused]] auto& [x, y] = whole; }
static_assert(aggregate<Uv>(field<double>(&Uv::u), field<double>(&Uv::v)));
inline void take_apart(Uv& whole) { [[maybe_unused]] auto& [u, v] = whole; }
static_assert(aggregate<Primaries>(field<Chromaticity>(&Primaries::red), field<Chromaticity>(&Primaries::green),
                                   field<Chromaticity>(&Primaries::blue), field<Chromaticity>(&Primaries::white)));
inline void take_apart(Primaries& whole) { [[maybe_unused]] auto& [red, green, blue, white] = whole; }
static_assert(constant<Chromaticity>(d65_white));
static_assert(constant<Primaries>(bt709_primaries));
static_assert(constant<Primaries>(p3_d65_primaries));
static_assert(constant<Primaries>(bt2020_primaries));
static_assert(function<Xyz(Chromaticity, double), to_xyz>);
static_assert(function<Chromaticity(Xyz), to_chromaticity>);
static_assert(function<Uv(Chromaticity), to_uv>);
static_assert(std::is_same_v<Vector3, std::array<double, 3>>);
static_assert(std::is_same_v<Matrix3, std::array<Vector3, 3>>);
static_assert(overload<Vector3(const Matrix3&, const Vector3&), multiply>);
static_assert(overload<Matrix3(const Matrix3&, const Matrix3&), multiply>);
static_assert(function<Matrix3(const Matrix3&), inverse>);
static_assert(function<Matrix3(const Primaries&), xyz_from_rgb>);
static_assert(function<double(double), pq_from_luminance>);
static_assert(function<double(double), luminance_from_pq>);

// analysis/core/error.hpp
static_assert(std::is_class_v<Error>);
static_assert(std::is_base_of_v<std::runtime_error, Error>);
static_assert(std::is_class_v<UsageError>);
static_assert(std::is_base_of_v<Error, UsageError>);
static_assert(std::is_class_v<InputError>);
static_assert(std::is_base_of_v<Error, InputError>);
static_assert(std::is_constructible_v<InputError, const std::string&, const std::string&>);
static_assert(std::is_class_v<OutputError>);
static_assert(std::is_base_of_v<Error, OutputError>);
static_assert(std::is_constructible_v<OutputError, const std::string&, const std::string&>);
static_assert(std::is_class_v<DeviceError>);
static_assert(std::is_base_of_v<Error, DeviceError>);
static_assert(std::is_constructible_v<Error, std::string>);
static_assert(std::is_constructible_v<UsageError, std::string>);
static_assert(std::is_constructible_v<DeviceError, std::string>);

// analysis/core/figure.hpp
static_assert(aggregate<Table>(field<std::vector<std::string>>(&Table::columns),
                               field<std::vector<std::vector<Value>>>(&Table::rows)));
inline void take_apart(Table& whole) { [[maybe_unused]] auto& [columns, rows] = whole; }
static_assert(aggregate<Axis>(field<std::string>(&Axis::label), field<bool>(&Axis::logarithmic),
                              field<std::optional<double>>(&Axis::lowest),
                              field<std::optional<double>>(&Axis::highest)));
inline void take_apart(Axis& whole) { [[maybe_unused]] auto& [label, logarithmic, lowest, highest] = whole; }
static_assert(aggregate<Series>(field<std::string>(&Series::name), field<std::vector<Point>>(&Series::points),
                                field<Series::Style>(&Series::style)));
inline void take_apart(Series& whole) { [[maybe_unused]] auto& [name, points, style] = whole; }
static_assert(counts_from_zero({Series::Style::line, Series::Style::dots, Series::Style::line_and_dots,
                                Series::Style::outline, Series::Style::limit}));
static_assert(aggregate<Band>(field<std::string>(&Band::name), field<double>(&Band::lowest),
                              field<double>(&Band::highest)));
inline void take_apart(Band& whole) { [[maybe_unused]] auto& [name, lowest, highest] = whole; }
static_assert(aggregate<Plot>(field<Axis>(&Plot::x), field<Axis>(&Plot::y), field<std::vector<Series>>(&Plot::series),
                              field<std::optional<Band>>(&Plot::band), field<Plot::Shape>(&Plot::shape)));
inline void take_apart(Plot& whole) { [[maybe_unused]] auto& [x, y, series, band, shape] = whole; }
static_assert(counts_from_zero({Plot::Shape::wide, Plot::Shape::square, Plot::Shape::small}));
static_assert(aggregate<HeatMap>(field<int>(&HeatMap::columns), field<std::vector<HeatMap::Cell>>(&HeatMap::cells),
                                 field<std::vector<std::string>>(&HeatMap::column_labels),
                                 field<std::vector<std::string>>(&HeatMap::row_labels)));
inline void take_apart(HeatMap& whole) { [[maybe_unused]] auto& [columns, cells, column_labels, row_labels] = whole; }
static_assert(aggregate<HeatMap::Cell>(field<std::string>(&HeatMap::Cell::text),
                                       field<std::optional<double>>(&HeatMap::Cell::heat),
                                       field<bool>(&HeatMap::Cell::flagged)));
inline void take_apart(HeatMap::Cell& whole) { [[maybe_unused]] auto& [text, heat, flagged] = whole; }
static_assert(aggregate<Picture>(field<Image<Rgb8>>(&Picture::pixels),
                                 field<std::vector<Picture::Mark>>(&Picture::marks)));
inline void take_apart(Picture& whole) { [[maybe_unused]] auto& [pixels, marks] = whole; }
static_assert(aggregate<Picture::Mark>(field<std::vector<Point>>(&Picture::Mark::path),
                                       field<bool>(&Picture::Mark::closed), field<std::string>(&Picture::Mark::label),
                                       field<bool>(&Picture::Mark::flagged)));
inline void take_apart(Picture::Mark& whole) { [[maybe_unused]] auto& [path, closed, label, flagged] = whole; }
static_assert(aggregate<Figure>(field<std::string>(&Figure::id), field<std::string>(&Figure::title),
                                field<std::string>(&Figure::caption),
                                field<std::variant<Table, Plot, HeatMap, Picture>>(&Figure::content),
                                field<bool>(&Figure::in_terminal)));
inline void take_apart(Figure& whole) { [[maybe_unused]] auto& [id, title, caption, content, in_terminal] = whole; }

// analysis/core/geometry.hpp
static_assert(aggregate<Point>(field<double>(&Point::x), field<double>(&Point::y)));
inline void take_apart(Point& whole) { [[maybe_unused]] auto& [x, y] = whole; }
static_assert(function<double(Point), length>);
static_assert(function<double(Point, Point), dot>);
static_assert(function<double(Point, Point), cross>);
static_assert(aggregate<PixelSize>(field<int>(&PixelSize::width), field<int>(&PixelSize::height)));
inline void take_apart(PixelSize& whole) { [[maybe_unused]] auto& [width, height] = whole; }
static_assert(method < PixelSize, bool(const PixelSize&) const, &PixelSize::operator==>);
static_assert(aggregate<PixelRect>(field<int>(&PixelRect::x), field<int>(&PixelRect::y), field<int>(&PixelRect::width),
                                   field<int>(&PixelRect::height)));
inline void take_apart(PixelRect& whole) { [[maybe_unused]] auto& [x, y, width, height] = whole; }
static_assert(method < PixelRect, bool(const PixelRect&) const, &PixelRect::operator==>);
static_assert(aggregate<ScreenRect>(field<double>(&ScreenRect::left), field<double>(&ScreenRect::top),
                                    field<double>(&ScreenRect::right), field<double>(&ScreenRect::bottom)));
inline void take_apart(ScreenRect& whole) { [[maybe_unused]] auto& [left, top, right, bottom] = whole; }
static_assert(method<ScreenRect, double() const, &ScreenRect::width>);
static_assert(method<ScreenRect, double() const, &ScreenRect::height>);
static_assert(method<ScreenRect, Point() const, &ScreenRect::centre>);
static_assert(method<ScreenRect, bool(Point) const, &ScreenRect::contains>);
static_assert(std::is_same_v<decltype(Point{} + Point{} - Point{} * 2.0), Point>);

// analysis/core/image.hpp
static_assert(aggregate<Rgb8>(field<std::uint8_t>(&Rgb8::red), field<std::uint8_t>(&Rgb8::green),
                              field<std::uint8_t>(&Rgb8::blue)));
inline void take_apart(Rgb8& whole) { [[maybe_unused]] auto& [red, green, blue] = whole; }
static_assert(std::is_same_v<Plane, Image<float>>);
static_assert(std::is_same_v<Mask, Image<std::uint8_t>>);
static_assert(function<float(const Plane&, Point), sample>);
static_assert(std::is_constructible_v<Image<int>>);
static_assert(std::is_constructible_v<Image<int>, PixelSize>);
static_assert(std::is_constructible_v<Image<int>, PixelSize, int>);
static_assert(method<Plane, PixelSize() const, &Plane::size>);
static_assert(method<Plane, int() const, &Plane::width>);
static_assert(method<Plane, int() const, &Plane::height>);
static_assert(method<Plane, bool() const, &Plane::empty>);
static_assert(overloaded_method<Plane, float*(int), &Plane::row>);
static_assert(overloaded_method<Plane, const float*(int) const, &Plane::row>);
static_assert(overloaded_method<Plane, float&(int, int), &Plane::operator()>);
static_assert(overloaded_method<Plane, const float&(int, int) const, &Plane::operator()>);
static_assert(overloaded_method<Plane, std::span<float>(), &Plane::pixels>);
static_assert(overloaded_method<Plane, std::span<const float>() const, &Plane::pixels>);

// analysis/core/least_squares.hpp
static_assert(std::is_class_v<LeastSquares>);
static_assert(std::is_constructible_v<LeastSquares, std::size_t>);
static_assert(method<LeastSquares, void(std::span<const double>, double, double), &LeastSquares::add>);
static_assert(compiles<decltype(an<LeastSquares&>().add(an<std::span<const double>>(), an<double>()))>);
static_assert(method<LeastSquares, std::vector<double>() const, &LeastSquares::solve>);
static_assert(method<LeastSquares, std::vector<double>() const, &LeastSquares::covariance>);
static_assert(function<double(double), tukey_weight>);

// analysis/core/light_map.hpp
static_assert(aggregate<LightMap>(
    field<std::vector<InputFile>>(&LightMap::files), field<std::string>(&LightMap::format),
    field<PixelSize>(&LightMap::full_size), field<int>(&LightMap::binning), field<Plane>(&LightMap::luminance),
    field<Plane>(&LightMap::x), field<Plane>(&LightMap::z), field<Mask>(&LightMap::saturated),
    field<std::optional<double>>(&LightMap::max_luminance), field<std::optional<double>>(&LightMap::black_floor),
    field<std::optional<LightMap::Margin>>(&LightMap::black_margin), field<std::optional<int>>(&LightMap::bits),
    field<bool>(&LightMap::may_be_counts), field<bool>(&LightMap::simulated), field<std::string>(&LightMap::problem),
    field<std::vector<std::string>>(&LightMap::warnings)));
inline void take_apart(LightMap& whole) {
  [[maybe_unused]] auto& [files, format, full_size, binning, luminance, x, z, saturated, max_luminance, black_floor,
                          black_margin, bits, may_be_counts, simulated, problem, warnings] = whole;
}
static_assert(aggregate<LightMap::Margin>(field<double>(&LightMap::Margin::relative),
                                          field<double>(&LightMap::Margin::luminance)));
inline void take_apart(LightMap::Margin& whole) { [[maybe_unused]] auto& [relative, luminance] = whole; }
static_assert(method<LightMap, PixelSize() const, &LightMap::size>);
static_assert(method<LightMap, bool() const, &LightMap::has_colour>);
static_assert(method<LightMap, std::optional<double>(double) const, &LightMap::floor_for>);

// analysis/core/parallel.hpp
static_assert(std::is_same_v<IndexedWork, std::function<void(std::size_t)>>);
static_assert(function<void(std::size_t, const IndexedWork&), for_each_in_parallel>);
static_assert(function<void(std::size_t, int, const IndexedWork&, const IndexedWork&), for_each_in_pipeline>);
static_assert(compiles<decltype(for_each_in_pipeline(an<std::size_t>(), an<int>(), an<const IndexedWork&>()))>);
static_assert(function<void(std::optional<int>, const std::function<void(int)>&), with_threads>);

// analysis/core/result.hpp
static_assert(counts_from_zero({Status::pass, Status::measured, Status::warn, Status::skipped, Status::incomplete,
                                Status::invalid, Status::fail}));
static_assert(counts_from_zero({Verdict::pass, Verdict::measured, Verdict::incomplete, Verdict::invalid, Verdict::error,
                                Verdict::fail}));
static_assert(overload<std::string_view(Status), name_of>);
static_assert(overload<std::string_view(Verdict), name_of>);
static_assert(function<std::optional<Status>(std::string_view), status_named>);
static_assert(function<int(Verdict), exit_status>);
static_assert(aggregate<Check>(field<std::string>(&Check::id), field<Status>(&Check::status),
                               field<std::optional<double>>(&Check::value), field<std::optional<double>>(&Check::limit),
                               field<std::string>(&Check::unit), field<std::string>(&Check::clause),
                               field<std::string>(&Check::message)));
inline void take_apart(Check& whole) {
  [[maybe_unused]] auto& [id, status, value, limit, unit, clause, message] = whole;
}
static_assert(aggregate<InputFile>(field<std::string>(&InputFile::path), field<std::string>(&InputFile::sha256)));
inline void take_apart(InputFile& whole) { [[maybe_unused]] auto& [path, sha256] = whole; }
static_assert(aggregate<Invocation>(field<std::string>(&Invocation::command),
                                    field<std::vector<Invocation::Argument>>(&Invocation::arguments)));
inline void take_apart(Invocation& whole) { [[maybe_unused]] auto& [command, arguments] = whole; }
static_assert(aggregate<Invocation::Argument>(field<std::string>(&Invocation::Argument::name),
                                              field<std::string>(&Invocation::Argument::value),
                                              field<bool>(&Invocation::Argument::is_path)));
inline void take_apart(Invocation::Argument& whole) { [[maybe_unused]] auto& [name, value, is_path] = whole; }
static_assert(aggregate<Result>(field<std::string>(&Result::test), field<std::string>(&Result::title),
                                field<std::string>(&Result::message), field<bool>(&Result::is_error),
                                field<bool>(&Result::simulated), field<std::vector<Check>>(&Result::checks),
                                field<std::vector<InputFile>>(&Result::inputs), field<Value>(&Result::fields),
                                field<std::vector<Figure>>(&Result::figures),
                                field<std::vector<Result>>(&Result::parts), field<bool>(&Result::parts_decide),
                                field<Invocation>(&Result::invocation), field<std::string>(&Result::details_folder)));
inline void take_apart(Result& whole) {
  [[maybe_unused]] auto& [test, title, message, is_error, simulated, checks, inputs, fields, figures, parts,
                          parts_decide, invocation, details_folder] = whole;
}
static_assert(method<Result, Verdict() const, &Result::verdict>);
static_assert(method<Result, const Check*(std::string_view) const, &Result::find_check>);
static_assert(function<Result(std::string, std::string), error_result>);

// analysis/core/statistics.hpp
static_assert(function<double(std::span<const double>), mean>);
static_assert(function<double(std::span<const double>), root_mean_square>);
static_assert(function<double(std::vector<double>, double), quantile>);
static_assert(function<double(std::vector<double>), median>);
static_assert(function<double(std::vector<double>), robust_deviation>);
static_assert(function<double(double, int), round_to>);

// analysis/core/strings.hpp
static_assert(function<std::string_view(std::string_view), trim>);
static_assert(function<std::string(std::string_view), lower_case>);
static_assert(function<bool(std::string_view, std::string_view), contains>);
static_assert(function<std::vector<std::string_view>(std::string_view, char), split>);
static_assert(function<std::string(const std::vector<std::string>&, std::string_view), join>);
static_assert(function<std::string(std::size_t, std::string_view), counted>);

// analysis/core/units.hpp
static_assert(std::is_same_v<Seconds, std::chrono::duration<double>>);
static_assert(std::is_same_v<Milliseconds, std::chrono::duration<double, std::milli>>);

// analysis/core/value.hpp
static_assert(std::is_class_v<Value>);
static_assert(std::is_same_v<Value::Array, std::vector<Value>>);
static_assert(std::is_same_v<Value::Object, std::vector<Value::Member>>);
static_assert(std::is_constructible_v<Value>);
static_assert(std::is_constructible_v<Value, std::nullopt_t>);
static_assert(std::is_constructible_v<Value, bool>);
static_assert(std::is_constructible_v<Value, std::int64_t>);
static_assert(std::is_constructible_v<Value, double>);
static_assert(std::is_constructible_v<Value, const char*>);
static_assert(std::is_constructible_v<Value, std::string_view>);
static_assert(std::is_constructible_v<Value, std::string>);
static_assert(std::is_constructible_v<Value, Value::Array>);
static_assert(std::is_constructible_v<Value, Value::Object>);
static_assert(std::is_constructible_v<Value, const Value&>);
static_assert(std::is_constructible_v<Value, Value&&>);
static_assert(overloaded_method < Value, Value&(const Value&), &Value::operator=>);
static_assert(overloaded_method < Value, Value&(Value&&) noexcept, &Value::operator=>);
static_assert(method<Value, bool() const, &Value::is_null>);
static_assert(method<Value, bool() const, &Value::is_flag>);
static_assert(method<Value, bool() const, &Value::is_integer>);
static_assert(method<Value, bool() const, &Value::is_number>);
static_assert(method<Value, bool() const, &Value::is_text>);
static_assert(method<Value, bool() const, &Value::is_array>);
static_assert(method<Value, bool() const, &Value::is_object>);
static_assert(method<Value, bool() const, &Value::flag>);
static_assert(method<Value, std::int64_t() const, &Value::integer>);
static_assert(method<Value, double() const, &Value::number>);
static_assert(method<Value, const std::string&() const, &Value::text>);
static_assert(method<Value, const Value::Array&() const, &Value::array>);
static_assert(method<Value, const Value::Object&() const, &Value::object>);
static_assert(method < Value, const Value&(std::string_view) const, &Value::operator[]>);
static_assert(method<Value, void(std::string_view, Value), &Value::set>);
static_assert(aggregate<Value::Member>(field<std::string>(&Value::Member::name), field<Value>(&Value::Member::value)));
inline void take_apart(Value::Member& whole) { [[maybe_unused]] auto& [name, value] = whole; }
static_assert(function<std::string(const Value&), display_text>);
static_assert(std::is_convertible_v<short, Value>);
static_assert(std::is_convertible_v<std::optional<double>, Value>);
static_assert(function<Value(const std::vector<int>&), Value::list<std::vector<int>>>);

// analysis/core/version.hpp
static_assert(function<std::string_view(), program_version>);

}  // namespace screenproof
