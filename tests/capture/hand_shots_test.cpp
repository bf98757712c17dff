#include "capture/camera/hand_shots.hpp"

#include <gmock/gmock.h>

#include <random>

#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "capture/camera/folder_camera.hpp"
#include "capture/camera/readiness.hpp"
#include "capture/display/external_display.hpp"
#include "capture/guided/alignment.hpp"
#include "capture/guided/photo_folder.hpp"
#include "capture/guided/photo_run.hpp"
#include "capture/simulated/display_photo.hpp"
#include "tests/capture/photographer.hpp"
#include "tests/capture/small_photo.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Times in these tests count from the moment at which the screen is ready.
class WatchedFolder : public testing::Test {
 protected:
  static constexpr Seconds timeout{100};

  void start() {
    camera.emplace(hand.folder.path(), clock);
    shots.emplace(*camera, person, clock, Seconds(1));
    shots->catch_up();
  }
  Delivery await_test_shot() {
    return shots->await_test_shot(timeout, [] {});
  }
  void start_with_test_shot(bool raw = true) {
    start();
    deliver(2, "test.dng", photo_at(0.7, raw));
    ASSERT_EQ(await_test_shot().problem, "");
    clock.sleep_for(Seconds(30));
  }
  std::string photo_at(double start_s, bool raw = true) const {
    return small_photo(clock.now() + Seconds(start_s), raw);
  }
  void deliver(double delay_s, const std::string& name, const std::string& bytes) {
    hand.deliver(Seconds(delay_s), name, bytes);
  }
  // Digests, so that a failure does not print whole photos.
  std::vector<std::string> await(std::size_t count) {
    delivery = shots->await_photos(count, timeout);
    std::vector<std::string> digests;
    for (const Shot& shot : delivery.shots) digests.push_back(hash_input(shot.photo).sha256);
    return digests;
  }

  InjectedClock clock;
  ScriptedOperator person;
  Photographer hand{person, clock};
  std::optional<FolderCamera> camera;
  std::optional<HandShots> shots;
  Delivery delivery;
};

TEST_F(WatchedFolder, PhotosComeInTheOrderTakenWithTimesThatHoldTheExposure) {
  start_with_test_shot();
  const Seconds ready = clock.now();
  const std::string first = photo_at(4);
  const std::string second = photo_at(6);
  deliver(8, "DCIM/100/A.DNG", second);
  deliver(20, "DCIM/100/B.DNG", first);
  ASSERT_THAT(await(2), ElementsAre(sha256_of(first), sha256_of(second)));
  EXPECT_GE(delivery.shots[0].released, ready);
  EXPECT_LE(delivery.shots[0].released, ready + Seconds(4));
  EXPECT_GE(delivery.shots[0].finished, ready + Seconds(5));
  EXPECT_LT(delivery.shots[0].finished, ready + Seconds(9));  // Not the late arrival.
  EXPECT_TRUE(read_file(hand.folder / "DCIM/100/B.DNG", 1 << 20) == first);
}

TEST_F(WatchedFolder, ACopyOrTheOtherHalfOfRawPlusJpegIsNoSecondPhoto) {
  start_with_test_shot();
  const std::string raw = photo_at(4);
  deliver(6, "1.jpg", photo_at(5, false));  // Stamped as it was written.
  deliver(12, "1.dng", raw);
  deliver(13, "1 (copy).dng", raw);
  deliver(14, "other.jpg", photo_at(4, false));
  EXPECT_THAT(await(2), ElementsAre(sha256_of(raw)));
  deliver(1, "again.dng", raw);
  EXPECT_THAT(await(1), IsEmpty());
}

// Whatever the phase of the camera's seconds, the operator's reaction and the delay of the files.
TEST_F(WatchedFolder, APhotoFromBeforeTheScreenWasReadyIsNeverTaken) {
  std::mt19937 random(14);
  const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
  start();
  for (int trial = 0; trial < 12; ++trial) {
    const std::string number = std::to_string(trial);
    const double reaction_s = between(0, 1.5);
    deliver(reaction_s + between(1, 9), number + "-test.dng", photo_at(reaction_s));
    ASSERT_EQ(await_test_shot().problem, "");
    clock.sleep_for(Seconds(between(5, 6)));
    const std::string wanted = photo_at(shots->pause().count());
    deliver(between(1, 4), number + "-early.dng", photo_at(-between(0.001, 1.5)));
    deliver(between(6, 12), number + "-wanted.dng", wanted);
    ASSERT_THAT(await(1), ElementsAre(sha256_of(wanted))) << trial << delivery.problem;
  }
  EXPECT_THAT(person.heard, HasSubstr("early.dng may have been taken before the screen was ready"));
}

TEST_F(WatchedFolder, AHalfWrittenFileIsWaitedFor) {
  start_with_test_shot();
  const std::string whole = photo_at(4);
  const std::string half = whole.substr(0, whole.size() / 2);
  deliver(5.5, "1.dng", whole.substr(0, 20));
  deliver(7, "1.dng", half);
  deliver(10, "1.dng", half + std::string(whole.size() - half.size(), '\0'));
  deliver(20, "1.dng", whole);
  EXPECT_THAT(await(1), ElementsAre(sha256_of(whole)));
}

TEST_F(WatchedFolder, AFileThatStaysCutShortIsNamedAndNotTakenLater) {
  start_with_test_shot(false);
  const std::string whole = photo_at(4, false);
  deliver(6, "1.jpg", whole.substr(0, whole.size() - 200));
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, testing::StartsWith("1.jpg "));
  deliver(1, "1.jpg", whole);
  EXPECT_THAT(await(1), IsEmpty());
}

TEST_F(WatchedFolder, ANameMayServeEveryPhoto) {
  start_with_test_shot();
  const std::string first = photo_at(4);
  const std::string second = photo_at(6);
  deliver(5.5, "test.dng", first + "x");  // So that the test does not depend on how finely files are dated.
  deliver(7.5, "test.dng", second);
  EXPECT_THAT(await(2), ElementsAre(sha256_of(first + "x"), sha256_of(second)));
}

TEST_F(WatchedFolder, AJpegWithoutItsRawOrAFileWithoutATimeIsRefused) {
  start_with_test_shot();
  deliver(6, "1.jpg", photo_at(4, false));
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, HasSubstr("without its RAW file"));
  deliver(6, "2.dng", "II*");
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, HasSubstr("does not say when it was taken"));
}

TEST_F(WatchedFolder, WhatWasThereOrIsOlderIsNoTestShot) {
  hand.folder.write("old.dng", photo_at(-60));
  start();
  deliver(1, "copy.dng", photo_at(-60 - clock.now().count()));
  deliver(2, "older.dng", photo_at(-90));
  const Delivery test = await_test_shot();
  EXPECT_THAT(test.shots, IsEmpty());
  EXPECT_THAT(test.problem, HasSubstr("older.dng is older than old.dng"));
}

TEST_F(WatchedFolder, AnOldPhotoThatPassedForTheTestShotIsFoundOut) {
  start();
  deliver(1, "old.dng", photo_at(-600));
  await_test_shot();
  deliver(1, "new.dng", photo_at(-0.5));
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, HasSubstr("the test shot was an old photo"));
  EXPECT_TRUE(shots->needs_test_shot());
}

TEST_F(WatchedFolder, ACardFullOfOldPhotosGivesItsNewestAsTheTestShot) {
  start();
  const std::string newest = photo_at(1);
  for (const int age_s : {900, 600, 300}) deliver(20, "CARD/DCIM/" + std::to_string(age_s) + ".DNG", photo_at(-age_s));
  deliver(20, "CARD/DCIM/1.DNG", newest);
  EXPECT_EQ(hash_input(await_test_shot().shots.at(0).photo).sha256, sha256_of(newest));
}

TEST_F(WatchedFolder, ABurstGivesItsFirstPhotosAndTheRestAreNamed) {
  start_with_test_shot();
  for (const int start_s : {6, 5, 4}) deliver(9, std::to_string(start_s) + ".dng", photo_at(start_s));
  EXPECT_EQ(await(2).size(), 2U);
  EXPECT_THAT(person.heard, HasSubstr("The test shot is test.dng."));
  EXPECT_THAT(person.heard, HasSubstr("Using 4.dng.\n  Using 5.dng.\n  Not judged: 6.dng"));
}

TEST_F(WatchedFolder, AClockThatWasPutBackIsNamedAndSoIsAFolderThatGetsNothing) {
  start_with_test_shot();
  deliver(6, "1.dng", photo_at(4 - 3600));
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, HasSubstr("clock has been put back"));
  EXPECT_THAT(await(1), IsEmpty());
  EXPECT_THAT(delivery.problem, testing::EndsWith("saves its files in that folder"));
}

class HandFiredSession : public WatchedFolder {
 protected:
  HandFiredSession() {
    camera.emplace(hand.folder.path(), clock);
    hand.on_exposed = [this](const SimulatedExposure& exposure) {
      deliver(0.5, std::to_string(exposure.number) + ".dng",
              small_photo(exposure.start, true, {.exposure = shutter, .iso = exposure.iso}));
    };
    session.set_camera(192);
  }

  Seconds shutter{1};
  ScratchFolder out;
  SimulatedDisplay display{clock};
  PhotoSession session{
      {clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return *camera; }}};
};

TEST_F(HandFiredSession, SaysTheSettingsAndAsksForAPairAtOnce) {
  session.take(out / "a", 2);
  EXPECT_EQ(read_camera_settings(session.take(out / "b", 1).photo).iso, 200);
  EXPECT_THAT(person.heard, HasSubstr("mode M, 1 s, f/5.6, ISO 200"));
  EXPECT_EQ(hand.shots, 3U);
}

TEST_F(HandFiredSession, ASparePhotoDoesNotOutliveItsPattern) {
  session.take(out / "a", 2);
  session.show([](PixelSize) { return Pattern{.frame_count = 0}; }, "");
  const Seconds changed = clock.now();
  EXPECT_GT(read_camera_settings(session.take(out / "b", 1).photo).taken_at, BenchShot().taken_at + changed);
}

TEST_F(HandFiredSession, ASlowTestShotLengthensThePause) {
  hand.reaction_to_test_shot = Seconds(9);
  session.take(out / "a");
  EXPECT_THAT(person.heard, HasSubstr("may have been taken before"));
  EXPECT_EQ(hand.shots, 3U);
}

TEST_F(HandFiredSession, AWrongShutterIsMendedAtTheTestShot) {
  shutter = Seconds(0.5);
  person.on_confirm = [&] {
    if (contains(person.heard, "exposed for 0.5 s")) shutter = Seconds(1);
  };
  EXPECT_EQ(read_camera_settings(session.take(out / "a").photo).exposure, Seconds(1));
  EXPECT_THAT(person.heard, testing::Not(HasSubstr("if you change nothing")));
  EXPECT_EQ(hand.shots, 3U);
}

TEST_F(HandFiredSession, ACameraWithoutRawIsToldThatItMayGoOn) {
  person.on_confirm = [] {};
  hand.on_exposed = [this](const SimulatedExposure& exposure) {
    deliver(0.5, std::to_string(exposure.number) + ".jpg", small_photo(exposure.start, false));
  };
  EXPECT_EQ(session.take(out / "a").photo.extension(), ".jpg");
  EXPECT_THAT(person.heard, HasSubstr("if you change nothing the run goes on"));
}

TEST_F(HandFiredSession, AnUnattendedRunEndsIfNothingComes) {
  hand.on_exposed = [](const SimulatedExposure&) {};
  EXPECT_THAT(failure_of([&] { session.take(out / "a"); }), HasSubstr("0 new photos came"));
}

TEST_F(HandFiredSession, PhotosThatWereFiledByAnOldTestShotAreWithdrawn) {
  // Yesterday's files happen to come as they are asked for, until the second test.
  hand.on_exposed = [this](const SimulatedExposure& exposure) {
    Seconds start = exposure.start;
    if (exposure.number <= 2) start -= Seconds(86400);
    deliver(0.5, std::to_string(exposure.number) + ".dng", small_photo(start, true, {.iso = exposure.iso}));
  };
  std::vector<PhotoTest> tests;
  for (const char* name : {"24", "25"}) {
    PhotoTest& test = tests.emplace_back();
    test.folder = name;
    test.names = {"a"};
    test.iso = 100;
    test.pattern = [](PixelSize) { return Pattern{.frame_count = 0}; };
    test.judge = [](const std::vector<Path>&, const PhotoAids&) { return PhotoFindings(); };
  }
  const PhotoRig rig{clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return *camera; }};
  EXPECT_THAT(failure_of([&] { run_photo_tests(rig, tests, out.path()); }), HasSubstr("are now in rejected/"));
  EXPECT_FALSE(PhotoFolder(out / "24").find("a"));
  EXPECT_THAT(read_file(out / "24/rejected/a-1.txt", 1000), HasSubstr("3.dng came sooner"));
}

TEST_F(HandFiredSession, AChangeOfPatternThatNobodyConfirmsIsWarnedOf) {
  ExternalDisplay other(person);
  PhotoSession unattended{
      {clock, person, [&]() -> PatternDisplay& { return other; }, [&]() -> Camera& { return *camera; }}};
  const auto pattern = [](PixelSize) { return Pattern{.frame_count = 0}; };
  unattended.show(pattern, "");
  EXPECT_THAT(unattended.warnings(), IsEmpty());
  unattended.show(pattern, "");
  EXPECT_THAT(unattended.warnings(), ElementsAre(testing::Field(&Check::id, "pattern-change")));
}

TEST_F(HandFiredSession, ServesAlignment) {
  const VideoRate rate = *video_rate_near(25);
  BoxScene scene;
  scene.bench.sensor.size = {660, 440};
  hand.on_exposed = [&](const SimulatedExposure& exposure) {
    deliver(0.5, std::to_string(exposure.number) + ".dng", photograph_display(display, scene, exposure));
  };
  const PhotoRig rig{clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return *camera; }};
  const auto pattern = [&](PixelSize size) { return jitter_pattern(size, rate, std::nullopt); };
  EXPECT_EQ(run_alignment(rig, pattern, rate, out.path(), 1).verdict(), Verdict::pass);
}

TEST_F(HandFiredSession, ReadinessBlamesTheFormatForAFileThatCannotBeDecoded) {
  hand.on_exposed = [&](const SimulatedExposure& exposure) {
    const std::string whole = small_photo(exposure.start, false);
    deliver(0.5, "1.jpg", whole.substr(0, whole.size() - 200));
  };
  const CameraReadiness readiness = check_camera_readiness(*camera, person, clock);
  EXPECT_FALSE(readiness.format_ready);
  EXPECT_THAT(readiness.format_changes, ElementsAre(HasSubstr("1.jpg")));
  EXPECT_LT(clock.now(), Seconds(40));
}

TEST_F(HandFiredSession, ReadinessNamesWhatToChange) {
  shutter = Seconds(2);
  const CameraReadiness readiness = check_camera_readiness(*camera, person, clock);
  EXPECT_FALSE(readiness.camera_ready);
  EXPECT_THAT(readiness.camera_changes, ElementsAre(HasSubstr("exposed for 2 s")));
  EXPECT_TRUE(readiness.format_ready);
  EXPECT_EQ(readiness.format, PhotoFormat::raw);
}

}  // namespace
}  // namespace screenproof
