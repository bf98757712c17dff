#include <gmock/gmock.h>

#include "analysis/photo/box_screen/examination.hpp"
#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "tests/photo/screen_rooms.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr BoxGrid grid_of_24{6, 4};
constexpr BoxGrid grid_of_60{10, 6};
constexpr BoxGrid grid_of_144{12, 12};
constexpr ScreenRect screen_px = PaintedRoom::usual_screen;

testing::AssertionResult lies_at(const ScreenSearch& search, ScreenRect area = screen_px) {
  if (!search.view) return testing::AssertionFailure() << search.problem;
  for (std::size_t i = 0; i < 4; ++i) {
    const double error_px = length(search.view->corners()[i] - PaintedRoom::corners_of(area)[i]);
    if (error_px > 2.5) return testing::AssertionFailure() << "corner " << i << " is " << error_px << " px off";
  }
  return testing::AssertionSuccess();
}

TEST(StraightEdges, AreBothSidesOfAThinDarkLine) {
  const Overview overview = Overview::of(desaturate(PaintedRoom(1).fill({300, 50, 302, 350}, 0.3).photo()));
  const std::vector<StraightEdge> edges = find_straight_edges(overview, EdgeDirection::upright);
  ASSERT_EQ(edges.size(), 2);
  EXPECT_NEAR(edges[0].across(200), 302, 1);
  EXPECT_EQ(edges[0].sign, 1);
  EXPECT_NEAR(edges[1].across(200), 300, 1);
  EXPECT_NEAR(edges[1].slope, -0.03, 0.003);
}

TEST(ScreenCandidates, PutTheWholeOutlineFirstAndItsSidesFitIt) {
  const Plane codes = desaturate(PaintedRoom(0.01).monitor(losing_frames(grid_of_60, 5, 2, false)).photo());
  const std::vector<Candidate> candidates = find_candidates(Overview::of(codes), codes.size());
  ASSERT_GT(candidates.size(), 3);
  const FittedSides sides = fit_sides(codes, candidates[0], 3).value();
  EXPECT_TRUE(lies_at({sides.view}));
  const SideSupport top = side_support(sides.stations[0], 145);
  EXPECT_NEAR(top.lit_edge, 0.8, 0.05);
  EXPECT_EQ(top.bare, 0);
}

TEST(ScreenInterior, PlacesTheStepsThatCrossIt) {
  const Plane codes = desaturate(PaintedRoom(0).monitor(losing_frames(grid_of_60, 10, 3, false)).photo());
  const Interior interior =
      Interior::of(Overview::of(codes), ScreenView::from_corners(PaintedRoom::corners_of(), codes.size()), 1);
  ASSERT_EQ(interior.columns.crossing.size(), 2);
  EXPECT_NEAR(interior.columns.crossing[0].position, 0.3, 0.005);
  EXPECT_TRUE(interior.columns.crossings_fit(10));
  EXPECT_FALSE(interior.columns.crossings_fit(8));
  EXPECT_NEAR(interior.lit_part, 0.9, 0.02);
}

TEST(ScreenShape, UndoesPerspective) {
  constexpr double yaw = 0.4;
  constexpr double pitch = 0.25;
  Corners corners{{{-0.8, -0.5}, {0.8, -0.5}, {0.8, 0.5}, {-0.8, 0.5}}};
  for (Point& corner : corners) {
    const double depth = corner.x * std::sin(yaw);
    const double distance = 2.5 + depth * std::cos(pitch) + corner.y * std::sin(pitch);
    const Point seen{corner.x * std::cos(yaw), corner.y * std::cos(pitch) - depth * std::sin(pitch)};
    corner = Point{299.5, 199.5} + seen * (580 / distance);
  }
  const ScreenShape shape = ScreenShape::of(ScreenView::from_corners(corners, PaintedRoom::size));
  EXPECT_NEAR(shape.aspect, 1.6, 0.02);
  EXPECT_EQ(shape.usual_name(), "16:10");
  EXPECT_FALSE(shape.fits(1.5));
}

TEST(BoxScreen, IsFoundAgainstAnyWallAndBezel) {
  for (const double wall : {0.0, 1.0, 2.5}) {
    EXPECT_TRUE(lies_at(PaintedRoom(wall).monitor(even_light, 0.01, 2).located({grid_of_24}).screen)) << wall;
    EXPECT_TRUE(lies_at(PaintedRoom(wall).monitor(even_light, 0.7, 12).located({grid_of_24}).screen)) << wall;
  }
  EXPECT_TRUE(lies_at(PaintedRoom(0.1).monitor(even_light, 1.5, 12).located({grid_of_24}).screen));
}

TEST(BoxScreen, IsNotPulledByClutterThatTouchesIt) {
  for (unsigned seed = 1; seed <= 4; ++seed)
    EXPECT_TRUE(lies_at(PaintedRoom(0.5).clutter(seed).monitor(even_light, 0.01, 3).located({grid_of_60}).screen))
        << seed;
}

TEST(BoxScreen, LeavesOutAMirrorImageATwinAndAPictureFrame) {
  PaintedRoom room(0.2);
  room.fill({40, 25, 528, 380}, 0.6).paint({88, 337, 520, 580}, [](Point at) { return 0.8 * with_lines(12)(at); });
  room.monitor(with_lines(12), 0.01, 6, {532, 70, 964, 313}).monitor(with_lines(12));
  EXPECT_TRUE(lies_at(room.located({grid_of_144, ScreenPattern::rows_with_gaps}).screen));
}

TEST(BoxScreen, TakesInBlackColumnsAtEveryPhase) {
  for (const int every : {2, 3, 5, 10}) {
    for (const int first : {0, every / 2, every - 1}) {
      const LocatedPhoto located =
          PaintedRoom(0).monitor(losing_frames(grid_of_60, every, first, false, 0.05)).located({grid_of_60});
      EXPECT_TRUE(lies_at(located.screen)) << every << " from " << first;
      EXPECT_FALSE(located.screen.assumes_black_edge);
    }
  }
}

TEST(BoxScreen, InfersABlackEdgeThatCannotBeSeen) {
  for (const ScreenLight& light : {losing_frames(grid_of_60, 5, 4, false), losing_frames(grid_of_60, 10, 0, true)}) {
    const ScreenSearch search = PaintedRoom(0).monitor(light, 0).located({grid_of_60}).screen;
    EXPECT_TRUE(lies_at(search));
    EXPECT_TRUE(search.assumes_black_edge);
  }
}

TEST(BoxScreen, SeesABlackEdgeAgainstALitWall) {
  EXPECT_TRUE(
      lies_at(PaintedRoom(0.5).monitor(losing_frames(grid_of_60, 10, 9, false), 0).located({grid_of_60}).screen));
}

TEST(BoxScreen, NeedsTheShapeWhereOneUnseenColumnIsAllThatIsLost) {
  const PaintedRoom room = PaintedRoom(0).monitor(losing_frames({5, 5}, 5, 4, false), 0);
  const LocatedPhoto unsure = room.located({{5, 5}});
  EXPECT_EQ(shape_check(unsure, {}, "").status, Status::invalid);
  EXPECT_EQ(screen_premise(unsure).basis, Basis::unknown);
  EXPECT_TRUE(lies_at(room.located({.grid = {5, 5}, .aspect = 16.0 / 9}).screen));
}

TEST(BoxScreen, TakesInALostRowBesideTheBoxThatWasHeld) {
  const auto light = [](Point at) {
    if (at.y > 0.8) return 0.0;
    return at.y > 0.6 && at.x > 5.0 / 6 ? 7.0 : 1.0;
  };
  EXPECT_TRUE(lies_at(PaintedRoom(0).monitor(light, 0).located({{6, 5}}).screen));
}

TEST(BoxScreen, RefusesTwoScreensWithNeitherInTheMiddle) {
  PaintedRoom room(0.02);
  room.monitor(even_light, 0, 4, {20, 125, 287, 275}).monitor(even_light, 0, 4, {312, 125, 579, 275});
  EXPECT_THAT(room.located({grid_of_24}).screen.problem, HasSubstr("two screens"));
}

TEST(BoxScreen, RefusesAPatternInAWindow) {
  PaintedRoom room(0.3);
  room.monitor([](Point at) { return ScreenRect{0.15, 0.15, 0.85, 0.85}.contains(at) ? 1 : 0.08; });
  EXPECT_THAT(room.located({grid_of_24}).screen.problem, HasSubstr("in a window"));
}

TEST(BoxScreen, TakesNoGlowBehindItForABlackColumn) {
  constexpr ScreenRect upright{210, 40, 390, 360};
  PaintedRoom room(0.01);
  room.fill({196, 20, 410, 380}, 0.1).monitor(even_light, 0.1, 0, upright);
  EXPECT_TRUE(lies_at(room.located({grid_of_60}).screen, upright));
}

TEST(BoxScreen, RefusesSlats) {
  PaintedRoom room(0.02);
  room.monitor(with_lines(12, [](Point at) { return 0.8 + 0.4 * std::fmod(12 * at.y, 1); }));
  EXPECT_THAT(room.located({grid_of_144, ScreenPattern::rows_with_gaps}).screen.problem, HasSubstr("slats"));
}

TEST(BoxScreen, TakesInARowThatAShortShutterLeftBlack) {
  const auto light = [](Point at) { return at.y < 0.25 || (at.y < 0.5 && at.x < 0.5) ? 0.0 : 1.0; };
  EXPECT_TRUE(lies_at(PaintedRoom(0).monitor(light, 0).located({grid_of_24}).screen));
}

TEST(BoxScreen, IsFoundUnderAnotherRatesGrid) {
  EXPECT_TRUE(lies_at(PaintedRoom(0).monitor(losing_frames(grid_of_24, 3, 1, false)).located({grid_of_60}).screen));
  EXPECT_TRUE(
      lies_at(PaintedRoom(0).monitor(with_lines(12)).located({{15, 11}, ScreenPattern::rows_with_gaps}).screen));
}

TEST(BoxScreen, IsNoStripOfAScreenThatIsCutOff) {
  const PaintedRoom room = PaintedRoom(0).monitor(losing_frames(grid_of_60, 5, 4, false), 0, 6, {100, 40, 680, 366});
  EXPECT_THAT(room.located({grid_of_60}).screen.problem, HasSubstr("cut off"));
}

PaintedRoom chart_room(bool is_gray) {
  PaintedRoom room(0.8);
  room.fill({70, 45, 530, 355}, 0.02);
  for (int patch = 0; patch < 24; ++patch) {
    const ScreenRect zone = inset(grid_of_24.zone(patch), {0.07, 0.07});
    const double red = is_gray ? 1 : 0.3 + patch * 7 % 5 * 0.4;
    room.fill({75 + 450 * zone.left, 50 + 300 * zone.top, 75 + 450 * zone.right, 50 + 300 * zone.bottom},
              0.7 + 0.02 * patch, {red, 1, 1 / red});
  }
  return room;
}

TEST(BoxScreen, IsNoChartPrintWindowOrWall) {
  EXPECT_THAT(chart_room(false).located({grid_of_24}).screen.problem, HasSubstr("colours"));
  EXPECT_FALSE(chart_room(true).located({grid_of_24}).screen.view);
  const auto print = [](Point at) {
    const bool is_ink = static_cast<int>(at.x * 977 + at.y * 13) % 23 < 7 && static_cast<int>(at.y * 61) % 3 == 0;
    return is_ink && at.x > 0.1 && at.x < 0.9 && at.y > 0.1 && at.y < 0.9 ? 0.1 : 1;
  };
  EXPECT_THAT(PaintedRoom(0.05).paint(screen_px, print).located({grid_of_24}).screen.problem, HasSubstr("detail"));
  EXPECT_FALSE(PaintedRoom(0.05).fill(screen_px, 1).fill({298, 0, 310, 400}, 0.05).located({grid_of_24}).screen.view);
  EXPECT_THAT(PaintedRoom(0).fill(screen_px, 1, {0.2, 1, 0.2}).located({grid_of_24}).screen.problem,
              HasSubstr("coloured"));
  EXPECT_FALSE(PaintedRoom(1).located({grid_of_24}).screen.view);
  EXPECT_FALSE(PaintedRoom(0).located({grid_of_24}).screen.view);
  for (unsigned seed = 1; seed <= 4; ++seed)
    EXPECT_FALSE(PaintedRoom(0.5).clutter(seed).located({grid_of_24}).screen.view) << seed;
}

TEST(ShapeCheck, WarnsOfAnUnusualShapeAndRefusesAContradictedOne) {
  const LocatedPhoto located = PaintedRoom(0.5).monitor(even_light, 0.01, 6, {60, 80, 540, 320}).located({grid_of_24});
  EXPECT_EQ(shape_check(located, {}, "").status, Status::warn);
  EXPECT_EQ(shape_check(located, 2.0, "").status, Status::pass);
  EXPECT_EQ(shape_check(located, 16.0 / 9, "").status, Status::invalid);
  EXPECT_EQ(screen_premise(located).basis, Basis::measured);
  EXPECT_NEAR(recorded_facts(record_of(located))["corners"].array()[2].array()[0].number(),
              PaintedRoom::corners_of({60, 80, 540, 320})[2].x, 1);
}

TEST(StatedScreen, IsRefinedToTheEdges) {
  const LocatedPhoto located =
      PaintedRoom(0)
          .monitor(even_light)
          .located({.grid = grid_of_24, .corners = PaintedRoom::corners_of({93, 66, 514, 318})});
  EXPECT_TRUE(lies_at(located.screen));
  EXPECT_EQ(screen_premise(located).basis, Basis::stated);
}

TEST(StatedScreen, MayTakeInABlackColumnOrLackEdges) {
  const ScreenHints hints{.grid = grid_of_60, .corners = PaintedRoom::corners_of()};
  EXPECT_TRUE(lies_at(PaintedRoom(0).monitor(losing_frames(grid_of_60, 10, 0, false), 0).located(hints).screen));
  EXPECT_TRUE(lies_at(PaintedRoom(1).located(hints).screen));
}

TEST(StatedScreen, IsRefusedWhereThePhotoContradictsIt) {
  const auto problem = [](const PaintedRoom& room, ScreenRect area) {
    return room.located({.grid = grid_of_60, .corners = PaintedRoom::corners_of(area)}).screen.problem;
  };
  const PaintedRoom strips = PaintedRoom(0).monitor(losing_frames(grid_of_60, 5, 4, false));
  EXPECT_THAT(problem(strips, {88, 70, 261, 313}), HasSubstr("only part"));
  EXPECT_THAT(problem(PaintedRoom(0).monitor(even_light), {44, 35, 260, 156}), HasSubstr("corners"));
  EXPECT_THAT(problem(PaintedRoom(0).monitor(even_light), {45, 45, 563, 338}), HasSubstr("corners"));
  EXPECT_THAT(problem(chart_room(false), {75, 50, 525, 350}), HasSubstr("colours"));
}

TEST(KnownScreen, HoldsAfterABumpAndWithABlackEdge) {
  const ScreenView known = PaintedRoom(0).monitor(even_light).located({grid_of_60}).screen.view.value();
  const ScreenRect bumped{91, 68, 523, 311};
  for (const ScreenLight& light : {losing_frames(grid_of_60, 10, 9, false), with_lines(6)})
    EXPECT_TRUE(
        lies_at(confirm_screen(PaintedRoom(0).monitor(light, 0, 6, bumped).located({grid_of_60}), known), bumped));
}

TEST(KnownScreen, DoesNotHoldFromAnotherPlaceOrWithNoScreen) {
  const ScreenView known = ScreenView::from_corners(PaintedRoom::corners_of(), PaintedRoom::size);
  for (const PaintedRoom& room : {PaintedRoom(0), PaintedRoom(1), PaintedRoom(0.5).clutter(1),
                                  PaintedRoom(0).monitor(even_light, 0, 6, {108, 70, 540, 313}),
                                  PaintedRoom(0).monitor(even_light, 0, 6, {131, 94, 477, 289})})
    EXPECT_FALSE(confirm_screen(room.located({grid_of_60}), known).view);
}

}  // namespace
}  // namespace screenproof
