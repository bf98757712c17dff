#include "analysis/screen/screen.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "analysis/photo/box_screen/black_lines.hpp"
#include "analysis/photo/desaturate.hpp"
#include "capture/simulated/box_photos.hpp"

namespace screenproof {
namespace {

Plane plain_screen() { return Plane({120, 72}, 1.0F / 24); }

PhotoBench square_on_bench() {
  PhotoBench bench;
  bench.lens = {.roll_rad = 0, .yaw_rad = 0, .pitch_rad = 0, .distortion = 0, .blur = 0.002, .dust_specks = 0};
  return bench;
}

void expect_square_on_corners(const Plane& screen_light_s, ScreenPattern pattern = ScreenPattern::mostly_lit) {
  const ScreenSearch search = find_screen(optical_image(square_on_bench(), screen_light_s, {}), pattern);
  ASSERT_TRUE(search.view) << search.problem;
  const Point centre{449.5, 299.5};
  const Point half{0.75 * 450, 0.75 * 450 * 9 / 16};
  EXPECT_LT(length(search.view->corners()[0] - (centre - half)), 0.5);
  EXPECT_LT(length(search.view->corners()[2] - (centre + half)), 0.5);
}

TEST(FindScreen, PlacesTheCornersToAFractionOfAPixel) { expect_square_on_corners(plain_screen()); }

TEST(FindScreen, IsNotPulledInByDarkZonesAlongTheEdge) {
  Plane screen = plain_screen();
  for (int y = 0; y < 18; ++y) std::fill_n(screen.row(y), 80, 0.0F);
  expect_square_on_corners(screen);
}

TEST(FindScreen, FindsAWhollyDarkEdgeColumnByItsLeakage) {
  Plane screen({120, 72}, 1.0F / 144);
  for (int y = 0; y < 72; ++y) {
    std::fill_n(screen.row(y) + 50, 10, 0.0F);
    std::fill_n(screen.row(y) + 110, 10, 0.0F);
  }
  const ScreenSearch search =
      find_screen(optical_image(square_on_bench(), screen, {.iso = 576}), ScreenPattern::rows_with_gaps);
  ASSERT_TRUE(search.view) << search.problem;
  EXPECT_NEAR(search.view->extent_px().x, 675, 1.5);
}

TEST(FindScreen, MeasuresTheBlur) {
  for (const double blur_px : {1.5, 4.0, 12.0}) {
    PhotoBench bench = square_on_bench();
    bench.lens.blur = blur_px / 900;
    EXPECT_NEAR(find_screen(optical_image(bench, plain_screen(), {})).blur_px, blur_px, 0.12 * blur_px);
  }
}

// The bench traces rays, and knows nothing of ScreenView. A stripe that it draws must rectify to where it was drawn.
TEST(FindScreen, RectifiesAnyShapeRoomAndLens) {
  Plane screen = plain_screen();
  for (int y = 0; y < 72; ++y) {
    for (int x = 0; x < 120; ++x) screen(x, y) *= (x < 30) == (y < 54) ? 1.0F : 0.75F;
  }
  for (unsigned seed = 1; seed <= 25; ++seed) {
    PhotoBench bench = random_scene(seed).bench;
    bench.sensor.size = {750, 500};
    bench.lens.dust_specks = 0;
    const Plane image = optical_image(bench, screen, {});
    const ScreenSearch search = find_screen(image);
    ASSERT_TRUE(search.view) << "seed " << seed << ": " << search.problem;
    const Plane straight = rectify(image, *search.view, {80, 80});
    EXPECT_LT(straight(21, 30) / straight(18, 30), 0.83) << "seed " << seed;
    EXPECT_GT(straight(50, 61) / straight(50, 58), 1.2) << "seed " << seed;
  }
}

TEST(FindScreen, RefusesAScreenThatIsCutOffEvenBesideAWholeOne) {
  PhotoBench bench = square_on_bench();
  bench.lens.offset = {-0.2, 0};
  bench.room.has_second_screen = true;
  EXPECT_THAT(find_screen(optical_image(bench, plain_screen(), {})).problem, testing::HasSubstr("cut off"));
}

TEST(FindScreen, FindsNoneInNoiseDarknessOrADot) {
  Plane noise({300, 200});
  std::mt19937 random(1);
  for (float& light : noise.pixels()) light = static_cast<float>(random() % 100) / 100;
  for (const Plane& image : {noise, Plane({300, 200}), Plane({300, 200}, 1), Plane({2, 2}, 1)})
    EXPECT_FALSE(find_screen(image).view);
}

TEST(BlackLines, CountTheRowsOfEveryUsualRate) {
  for (const double rate_hz : {48.0, 74.0, 144.0, 165.0, 360.0}) {
    const BoxGrid grid = box_grid(rate_hz);
    const Plane screen = expose_boxes(shown_boxes(fixed_rate_boxes(rate_hz), grid, {}, 1), grid, {.black_lines = true},
                                      Seconds(0), Seconds(1))
                             .screen_light_s;
    PhotoBench bench;
    bench.panel.contrast = rate_hz == 48 ? 1e6 : 1000;
    bench.panel.arc_rad = rate_hz > 150 ? 0.7 : 0;
    Photo photo;
    photo.channels.fill(optical_image(bench, screen, {.iso = 4 * rate_hz}));
    const std::optional<LinedRows> lined =
        find_lined_rows(desaturate(photo), find_screen(photo.channels[1]).view.value());
    ASSERT_TRUE(lined) << rate_hz;
    EXPECT_EQ(lined->rows, grid.rows);
  }
}

TEST(Desaturate, IsHalfwayBetweenTheHighestAndLowestCode) {
  Photo photo;
  photo.channels = {Plane({1, 1}, static_cast<float>(light_of_code(200))),
                    Plane({1, 1}, static_cast<float>(light_of_code(190))),
                    Plane({1, 1}, static_cast<float>(light_of_code(100)))};
  EXPECT_NEAR(desaturate(photo)(0, 0), 150, 0.005);
}

}  // namespace
}  // namespace screenproof
