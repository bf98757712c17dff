// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/photo/black_lines.hpp>
#include <analysis/photo/desaturate.hpp>
#include <analysis/photo/framedrop.hpp>
#include <analysis/photo/jitter.hpp>
#include <analysis/photo/opencv.hpp>
#include <analysis/photo/photo_facts.hpp>
#include <analysis/photo/pictures.hpp>
#include <analysis/photo/screen.hpp>
#include <analysis/photo/survey.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/photo/black_lines.hpp
static_assert(aggregate<LinedRows>(field<int>(&LinedRows::rows), field<ScreenView>(&LinedRows::view)));
inline void take_apart(LinedRows& whole) { [[maybe_unused]] auto& [rows, view] = whole; }
static_assert(function<std::optional<LinedRows>(const Plane&, const ScreenView&), find_lined_rows>);
static_assert(function<ScreenView(const Plane&, const ScreenView&), single_row_view>);

// analysis/photo/desaturate.hpp
static_assert(function<Plane(const Photo&), desaturate>);
static_assert(function<double(double), light_of_code>);

// analysis/photo/framedrop.hpp
static_assert(constant<double>(lowest_random_rate_hz, 10));
static_assert(constant<double>(lowest_framedrop_rate_hz, 24));
static_assert(constant<double>(highest_framedrop_rate_hz, 1000));
static_assert(aggregate<FramedropOptions>(field<double>(&FramedropOptions::rate_hz),
                                          field<std::optional<double>>(&FramedropOptions::random_min_hz),
                                          field<std::optional<Corners>>(&FramedropOptions::corners),
                                          field<bool>(&FramedropOptions::with_pictures)));
inline void take_apart(FramedropOptions& whole) {
  [[maybe_unused]] auto& [rate_hz, random_min_hz, corners, with_pictures] = whole;
}
static_assert(function<Result(const Path&, const FramedropOptions&), judge_framedrop>);

// analysis/photo/jitter.hpp
static_assert(constant<std::string_view>(
    difference_only_note, "Jitter is judged by the difference image alone, which cannot see 3:2 pull-down."));
static_assert(aggregate<JitterOptions>(field<VideoRate>(&JitterOptions::rate),
                                       field<std::optional<Corners>>(&JitterOptions::corners),
                                       field<std::optional<Path>>(&JitterOptions::flat),
                                       field<bool>(&JitterOptions::difference_only),
                                       field<bool>(&JitterOptions::with_pictures)));
inline void take_apart(JitterOptions& whole) {
  [[maybe_unused]] auto& [rate, corners, flat, difference_only, with_pictures] = whole;
}
static_assert(function<Result(const Path&, const Path&, const JitterOptions&), judge_jitter>);

// analysis/photo/opencv.hpp
static_assert(overload<cv::Mat(const Plane&), as_matrix>);
static_assert(overload<cv::Mat(const Mask&), as_matrix>);
static_assert(overload<cv::Mat(const Image<Rgb8>&), as_matrix>);

// analysis/photo/photo_facts.hpp
static_assert(overload<Value(const Photo&), photo_facts>);

// analysis/photo/pictures.hpp
static_assert(function<PixelSize(const ScreenView&, int), picture_size>);
static_assert(function<Picture(const Plane&, PixelSize), gray_picture>);
static_assert(function<Picture::Mark(const ScreenRect&, PixelSize, std::string), area_mark>);
static_assert(function<Figure(const Survey&, BoxGrid, std::string), found_grid_figure>);
static_assert(function<Figure(std::span<const Survey>), camera_settings_figure>);

// analysis/photo/screen.hpp
static_assert(std::is_same_v<Corners, std::array<Point, 4>>);
static_assert(aggregate<ScreenView>(field<std::array<double, 8>>(&ScreenView::homography),
                                    field<double>(&ScreenView::distortion), field<Point>(&ScreenView::lens_centre),
                                    field<double>(&ScreenView::lens_radius_px), field<double>(&ScreenView::top_sag),
                                    field<double>(&ScreenView::bottom_sag)));
inline void take_apart(ScreenView& whole) {
  [[maybe_unused]] auto& [homography, distortion, lens_centre, lens_radius_px, top_sag, bottom_sag] = whole;
}
static_assert(function<ScreenView(const Corners&, PixelSize), ScreenView::from_corners>);
static_assert(method<ScreenView, Point(Point) const, &ScreenView::image_from_screen>);
static_assert(method<ScreenView, Corners() const, &ScreenView::corners>);
static_assert(method<ScreenView, Point() const, &ScreenView::extent_px>);
static_assert(aggregate<ScreenSearch>(field<std::optional<ScreenView>>(&ScreenSearch::view),
                                      field<std::string>(&ScreenSearch::problem), field<double>(&ScreenSearch::blur_px),
                                      field<double>(&ScreenSearch::edge_error_px)));
inline void take_apart(ScreenSearch& whole) { [[maybe_unused]] auto& [view, problem, blur_px, edge_error_px] = whole; }
static_assert(counts_from_zero({ScreenPattern::mostly_lit, ScreenPattern::rows_with_gaps}));
static_assert(function<ScreenSearch(const Plane&, ScreenPattern), find_screen>);
static_assert(compiles<decltype(find_screen(an<const Plane&>()))>);
static_assert(function<Plane(const Plane&, const ScreenView&, PixelSize), rectify>);

// analysis/photo/survey.hpp
static_assert(aggregate<Survey>(field<Photo>(&Survey::photo), field<Plane>(&Survey::codes),
                                field<ScreenSearch>(&Survey::screen), field<bool>(&Survey::corners_given)));
inline void take_apart(Survey& whole) { [[maybe_unused]] auto& [photo, codes, screen, corners_given] = whole; }
static_assert(method<Survey, std::string() const, &Survey::name>);
static_assert(function<Survey(Photo, const std::optional<Corners>&, ScreenPattern), survey_photo>);
static_assert(compiles<decltype(survey_photo(an<Photo>(), an<const std::optional<Corners>&>()))>);
static_assert(function<Plane(const Survey&, PixelSize), clipped_parts>);
static_assert(function<std::optional<double>(const Survey&, std::span<const ScreenRect>), preview_scale>);
static_assert(function<ScreenRect(const ScreenRect&, Point), inset>);

}  // namespace screenproof
