// What 0.1.0 declared, header by header. Never change a line to make it compile: mend compat/.

#include <analysis/standards/displayhdr_limits.hpp>
#include <analysis/standards/iec_conditions.hpp>
#include <analysis/standards/instrument_tolerances.hpp>
#include <analysis/standards/jitter_limits.hpp>
#include <analysis/standards/limit.hpp>
#include <analysis/standards/logo_limits.hpp>
#include <analysis/standards/temporal_limits.hpp>

#include "released.hpp"

namespace screenproof {

// analysis/standards/displayhdr_limits.hpp
static_assert(aggregate<TierLimit>(field<std::string>(&TierLimit::check), field<Limit>(&TierLimit::limit),
                                   field<std::string>(&TierLimit::unit), field<std::string>(&TierLimit::clause)));
inline void take_apart(TierLimit& whole) { [[maybe_unused]] auto& [check, limit, unit, clause] = whole; }
static_assert(aggregate<DisplayHdrTier>(field<int>(&DisplayHdrTier::luminance),
                                        field<bool>(&DisplayHdrTier::true_black),
                                        field<int>(&DisplayHdrTier::bit_depth),
                                        field<std::vector<TierLimit>>(&DisplayHdrTier::limits)));
inline void take_apart(DisplayHdrTier& whole) {
  [[maybe_unused]] auto& [luminance, true_black, bit_depth, limits] = whole;
}
static_assert(method<DisplayHdrTier, std::string() const, &DisplayHdrTier::name>);
static_assert(method<DisplayHdrTier, std::string() const, &DisplayHdrTier::title>);
static_assert(method<DisplayHdrTier, const TierLimit*(std::string_view) const, &DisplayHdrTier::find_limit>);
static_assert(aggregate<DisplayHdrRevision>(field<std::string>(&DisplayHdrRevision::name),
                                            field<std::string>(&DisplayHdrRevision::citation),
                                            field<std::vector<DisplayHdrTier>>(&DisplayHdrRevision::tiers),
                                            field<std::vector<int>>(&DisplayHdrRevision::gray_codes)));
inline void take_apart(DisplayHdrRevision& whole) {
  [[maybe_unused]] auto& [name, citation, tiers, gray_codes] = whole;
}
static_assert(method<DisplayHdrRevision, std::string(std::string_view) const, &DisplayHdrRevision::clause>);
static_assert(method<DisplayHdrRevision, const DisplayHdrTier&(std::string_view) const, &DisplayHdrRevision::tier>);
static_assert(constant<std::string_view>(default_displayhdr_revision, "1.1"));
static_assert(function<const DisplayHdrRevision&(std::string_view), displayhdr_revision>);
static_assert(compiles<decltype(displayhdr_revision())>);
static_assert(constant<Seconds>(displayhdr_method::warm_up, std::chrono::minutes(30)));
static_assert(constant<Seconds>(displayhdr_method::cool_down, Seconds{60}));
static_assert(constant<std::size_t>(displayhdr_method::long_test_readings, 30));
static_assert(constant<Seconds>(displayhdr_method::long_test_interval, Seconds{60}));
static_assert(constant<Seconds>(displayhdr_method::white_reading_within, Seconds{5}));
static_assert(constant<Seconds>(displayhdr_method::black_reading_within, Seconds{10}));
static_assert(constant<std::size_t>(displayhdr_method::flash_readings, 5));
static_assert(constant<Seconds>(displayhdr_method::flash_on, Seconds{2}));
static_assert(constant<std::array<int, 2>>(displayhdr_method::dimming_white_luminances, std::array<int, 2>{50, 5}));
static_assert(constant<std::size_t>(displayhdr_method::true_black_readings, 10));
static_assert(constant<double>(displayhdr_method::true_black_checker_luminance, 500));
static_assert(constant<double>(displayhdr_method::cropped_checker_below_inches, 20));

// analysis/standards/iec_conditions.hpp
static_assert(function<std::string(std::string_view), iec_2016::clause>);
static_assert(constant<double>(iec_2016::detector_pixels_per_subpixel, 4));
static_assert(constant<int>(iec_2016::detector_bits, 12));
static_assert(constant<double>(iec_2016::warm_up_variation_percent, 1));
static_assert(constant<Seconds>(iec_2016::warm_up_period, std::chrono::minutes(5)));
static_assert(constant<std::size_t>(iec_2016::warm_up_readings, 5));
static_assert(constant<Seconds>(iec_2016::warm_up_duration, std::chrono::minutes(15)));
static_assert(constant<double>(iec_2016::dark_room_luminance, 0.03));
static_assert(constant<double>(iec_2016::gamut_area_factor, 256.1));

// analysis/standards/instrument_tolerances.hpp
static_assert(aggregate<InstrumentTolerance>(field<std::string_view>(&InstrumentTolerance::clause),
                                             field<double>(&InstrumentTolerance::dark_up_to_luminance),
                                             field<double>(&InstrumentTolerance::dark_error),
                                             field<double>(&InstrumentTolerance::bright_error),
                                             field<double>(&InstrumentTolerance::xy_error)));
inline void take_apart(InstrumentTolerance& whole) {
  [[maybe_unused]] auto& [clause, dark_up_to_luminance, dark_error, bright_error, xy_error] = whole;
}
static_assert(method<InstrumentTolerance, double(double) const, &InstrumentTolerance::luminance_error_at>);
static_assert(constant<InstrumentTolerance>(displayhdr_instrument));
static_assert(constant<InstrumentTolerance>(iec_instrument));

// analysis/standards/jitter_limits.hpp
static_assert(function<std::string(std::string_view), adaptive_sync_clause>);
static_assert(aggregate<VideoRate>(field<std::string_view>(&VideoRate::name), field<int>(&VideoRate::whole_hz),
                                   field<bool>(&VideoRate::fractional), field<int>(&VideoRate::iso)));
inline void take_apart(VideoRate& whole) { [[maybe_unused]] auto& [name, whole_hz, fractional, iso] = whole; }
static_assert(method<VideoRate, double() const, &VideoRate::hz>);
static_assert(method<VideoRate, Milliseconds() const, &VideoRate::frame_duration>);
static_assert(method<VideoRate, BoxGrid() const, &VideoRate::grid>);
static_assert(method < VideoRate, bool(const VideoRate&) const, &VideoRate::operator==>);
static_assert(constant<std::array<VideoRate, 10>>(video_rates, std::array<VideoRate, 10>{{{"23.976", 24, true, 100},
                                                                                          {"24", 24, false, 100},
                                                                                          {"25", 25, false, 100},
                                                                                          {"29.97", 30, true, 125},
                                                                                          {"30", 30, false, 125},
                                                                                          {"47.952", 48, true, 200},
                                                                                          {"48", 48, false, 200},
                                                                                          {"50", 50, false, 200},
                                                                                          {"59.94", 60, true, 250},
                                                                                          {"60", 60, false, 250}}}));
static_assert(function<std::optional<VideoRate>(double), video_rate_near>);
static_assert(constant<Seconds>(photo_exposure, Seconds{1}));
static_assert(constant<double>(photo_f_number, 5.6));
static_assert(constant<double>(photo_gamma, 2.2));
static_assert(constant<double>(lowest_gray_level, 100));
static_assert(constant<double>(highest_gray_level, 210));
static_assert(constant<double>(typical_gray_level, 160));
static_assert(constant<Milliseconds>(frame_jitter_tolerance, Milliseconds{0.5}));
static_assert(constant<int>(zones_allowed_over_limit, 2));
static_assert(function<int(double, const VideoRate&), failing_delta>);

// analysis/standards/limit.hpp
static_assert(aggregate<Limit>(field<Limit::Rule>(&Limit::rule), field<double>(&Limit::value)));
inline void take_apart(Limit& whole) { [[maybe_unused]] auto& [rule, value] = whole; }
static_assert(counts_from_zero({Limit::Rule::above, Limit::Rule::at_least, Limit::Rule::below, Limit::Rule::at_most}));
static_assert(method<Limit, bool() const, &Limit::is_minimum>);
static_assert(method<Limit, bool(double) const, &Limit::is_reached_exactly_by>);
static_assert(method<Limit, bool(double) const, &Limit::is_met_by>);

// analysis/standards/logo_limits.hpp
static_assert(aggregate<AdaptiveSyncLogo>(
    field<std::string_view>(&AdaptiveSyncLogo::name), field<int>(&AdaptiveSyncLogo::least_max_hz),
    field<int>(&AdaptiveSyncLogo::greatest_min_hz), field<Milliseconds>(&AdaptiveSyncLogo::least_increase_tolerance),
    field<Milliseconds>(&AdaptiveSyncLogo::least_decrease_tolerance), field<bool>(&AdaptiveSyncLogo::is_for_gaming)));
inline void take_apart(AdaptiveSyncLogo& whole) {
  [[maybe_unused]] auto& [name, least_max_hz, greatest_min_hz, least_increase_tolerance, least_decrease_tolerance,
                          is_for_gaming] = whole;
}
static_assert(constant<AdaptiveSyncLogo>(mediasync_logo));
static_assert(constant<AdaptiveSyncLogo>(adaptivesync_logo));
static_assert(constant<int>(refresh_rounding_hz, 1));
static_assert(aggregate<TestRoom>(field<double>(&TestRoom::lowest_c), field<double>(&TestRoom::highest_c),
                                  field<double>(&TestRoom::warm_up_minutes)));
inline void take_apart(TestRoom& whole) { [[maybe_unused]] auto& [lowest_c, highest_c, warm_up_minutes] = whole; }
static_assert(constant<TestRoom>(adaptive_sync_room));
static_assert(constant<double>(high_luminance_display, 1000));
static_assert(constant<double>(high_luminance_warm_up_minutes, 20));
static_assert(constant<TestRoom>(displayhdr_room));
static_assert(mediasync_logo.name == "MediaSync" && mediasync_logo.least_max_hz == 60 &&
              mediasync_logo.greatest_min_hz == 48);
static_assert(adaptivesync_logo.least_max_hz == 144 && adaptivesync_logo.greatest_min_hz == 60);
static_assert(adaptive_sync_room.lowest_c == 22.5 && adaptive_sync_room.highest_c == 24.5 &&
              adaptive_sync_room.warm_up_minutes == 60);
static_assert(displayhdr_room.lowest_c == 15 && displayhdr_room.highest_c == 30 &&
              displayhdr_room.warm_up_minutes == 30);

// analysis/standards/temporal_limits.hpp
static_assert(constant<double>(flicker_limit_db, -50));
static_assert(constant<double>(flicker_five_positions_db, -60));
static_assert(constant<Seconds>(flicker_window, Seconds{2}));
static_assert(constant<std::size_t>(flicker_repeats, 10));
static_assert(constant<double>(flicker_lowest_hz, 3));
static_assert(constant<double>(flicker_highest_hz, 65));
static_assert(function<double(double), flicker_weight>);
static_assert(constant<std::array<int, 9>>(gray_to_gray_codes,
                                           std::array<int, 9>{0, 31, 63, 95, 127, 159, 191, 223, 255}));
static_assert(constant<Milliseconds>(gray_to_gray_limit, Milliseconds{5}));
static_assert(constant<Milliseconds>(gray_to_gray_hold, Milliseconds{250}));
static_assert(constant<std::size_t>(gray_to_gray_repeats, 20));
static_assert(constant<double>(gray_to_gray_sample_rate_hz, 10'000));
static_assert(constant<std::size_t>(reference_gray_level, 4));
static_assert(constant<double>(reference_gray_luminance, 40));
static_assert(constant<double>(reference_gray_tolerance, 2));
static_assert(function<bool(std::size_t, std::size_t), is_timed_transition>);
static_assert(function<std::optional<double>(std::size_t, std::size_t), delta_pq_tolerance>);
static_assert(function<double(double), ten_bit_pq>);
static_assert(function<double(int, double), gray_luminance>);
static_assert(constant<Milliseconds>(rise_time_limit, Milliseconds{133}));
static_assert(constant<Milliseconds>(true_black_rise_time_limit, Milliseconds{33}));
static_assert(constant<std::size_t>(rise_time_repeats, 5));
static_assert(constant<double>(rise_time_sample_rate_hz, 1000));
static_assert(constant<double>(iec_sample_rate_hz, 1000));
static_assert(function<double(double), temporal_contrast_sensitivity>);

}  // namespace screenproof
