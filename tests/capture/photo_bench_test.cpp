// The simulated bench against sums done by hand, with none of the analysis in between.

#include "capture/simulated/photo_bench.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/box_photos.hpp"
#include "tests/support/photo_truth.hpp"
#include "tests/support/timing_faults.hpp"

namespace screenproof {
namespace {

constexpr double box_light = 0.37;  // Of saturation, for white during 1/24 s at ISO 100.

// Even, square on, and in the dark.
PhotoBench ideal_bench() {
  return {.panel = {.contrast = 1e9, .corner_light = 1, .mura = 0},
          .room = {.wall_light = 0, .desk_light = 0, .has_power_lamp = false, .bezel_light = 0},
          .lens = {.fill = 0.5,
                   .roll_rad = 0,
                   .yaw_rad = 0,
                   .pitch_rad = 0,
                   .distortion = 0,
                   .vignetting = 0,
                   .blur = 0,
                   .dust_specks = 0},
          .sensor = {.size = {320, 240}}};
}

Plane gray_screen_on(const PhotoBench& bench, const BenchShot& shot = {}) {
  return optical_image(bench, Plane({1, 1}, 1.0F / 24), shot);
}

// One second of video, from the middle of a frame.
BoxExposure second_of(double rate_hz, const DisplayTiming& timing, const PanelDrive& drive = {}) {
  const BoxGrid grid = box_grid(rate_hz);
  std::vector<BoxFrame> frames;
  for (int i = 0; i < 3 * grid.count(); ++i) frames.push_back({grid.zone(i % grid.count()), Seconds(1 / rate_hz)});
  const Seconds opens(1 + 0.5 / rate_hz);
  return expose_boxes(shown_boxes(frames, grid, timing, 1), grid, drive, opens, opens + Seconds(1));
}

// The least and the most light down the middle of one zone.
std::pair<double, double> light_range_ms(const BoxExposure& exposure, const ScreenRect& zone) {
  const Plane& screen = exposure.screen_light_s;
  std::set<double> lights_ms;
  for (int y = static_cast<int>(zone.top * screen.height()) + 1; y + 1 < zone.bottom * screen.height(); ++y)
    lights_ms.insert(1000.0 * screen(static_cast<int>(zone.centre().x * screen.width()), y));
  return {*lights_ms.begin(), *lights_ms.rbegin()};
}

JitterTrial judged_by_truth(const DisplayTiming& timing, const BoxScene& scene = {}, Company company = Company::alone) {
  const BoxExposure exposure = second_of(24, timing);
  JitterTrial trial{{scene}, adaptive_sync_cts.jitter.rates[1]};
  trial.shown = {exposure.shown, exposure.shown};
  trial.under_shutter = {exposure.under_shutter, exposure.under_shutter};
  settle_truth(trial, company);
  return trial;
}

TEST(PhotoBench, GivesTheCornersWhereThePictureHasThem) {
  PhotoBench bench = ideal_bench();
  const std::array<Point, 4> square_on = screen_corners(bench, {});
  EXPECT_NEAR(length(square_on[0] - Point{79.5, 74.5}), 0, 1e-3);
  EXPECT_NEAR(length(square_on[2] - Point{239.5, 164.5}), 0, 1e-3);

  bench.lens = {
      .roll_rad = 0.05, .yaw_rad = 0.15, .distortion = -0.05, .vignetting = 0, .blur = 0.006, .dust_specks = 0};
  bench.panel.arc_rad = 0.6;
  const Plane image = gray_screen_on(bench);
  for (const Point corner : screen_corners(bench, {})) EXPECT_NEAR(sample(image, corner) / box_light, 0.25, 0.04);
}

TEST(PhotoBench, RecordsMoreOfTheRoomAtAHigherIso) {
  PhotoBench bench = ideal_bench();
  bench.room.wall_light = 0.5;
  bench.room.stated_at_iso = 100;
  EXPECT_NEAR(gray_screen_on(bench)(10, 10), 0.5 * box_light, 1e-5);
  EXPECT_NEAR(gray_screen_on(bench, {.iso = 250})(10, 10), 1.25 * box_light, 1e-5);
}

TEST(PhotoBench, ColoursTheWallAndNotTheScreen) {
  PhotoBench bench = ideal_bench();
  bench.room.wall_light = 1;
  bench.room.wall_tint = {1.5, 0.5};
  const std::vector<Plane> planes = optical_colours(bench, Plane({1, 1}, 1.0F / 24), {});
  ASSERT_EQ(planes.size(), 3U);
  EXPECT_NEAR(planes[0](10, 10) / planes[2](10, 10), 3, 1e-4);
  EXPECT_EQ(planes[0](160, 120), planes[2](160, 120));
}

TEST(PhotoBench, StepsAtDriverBlocksAndMirrorsInTheDesk) {
  PhotoBench bench = ideal_bench();
  EXPECT_EQ(gray_screen_on(bench)(150, 200), 0);
  bench.panel.driver_gains = {1, 1.02};
  bench.room.desk_gloss = 0.3;
  const Plane image = gray_screen_on(bench);
  EXPECT_NEAR(image(161, 120) / image(158, 120), 1.02, 1e-4);
  EXPECT_NEAR(image(150, 200), 0.3 * box_light, 1e-4);
}

TEST(PhotoBench, SpreadsGlareWithoutMakingLight) {
  PhotoBench bench = ideal_bench();
  bench.lens.veiling_glare = 0.01;
  constexpr double screen_part = 160.0 * 90 / (320 * 240);
  const Plane image = gray_screen_on(bench);
  EXPECT_NEAR(image(10, 10) / box_light, 0.01 * screen_part, 1e-5);
  EXPECT_NEAR(image(160, 120) / box_light, 0.99 + 0.01 * screen_part, 1e-5);
}

TEST(BoxExposure, LosesEachNthFrameInEitherWay) {
  for (int first = 0; first < 5; ++first) {
    const BoxExposure held = second_of(60, {.lost_every = 5, .first_lost = first});
    const BoxExposure slower = second_of(60, {.fixed_refresh_hz = 48, .tick_phase = (first + 0.5) / 5});
    EXPECT_EQ(held.shown[10 + first].count(), 0);
    EXPECT_NEAR(held.shown[9 + first].count(), 2000.0 / 60, 1e-6);
    for (int zone = 0; zone < 60; ++zone)
      EXPECT_NEAR(slower.shown[zone].count(), zone % 5 == first ? 0 : 1000.0 / 48, 1e-6) << zone;
  }
}

TEST(BoxExposure, TearsABoxIntoWholeRefreshes) {
  const auto [least_ms, most_ms] = light_range_ms(second_of(50, {}, {.tearing_hz = 144}), box_grid(50).zone(7));
  EXPECT_NEAR(least_ms, 2000.0 / 144, 1e-3);
  EXPECT_NEAR(most_ms, 3000.0 / 144, 1e-3);
}

TEST(BoxExposure, ShadesAZoneFromTopToBottomUnderSlowPwm) {
  // 8 1/3 periods in a frame: eight pulses or nine, each worth 5 ms.
  const PanelDrive drive{.pwm_hz = 200, .pwm_duty = 0.25, .scan_out = Milliseconds(24)};
  const auto [least_ms, most_ms] = light_range_ms(second_of(24, {}, drive), box_grid(24).zone(8));
  EXPECT_NEAR(least_ms, 40, 1e-3);
  EXPECT_NEAR(most_ms, 45, 1e-3);
  EXPECT_NEAR(pwm_error(drive, Seconds(1.0 / 24)).count(), 45 - 1000.0 / 24, 1e-6);
}

TEST(PhotoTruth, LeavesOutWhatIsNearTheLimit) {
  const auto alternating = [](double ms) {
    return judged_by_truth({.duration_errors = {Milliseconds(ms), Milliseconds(-ms)}}).truth;
  };
  EXPECT_EQ(alternating(0.3), Verdict::pass);
  EXPECT_EQ(alternating(0.5), std::nullopt);
  EXPECT_EQ(alternating(0.8), Verdict::fail);
  EXPECT_EQ(judged_by_truth({.lost_every = 12, .first_lost = 5}).truth, Verdict::fail);
}

TEST(PhotoTruth, DoubtsFixedStepsOnlyInALoneSteadyPair) {
  BoxScene scene;
  scene.bench.panel.driver_gains = {1, 1.02};
  EXPECT_EQ(judged_by_truth({}, scene).doubt, "fixed steps with no flat");
  EXPECT_EQ(judged_by_truth({}, scene, Company::in_a_set).doubt, "");
  EXPECT_EQ(judged_by_truth({.fixed_refresh_hz = 60}, scene).doubt, "");
}

TEST(PhotoTruth, DoubtsABlackEdgeColumnOnlyWhereItLooksLikeTheBezel) {
  BoxScene oled;
  oled.bench.panel.contrast = 1e6;
  EXPECT_EQ(judged_by_truth({.lost_every = 6}, oled).doubt, "a black column that hides an edge");
  EXPECT_EQ(judged_by_truth({.lost_every = 6, .first_lost = 2}, oled).doubt, "");
  EXPECT_EQ(judged_by_truth({.lost_every = 6}).doubt, "");
}

TEST(TimingFaults, DrawEveryWayOfLosingEachNthFrame) {
  Dice dice(1);
  std::set<std::pair<int, int>> ways;
  for (int draw = 0; draw < 20000; ++draw) {
    const DisplayTiming timing = draw_lost_frames(24, box_grid(24), dice).timings[0];
    if (timing.lost_every > 0) ways.emplace(timing.lost_every, timing.first_lost);
  }
  EXPECT_EQ(ways.size(), 77U);  // 2 + 3 + ... + 12.
}

}  // namespace
}  // namespace screenproof
