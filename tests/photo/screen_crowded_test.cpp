// Whole screens in rooms that look like more of the pattern, or that hide their edges.

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/photo/box_screen/black_lines.hpp"
#include "analysis/photo/checks/photo_checks.hpp"
#include "tests/photo/screen_rooms.hpp"

namespace screenproof {
namespace {

constexpr ScreenRect upright_screen{210, 40, 390, 360};
constexpr BoxGrid six_by_four{6, 4};
constexpr BoxGrid ten_by_six{10, 6};

testing::AssertionResult is_found_at(const PaintedRoom& room, BoxGrid grid, ScreenRect area, double within_px = 2.5) {
  const ScreenSearch search = room.located({grid}).screen;
  if (!search.view) return testing::AssertionFailure() << search.problem;
  for (std::size_t i = 0; i < 4; ++i) {
    const double error_px = length(search.view->corners()[i] - PaintedRoom::corners_of(area)[i]);
    if (error_px > within_px) return testing::AssertionFailure() << "corner " << i << " is " << error_px << " px off";
  }
  return testing::AssertionSuccess();
}

TEST(CrowdedScreen, IsFoundWhereABookCarriesOneSideOn) {
  PaintedRoom room(0.05);
  room.fill({210, 0, 240, 40}, 1).monitor(even_light, 0.5, 1, upright_screen);
  EXPECT_TRUE(is_found_at(room, ten_by_six, upright_screen));
}

TEST(CrowdedScreen, IsFoundWhereClutterLinesUpWithBothItsEnds) {
  PaintedRoom room(0.02);
  room.fill({110, 40, 160, 90}, 1).fill({110, 310, 160, 360}, 1).monitor(even_light, 0.01, 4, upright_screen);
  EXPECT_TRUE(is_found_at(room, ten_by_six, upright_screen));
}

TEST(CrowdedScreen, IsNoStripOfAUsualShapeBesideABlackColumn) {
  // Nine by sixteen, of a screen that runs out of the frame.
  const auto strips = [](Point at) { return static_cast<double>(at.x < 0.3 || at.x > 0.4); };
  EXPECT_FALSE(PaintedRoom(0).monitor(strips, 0, 4, {210, 40, 810, 360}).located({ten_by_six}).screen.view);
}

TEST(CrowdedScreen, IsFoundWhereItsSidesStepBothWays) {
  PaintedRoom room(0.3);
  room.fill({0, 160, 600, 240}, 1.8).monitor(even_light, 0, 0, upright_screen);
  EXPECT_TRUE(is_found_at(room, ten_by_six, upright_screen));
}

TEST(CrowdedScreen, IsTheOneInTheMiddleAndNotALargerTwin) {
  constexpr ScreenRect tested{135, 50, 304, 350};
  PaintedRoom room(0.02);
  room.monitor(even_light, 0, 3, {312, 30, 503, 370}).monitor(even_light, 0, 3, tested);
  EXPECT_TRUE(is_found_at(room, ten_by_six, tested));
}

TEST(CrowdedScreen, TakesInABlackColumnBehindAThinBezel) {
  PaintedRoom room(2);
  room.monitor(losing_frames(six_by_four, 6, 5, false), 0, 4, {237, 88, 363, 312});
  EXPECT_TRUE(is_found_at(room, six_by_four, {237, 88, 363, 312}));
}

TEST(CrowdedScreen, IsFoundInTheGlowOfALightBehindIt) {
  const auto glow = [](Point at) {
    const double outside_px = std::max(std::abs(600 * at.x - 300) - 90, std::abs(400 * at.y - 200) - 160);
    return 0.03 + 1.5 * std::exp(-std::max(0.0, outside_px) / 9);
  };
  PaintedRoom room(0.03);
  room.paint({0, 0, 600, 400}, glow).monitor(even_light, 0.3, 1, upright_screen);
  EXPECT_TRUE(is_found_at(room, six_by_four, upright_screen));
}

TEST(CrowdedScreen, IsFoundToWithinALightBezelThatIsAsThinAsTheBlur) {
  constexpr double bezels_corner_px = 4.5;
  constexpr ScreenRect wide{108, 146, 492, 254};
  EXPECT_TRUE(is_found_at(PaintedRoom(0.02).monitor(even_light, 0.68, 2, wide), six_by_four, wide, bezels_corner_px));
}

TEST(CrowdedScreen, IsInDoubtWithABlackStripAtOneSideOnly) {
  constexpr ScreenRect sixteen_by_ten{100, 75, 500, 325};
  const auto shape_status = [&](PaintedRoom room) {
    return shape_check(room.monitor(even_light, 0.002, 6, sixteen_by_ten).located({.grid = {10, 6}}), {}, "").status;
  };
  EXPECT_EQ(shape_status(PaintedRoom(0.5)), Status::pass);
  EXPECT_EQ(shape_status(PaintedRoom(0.002)), Status::pass);
  EXPECT_EQ(shape_status(PaintedRoom(0.5).fill({500, 69, 590, 337}, 0.002)), Status::invalid);
}

TEST(CrowdedScreen, IsNotCutShortAtADropNearTheEndOfASingleRow) {
  constexpr BoxGrid grid{73, 1};
  const LocatedPhoto photo = PaintedRoom(0.02)
                                 .monitor(with_lines(1, losing_frames(grid, grid.count(), 1, true)))
                                 .located({.grid = grid, .pattern = ScreenPattern::rows_with_gaps});
  if (!photo.screen.view) {
    EXPECT_THAT(photo.screen.problem, testing::HasSubstr("goes on"));
    return;
  }
  EXPECT_LT(length(photo.screen.view->corners()[0] - PaintedRoom::corners_of()[0]), 3);
}

TEST(CrowdedScreen, DoesNotTakeInAWideBezelThatIsNearlyAsBright) {
  const LocatedPhoto photo = PaintedRoom(0.02).monitor(even_light, 0.94, 20).located({six_by_four});
  EXPECT_FALSE(photo.screen.view);
  EXPECT_THAT(photo.screen.problem, testing::HasSubstr("darken the room"));
}

TEST(CrowdedScreen, HasItsLinesFoundThoughTheyRing) {
  const auto ringing = [](Point at) {
    const double from_line = std::abs(std::remainder(at.y * 4, 1));
    if (from_line > black_line_reach) return 1.0;
    return 0.03 + 0.05 * static_cast<double>(from_line < black_line_reach / 3);
  };
  const Plane codes = desaturate(PaintedRoom(0).monitor(ringing).photo());
  const auto lined = find_lined_rows(codes, ScreenView::from_corners(PaintedRoom::corners_of(), codes.size()));
  EXPECT_EQ(lined.value_or(LinedRows{}).rows, 4);
}

TEST(CrowdedScreen, IsNotCalledCutOffWhileItIsWhole) {
  // Refused, since a strip as high as the screen stands a column away.
  PaintedRoom room(1);
  room.fill({0, 30, 600, 370}, 0.02).fill({100, 40, 160, 360}, 1).monitor(even_light, 0.02, 0, upright_screen);
  EXPECT_THAT(room.located({ten_by_six}).screen.problem, testing::Not(testing::HasSubstr("cut off")));
}

}  // namespace
}  // namespace screenproof
