// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/standards/adaptive_sync_patterns.hpp>
#include <analysis/standards/box_grid.hpp>
#include <analysis/standards/displayhdr_layout.hpp>
#include <analysis/standards/displayhdr_patterns.hpp>
#include <analysis/standards/frame_timelines.hpp>
#include <analysis/standards/iec_layout.hpp>
#include <analysis/standards/iec_patterns.hpp>
#include <analysis/standards/layout.hpp>
#include <analysis/standards/paint.hpp>
#include <analysis/standards/pattern.hpp>
#include <analysis/standards/pattern_catalogue.hpp>
#include <analysis/standards/pattern_name.hpp>
#include <analysis/standards/pattern_text.hpp>
#include <analysis/standards/pluge.hpp>
#include <analysis/standards/still_pattern.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/standards/adaptive_sync_patterns.hpp
static_assert(function<Pattern(PixelSize, const VideoRate&, const std::optional<FrameRateLimits>&), jitter_pattern>);
static_assert(function<Pattern(PixelSize, double), framedrop_pattern>);
static_assert(function<Pattern(PixelSize, const FrameRateLimits&), random_framedrop_pattern>);
static_assert(function<std::vector<BoxFrame>(const FrameRateLimits&), random_framedrop_cycle>);
static_assert(aggregate<AdaptiveSyncPatternEntry>(
    field<std::string>(&AdaptiveSyncPatternEntry::name), field<std::string>(&AdaptiveSyncPatternEntry::summary),
    field<bool>(&AdaptiveSyncPatternEntry::needs_limits),
    field<std::optional<Seconds>>(&AdaptiveSyncPatternEntry::timer),
    field<std::function<Pattern(PixelSize, const std::optional<FrameRateLimits>&)>>(&AdaptiveSyncPatternEntry::build)));
inline void take_apart(AdaptiveSyncPatternEntry& whole) {
  [[maybe_unused]] auto& [name, summary, needs_limits, timer, build] = whole;
}
static_assert(function<const std::vector<AdaptiveSyncPatternEntry>&(), adaptive_sync_pattern_entries>);
static_assert(
    function<Pattern(std::string_view, PixelSize, const std::optional<FrameRateLimits>&), adaptive_sync_pattern>);

// analysis/standards/box_grid.hpp
static_assert(aggregate<BoxGrid>(field<int>(&BoxGrid::columns), field<int>(&BoxGrid::rows)));
inline void take_apart(BoxGrid& whole) { [[maybe_unused]] auto& [columns, rows] = whole; }
static_assert(method<BoxGrid, int() const, &BoxGrid::count>);
static_assert(method<BoxGrid, ScreenRect(int) const, &BoxGrid::zone>);
static_assert(method < BoxGrid, bool(const BoxGrid&) const, &BoxGrid::operator==>);
static_assert(function<BoxGrid(double), box_grid>);
static_assert(function<BoxGrid(double, double), random_box_grid>);
static_assert(constant<double>(black_line_reach, 0.1));
static_assert(aggregate<BoxFrame>(field<ScreenRect>(&BoxFrame::area), field<Seconds>(&BoxFrame::duration),
                                  field<double>(&BoxFrame::light)));
inline void take_apart(BoxFrame& whole) { [[maybe_unused]] auto& [area, duration, light] = whole; }
static_assert(function<std::vector<BoxFrame>(double), fixed_rate_boxes>);
static_assert(function<std::vector<BoxFrame>(double, double, unsigned int), random_rate_boxes>);

// analysis/standards/displayhdr_layout.hpp
static_assert(constant<double>(displayhdr_patch_area, 0.10));
static_assert(constant<double>(displayhdr_corner_area, 0.05));
static_assert(constant<int>(highest_pq_code, 1023));
static_assert(function<std::optional<PatternLayout>(std::string_view, double), displayhdr_layout>);
static_assert(function<std::optional<int>(std::string_view), gray_patch_code>);
static_assert(aggregate<CroppedCheckSizes>(field<int>(&CroppedCheckSizes::centre_width),
                                           field<int>(&CroppedCheckSizes::centre_height),
                                           field<int>(&CroppedCheckSizes::side_width),
                                           field<int>(&CroppedCheckSizes::edge_height)));
inline void take_apart(CroppedCheckSizes& whole) {
  [[maybe_unused]] auto& [centre_width, centre_height, side_width, edge_height] = whole;
}
static_assert(method < CroppedCheckSizes, bool(const CroppedCheckSizes&) const, &CroppedCheckSizes::operator==>);
static_assert(function<CroppedCheckSizes(PixelSize), cropped_check_sizes>);
static_assert(function<PatternLayout(PixelSize, bool), cropped_checker_layout>);

// analysis/standards/displayhdr_patterns.hpp
static_assert(aggregate<DeclaredDisplay>(field<double>(&DeclaredDisplay::max_luminance),
                                         field<double>(&DeclaredDisplay::min_luminance),
                                         field<Primaries>(&DeclaredDisplay::primaries)));
inline void take_apart(DeclaredDisplay& whole) {
  [[maybe_unused]] auto& [max_luminance, min_luminance, primaries] = whole;
}
static_assert(constant<Signal>(hdr10_signal));
static_assert(constant<int>(checker_50_code, 450));
static_assert(constant<int>(checker_5_code, 253));
static_assert(constant<double>(warm_up_white_luminance, 180));
static_assert(constant<Seconds>(flash_white_time, Seconds{2}));
static_assert(constant<Seconds>(flash_black_time, Seconds{60}));
static_assert(constant<Seconds>(patch_shift_interval, Seconds{0.5}));
static_assert(constant<Seconds>(rise_time_half_cycle, Seconds{5}));
static_assert(function<int(double), nearest_pq_code>);
static_assert(function<std::array<CodeRgb, 3>(const DeclaredDisplay&), primary_codes>);
static_assert(function<Hdr10Metadata(const DeclaredDisplay&, double), hdr10_metadata>);
static_assert(function<std::optional<Pattern>(std::string_view, PixelSize, const DeclaredDisplay&, std::optional<int>),
                       displayhdr_pattern>);
static_assert(
    compiles<decltype(displayhdr_pattern(an<std::string_view>(), an<PixelSize>(), an<const DeclaredDisplay&>()))>);

// analysis/standards/frame_timelines.hpp
static_assert(aggregate<FrameRateLimits>(field<double>(&FrameRateLimits::min_hz),
                                         field<double>(&FrameRateLimits::max_hz),
                                         field<Milliseconds>(&FrameRateLimits::max_duration_increase),
                                         field<Milliseconds>(&FrameRateLimits::max_duration_decrease)));
inline void take_apart(FrameRateLimits& whole) {
  [[maybe_unused]] auto& [min_hz, max_hz, max_duration_increase, max_duration_decrease] = whole;
}
static_assert(function<int(double, const FrameRateLimits&), frame_multiplier>);
static_assert(std::is_same_v<FrameTimeline, std::vector<Seconds>>);
static_assert(function<FrameTimeline(const FrameRateLimits&), zigzag_timeline>);
static_assert(function<FrameTimeline(const FrameRateLimits&), square_timeline>);
static_assert(function<FrameTimeline(const FrameRateLimits&), sine_timeline>);
static_assert(function<FrameTimeline(const FrameRateLimits&, unsigned int), random_timeline>);

// analysis/standards/iec_layout.hpp
static_assert(constant<int>(iec_window_count, 10));
static_assert(constant<std::array<int, 6>>(iec_signal_levels_percent, std::array<int, 6>{100, 50, 30, 10, 4, 3}));
static_assert(function<std::optional<PatternLayout>(std::string_view), iec_layout>);
static_assert(aggregate<FullScreenLevels>(field<int>(&FullScreenLevels::red_percent),
                                          field<int>(&FullScreenLevels::green_percent),
                                          field<int>(&FullScreenLevels::blue_percent)));
inline void take_apart(FullScreenLevels& whole) {
  [[maybe_unused]] auto& [red_percent, green_percent, blue_percent] = whole;
}
static_assert(method < FullScreenLevels, bool(const FullScreenLevels&) const, &FullScreenLevels::operator==>);
static_assert(function<std::optional<FullScreenLevels>(std::string_view), full_screen_levels>);

// analysis/standards/iec_patterns.hpp
static_assert(constant<int>(iec_widest_line_px, 5));
static_assert(constant<std::array<int, 4>>(judder_crossing_times_s, std::array<int, 4>{15, 10, 5, 3}));
static_assert(constant<std::array<int, 4>>(judder_bars_per_screen, std::array<int, 4>{20, 15, 10, 5}));
static_assert(aggregate<IecMotion>(field<Seconds>(&IecMotion::window_interval),
                                   field<Seconds>(&IecMotion::bar_crossing_time),
                                   field<int>(&IecMotion::bars_per_screen), field<double>(&IecMotion::frame_rate_hz)));
inline void take_apart(IecMotion& whole) {
  [[maybe_unused]] auto& [window_interval, bar_crossing_time, bars_per_screen, frame_rate_hz] = whole;
}
static_assert(function<std::optional<Pattern>(std::string_view, PixelSize, const IecMotion&), iec_pattern>);
static_assert(compiles<decltype(iec_pattern(an<std::string_view>(), an<PixelSize>()))>);

// analysis/standards/layout.hpp
static_assert(aggregate<LayoutSpot>(field<std::string>(&LayoutSpot::point), field<ScreenRect>(&LayoutSpot::field),
                                    field<bool>(&LayoutSpot::lit)));
inline void take_apart(LayoutSpot& whole) { [[maybe_unused]] auto& [point, field, lit] = whole; }
static_assert(aggregate<PatternLayout>(field<std::vector<ScreenRect>>(&PatternLayout::lit),
                                       field<std::vector<LayoutSpot>>(&PatternLayout::spots)));
inline void take_apart(PatternLayout& whole) { [[maybe_unused]] auto& [lit, spots] = whole; }
static_assert(method<PatternLayout, bool(Point) const, &PatternLayout::is_lit>);
static_assert(method<PatternLayout, double() const, &PatternLayout::lit_fraction>);
static_assert(method<PatternLayout, std::vector<PixelRect>(PixelSize) const, &PatternLayout::lit_pixels>);
static_assert(function<PatternLayout(double), window_layout>);
static_assert(function<PatternLayout(int, int, bool), checker_layout>);

// analysis/standards/paint.hpp
static_assert(std::is_same_v<decltype(paint_frame(an<Frame>(), PixelSize{}, [](const auto&) { return 0.0F; })), Plane>);

// analysis/standards/pattern.hpp
static_assert(aggregate<CodeRgb>(field<std::uint16_t>(&CodeRgb::red), field<std::uint16_t>(&CodeRgb::green),
                                 field<std::uint16_t>(&CodeRgb::blue)));
inline void take_apart(CodeRgb& whole) { [[maybe_unused]] auto& [red, green, blue] = whole; }
static_assert(method < CodeRgb, bool(const CodeRgb&) const, &CodeRgb::operator==>);
static_assert(function<CodeRgb(int), gray_code>);
static_assert(aggregate<Patch>(field<PixelRect>(&Patch::area), field<CodeRgb>(&Patch::colour)));
inline void take_apart(Patch& whole) { [[maybe_unused]] auto& [area, colour] = whole; }
static_assert(aggregate<Frame>(field<CodeRgb>(&Frame::background), field<std::vector<Patch>>(&Frame::patches),
                               field<Seconds>(&Frame::duration)));
inline void take_apart(Frame& whole) { [[maybe_unused]] auto& [background, patches, duration] = whole; }
static_assert(aggregate<Signal>(field<Signal::Transfer>(&Signal::transfer), field<Signal::Range>(&Signal::range),
                                field<int>(&Signal::bits)));
inline void take_apart(Signal& whole) { [[maybe_unused]] auto& [transfer, range, bits] = whole; }
static_assert(counts_from_zero({Signal::Transfer::sdr, Signal::Transfer::pq, Signal::Transfer::hlg}));
static_assert(counts_from_zero({Signal::Range::full, Signal::Range::narrow}));
static_assert(aggregate<Hdr10Metadata>(field<Primaries>(&Hdr10Metadata::mastering_primaries),
                                       field<double>(&Hdr10Metadata::mastering_max_luminance),
                                       field<double>(&Hdr10Metadata::mastering_min_luminance),
                                       field<double>(&Hdr10Metadata::max_content_light_level),
                                       field<double>(&Hdr10Metadata::max_frame_average_light_level)));
inline void take_apart(Hdr10Metadata& whole) {
  [[maybe_unused]] auto& [mastering_primaries, mastering_max_luminance, mastering_min_luminance,
                          max_content_light_level, max_frame_average_light_level] = whole;
}
static_assert(aggregate<Pattern>(field<std::string>(&Pattern::name), field<PixelSize>(&Pattern::size),
                                 field<Signal>(&Pattern::signal),
                                 field<std::optional<Hdr10Metadata>>(&Pattern::metadata),
                                 field<std::size_t>(&Pattern::frame_count),
                                 field<std::function<Frame(std::size_t)>>(&Pattern::frame)));
inline void take_apart(Pattern& whole) {
  [[maybe_unused]] auto& [name, size, signal, metadata, frame_count, frame] = whole;
}

// analysis/standards/pattern_catalogue.hpp
static_assert(counts_from_zero({PatternFamily::adaptive_sync, PatternFamily::displayhdr, PatternFamily::iec,
                                PatternFamily::pluge}));
static_assert(overload<std::string_view(PatternFamily), name_of>);
static_assert(aggregate<CatalogueEntry>(field<std::string>(&CatalogueEntry::name),
                                        field<PatternFamily>(&CatalogueEntry::family),
                                        field<std::string>(&CatalogueEntry::summary)));
inline void take_apart(CatalogueEntry& whole) { [[maybe_unused]] auto& [name, family, summary] = whole; }
static_assert(function<std::vector<CatalogueEntry>(), pattern_catalogue>);
static_assert(function<PatternFamily(std::string_view, bool), family_of_pattern>);
static_assert(aggregate<PatternRequest>(field<PixelSize>(&PatternRequest::size), field<bool>(&PatternRequest::sdr),
                                        field<DeclaredDisplay>(&PatternRequest::display),
                                        field<std::optional<int>>(&PatternRequest::white_code),
                                        field<IecMotion>(&PatternRequest::motion),
                                        field<std::optional<FrameRateLimits>>(&PatternRequest::limits),
                                        field<bool>(&PatternRequest::hlg), field<int>(&PatternRequest::pluge_bits)));
inline void take_apart(PatternRequest& whole) {
  [[maybe_unused]] auto& [size, sdr, display, white_code, motion, limits, hlg, pluge_bits] = whole;
}
static_assert(function<Pattern(std::string_view, const PatternRequest&), catalogue_pattern>);

// analysis/standards/pattern_name.hpp
static_assert(
    function<std::optional<int>(std::string_view, std::string_view, std::string_view, int, int), number_between>);

// analysis/standards/pattern_text.hpp
static_assert(function<int(Frame&, std::string_view, PixelRect, int, CodeRgb), add_text>);
static_assert(function<int(PixelSize), text_dot_px>);

// analysis/standards/pluge.hpp
static_assert(function<Pattern(PixelSize, Signal::Transfer, int), pluge_pattern>);
static_assert(counts_from_zero({SdtvUse::operational, SdtvUse::subjective}));
static_assert(function<Pattern(PixelSize, SdtvUse, int), sdtv_pluge_pattern>);
static_assert(function<double(double), hlg_system_gamma>);
static_assert(function<double(double), hlg_patch_luminance>);
static_assert(function<double(double, double), hlg_bright_room_gamma>);
static_assert(function<double(double, double), pq_lift_attenuation>);
static_assert(function<double(double, double, double), pq_lifted_luminance>);
static_assert(aggregate<PlugeSetting>(field<std::optional<double>>(&PlugeSetting::peak_luminance),
                                      field<std::optional<double>>(&PlugeSetting::ambient_luminance),
                                      field<std::optional<double>>(&PlugeSetting::black_lift)));
inline void take_apart(PlugeSetting& whole) {
  [[maybe_unused]] auto& [peak_luminance, ambient_luminance, black_lift] = whole;
}
static_assert(function<std::vector<std::string>(Signal::Transfer, const PlugeSetting&), pluge_steps>);
static_assert(function<Pattern(const Pattern&, std::string_view), with_instruction>);

// analysis/standards/still_pattern.hpp
static_assert(function<Frame(const PatternLayout&, PixelSize, CodeRgb), layout_frame>);
static_assert(function<Pattern(std::string_view, PixelSize, Signal, std::vector<Frame>), pattern_of_frames>);

}  // namespace screenproof
