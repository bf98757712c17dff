#include <gtest/gtest.h>

#include "analysis/photo/framedrop/drop_checks.hpp"
#include "analysis/photo/framedrop/stretch_patterns.hpp"

namespace screenproof {
namespace {

// The slices of a steady display at 144 Hz, to paint faults on.
class FramedropStretches : public testing::Test {
 protected:
  FramedropStretches() {
    for (int i = 0; i < 12 * 36; ++i) slices.visible.push_back({i / 36, i % 36, 1, 150, false, false, 1, 1, 0.08});
  }
  void paint(int first, int count, double Slice::*part, double value) {
    for (int i = first; i < first + count; ++i) slices.visible[i].*part = value;
  }
  void light_box(int zone, double level) { paint(3 * zone, 3, &Slice::level, level); }
  DropMeasurement measured() const {
    const RunLimits limits = run_limits(slices, 1);
    return {12, slices, limits, find_runs(slices, limits)};
  }
  Status status() const { return dropped_frames_check(measured(), pattern, {}).status; }

  DropPattern pattern = DropPattern::of(144, {});
  Slices slices{12, 36};
};

TEST_F(FramedropStretches, ADropFailsWithTheCameraUpsideDown) {
  light_box(50, 0);
  light_box(51, 2);
  EXPECT_EQ(status(), Status::fail);
}

TEST_F(FramedropStretches, AShutterLeavesOnlyOneStretch) {
  light_box(50, 2);
  EXPECT_EQ(status(), Status::pass);
  for (const double level : {0.0, 2.0}) {
    light_box(90, level);
    EXPECT_EQ(status(), Status::invalid) << level;
  }
}

TEST_F(FramedropStretches, ATornFrameFailsAndADimOneIsCounted) {
  light_box(49, 1.55);
  light_box(50, 0.45);
  EXPECT_EQ(status(), Status::pass);
  EXPECT_EQ(short_frames(measured(), pattern), 1);
  paint(147, 3, &Slice::bottom_level, 2);
  paint(150, 3, &Slice::bottom_level, 0);
  EXPECT_EQ(status(), Status::fail);
}

TEST_F(FramedropStretches, ADropUnderGlareOrTextIsNoPass) {
  light_box(49, 2);
  light_box(50, 0.14);
  paint(150, 3, &Slice::veil, 0.75);
  EXPECT_EQ(status(), Status::invalid);
  slices.hidden.assign(slices.visible.begin() + 150, slices.visible.begin() + 153);
  slices.visible.erase(slices.visible.begin() + 150, slices.visible.begin() + 153);
  EXPECT_EQ(status(), Status::invalid);
}

TEST_F(FramedropStretches, ALongGapMayBeABlank) {
  paint(150, 9, &Slice::level, 0);
  EXPECT_EQ(status(), Status::pass);
  paint(150, 18, &Slice::level, 0);
  EXPECT_EQ(status(), Status::invalid);
}

TEST_F(FramedropStretches, AnObjectDoesNotKeepToTheBoxes) {
  for (const int zone : {50, 62}) light_box(zone, 0);
  EXPECT_FALSE(is_obstructed(measured(), pattern));
  for (const int zone : {50, 62}) paint(3 * zone, 4, &Slice::level, 0);
  EXPECT_TRUE(is_obstructed(measured(), pattern));
}

}  // namespace
}  // namespace screenproof
