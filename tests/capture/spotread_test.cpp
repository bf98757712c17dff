#include <gmock/gmock.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "analysis/photometry/backlight/backlight.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "capture/meter/spotread_dialogue.hpp"
#include "capture/photometric/sequences.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "tests/capture/spotread_bench.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::Not;

class Spotread : public testing::Test {
 protected:
  double read() { return bench.measure({}).reading.value().luminance.value(); }
  std::string failure() {
    return failure_of([&] { read(); });
  }
  void run_displayhdr() {
    bench.panel = panel_built_to(displayhdr_revision().tier("600"));
    run.declared = declared_by(bench.panel);
    run_displayhdr_sequence({bench.clock, bench.person, bench.display, bench}, out.path(), displayhdr_revision(), run);
  }
  void run_backlight() { run_backlight_sequence({bench.clock, bench.person, bench.display, bench}, out.path()); }
  // Its first step switches the display off.
  void run_until_meter_is_tested() {
    bench.person.wants_to_stop = [&] { return contains(bench.person.heard, "Switch the display off"); };
    EXPECT_THROW(run_backlight(), Interrupted);
  }
  Samples samples(const char* pattern) const {
    return samples_of(measure_folder_samples(out.path(), PatternSet::displayhdr, {}).samples, pattern);
  }

  SpotreadBench bench;
  ScratchFolder out;
  DisplayHdrRun run{.true_black_tiers = false};
};

TEST_F(Spotread, AProgramThatEndsInSilenceIsSaidTo) {
  const auto silent = spotread_meter({"/bin/true"}, bench.person, bench.clock);
  EXPECT_THAT(failure_of([&] { silent->measure({}); }), HasSubstr("has stopped without a message"));
}

TEST_F(Spotread, OneProcessTakesEveryReadingAndEndsWithTheMeter) {
  for (const double luminance : {100.0, 0.0, 0.0005}) {
    bench.luminance = luminance;
    EXPECT_EQ(read(), luminance);
  }
  EXPECT_EQ(bench.log(), "start -e\n");
  const int id = std::stoi(read_file(bench.folder / "id", 100));
  bench.close();
  EXPECT_NE(kill(id, 0), 0);
}

TEST_F(Spotread, KeepsATelephotoModeAndRefusesOptionsThatSpoilReadings) {
  bench.options = {"-p", "-N"};
  read();
  EXPECT_EQ(bench.log(), "start -p -p\n");
  bench.close();
  bench.options = {"-O"};
  EXPECT_THAT(failure(), HasSubstr("Leave -O out"));
  bench.options = {"-rw"};
  EXPECT_THAT(failure(), HasSubstr("relative to a white"));
}

TEST_F(Spotread, AMisreadIsTriedAgainAndItsReasonIsPassedOn) {
  bench.luminance = 600;
  bench.folder.write("faults", "misread\ncable\n");
  EXPECT_EQ(read(), 600);
  EXPECT_THAT(bench.person.heard, HasSubstr("misread (Sensor is saturated)"));
  EXPECT_THAT(bench.person.heard, HasSubstr("communication problem"));
  bench.folder.write("faults", "misread\nmisread\nmisread\n");
  EXPECT_THAT(failure(), HasSubstr("3 tries: \"Spot read failed due to misread (Sensor is saturated)\""));
}

TEST_F(Spotread, SaysWhyItStopped) {
  bench.folder.write("faults", "fatal\nhang\n");
  EXPECT_THAT(failure(), HasSubstr("'Hardware Failure' (EEProm read failed)"));
  EXPECT_THAT(failure_of([&] { bench.measure({.timeout = Seconds(0.05)}); }), HasSubstr("no answer"));
  bench.close();
  bench.folder.write("absent", "");
  EXPECT_THAT(failure(), HasSubstr("no instrument detected\""));
  const auto missing = spotread_meter({text_of(out / "absent")}, bench.person, bench.clock);
  EXPECT_THAT(failure_of([&] { missing->measure({}); }), HasSubstr("cannot start"));
}

TEST_F(Spotread, AReadingByTheMetersButtonIsNotTakenForTheNextPattern) {
  bench.luminance = 100;
  bench.folder.write("button", "");
  read();
  bench.folder.write("pressed", "");
  while (!std::filesystem::exists(bench.folder / "answered")) std::this_thread::sleep_for(Milliseconds(2));
  bench.luminance = 200;
  EXPECT_EQ(read(), 200);
}

TEST_F(Spotread, NeverCalibratesWithNobodyThere) {
  bench.expires_after(30);
  bench.person.on_confirm = nullptr;
  bench.luminance = 180;
  EXPECT_THAT(failure(), HasSubstr("calibration"));
  EXPECT_THAT(failure_of([&] { run_backlight(); }), HasSubstr("without --yes"));
  EXPECT_THAT(bench.log(), Not(HasSubstr("calibrate")));
}

TEST_F(Spotread, EndsWithoutCalibratingIfWeAreKilledAtItsPrompt) {
  bench.expires_after(30);
  std::array<int, 2> alive{};  // Its writing end closes when the last process that inherited it has ended.
  ASSERT_EQ(pipe(alive.data()), 0);
  const pid_t run_id = fork();
  if (run_id == 0) {
    failure_of([&] { bench.time_left(); });
    raise(SIGKILL);
  }
  close(alive[1]);
  waitpid(run_id, nullptr, 0);
  pollfd ended{.fd = alive[0], .events = POLLIN};
  EXPECT_EQ(poll(&ended, 1, 60'000), 1);
  close(alive[0]);
  EXPECT_EQ(bench.log(), "start -e\n");
}

TEST_F(Spotread, AStoredCalibrationThatRanOutWhileIdleGivesNoReading) {
  bench.expires_after(30);
  bench.folder.write("stored", "0 0\n");
  bench.person.on_confirm = nullptr;
  bench.options = {"-N"};
  EXPECT_THAT(failure_of([&] { run_displayhdr(); }), HasSubstr("without --yes"));
  EXPECT_GT(bench.clock.now(), std::chrono::minutes(30));
  EXPECT_FALSE(std::filesystem::exists(out / "readings.csv"));
  EXPECT_THAT(bench.log(), Not(HasSubstr("calibrate")));
}

TEST_F(Spotread, AFailedCalibrationIsPassedOnThoughItsPromptIsNotFlushed) {
  bench.expires_after(60);
  bench.has_dial = true;
  bench.folder.write("faults", "too-light\n");
  run_until_meter_is_tested();
  EXPECT_THAT(bench.person.heard, HasSubstr("\"Place cap on the instrument, or place on a dark surface, or place on "
                                            "the calibration reference\""));
  EXPECT_THAT(bench.person.heard, HasSubstr("Dark reading is not valid (too light)"));
}

TEST_F(Spotread, AMeterLeftOnTheScreenOrUnderItsCapIsNoticed) {
  bench.expires_after(30);
  bench.forgets_to_cover = 1;
  bench.forgets_to_uncover = 1;
  run_until_meter_is_tested();
  EXPECT_THAT(bench.person.heard, HasSubstr("The meter saw the screen"));
  EXPECT_THAT(bench.person.heard, HasSubstr("It saw no light"));
  EXPECT_THAT(bench.log(), testing::EndsWith("calibrate 0.000000\n"));
  EXPECT_FALSE(bench.covered);

  bench.close();
  bench.person.wants_to_stop = nullptr;
  bench.forgets_to_cover = 100;
  EXPECT_THAT(failure_of([&] { run_backlight(); }), HasSubstr("would read every black too low"));
}

TEST_F(Spotread, HalfHourCalibrationsFallBetweenTheTestsOfAWholeRun) {
  bench.expires_after(30);
  bool was_slow = false;
  bench.person.wants_to_stop = [&] {
    if (bench.display.pattern().name == "flash" && !std::exchange(was_slow, true)) bench.placing_takes = Seconds(90);
    return false;
  };
  run_displayhdr();
  EXPECT_THAT(bench.shown_when_calibrating, testing::AllOf(Each("full-black"), testing::SizeIs(testing::Ge(5))));
  EXPECT_THAT(bench.person.heard, HasSubstr("might now run out"));
  EXPECT_THAT(bench.person.heard, Not(HasSubstr("must start again")));
  EXPECT_FALSE(std::filesystem::exists(out / "rejected"));
  for (const char* pattern : {"white-patch", "full-white"}) {
    const Samples series = samples(pattern);
    ASSERT_EQ(series.size(), 30);
    EXPECT_LE(series.front().time, Seconds(5));
    EXPECT_EQ(*series.back().time - *series.front().time, Seconds(29 * 60));
  }
  const Result result = displayhdr_result(out.path());
  for (const char* id : {"white-patch", "flash", "full-white"}) EXPECT_EQ(outcome_of(result, id), "pass") << id;
}

TEST_F(Spotread, ASeriesThatOutlastsItsCalibrationStartsAgain) {
  bench.expires_after(10);
  bench.person.wants_to_stop = [&] {
    if (contains(bench.person.heard, "must start again")) bench.expires_after(30);
    return contains(bench.person.heard, "full-screens");
  };
  EXPECT_THROW(run_backlight(), Interrupted);
  EXPECT_THAT(bench.shown_when_calibrating, testing::ElementsAre("full-black", "full-black"));
  EXPECT_TRUE(std::filesystem::exists(out / "rejected/warm-up-1/readings.csv"));
  EXPECT_GE(samples_of(measure_folder_samples(out.path(), PatternSet::iec, {}).samples, "warm-up").size(), 16);
}

TEST(SpotreadDialogue, WaitsForAWholePromptAndTakesOnlyTristimulusValues) {
  const std::string prompt = "\nHit ESC or Q to exit, any other key to take a reading: ";
  EXPECT_FALSE(parse_spotread_turn("\n Result is XYZ: 50 100 5"));
  EXPECT_FALSE(parse_spotread_turn("Place cap on the instrument,\n or hit Esc or Q to abort"));
  EXPECT_EQ(parse_spotread_turn("Cap,\n or hit Esc or Q to abort, or S to skip: ")->prompt, SpotreadPrompt::calibrate);
  EXPECT_EQ(parse_spotread_turn("Spectrum\n Result is XYZ: 50 100 50, Yxy: 1 2 3\n" + prompt)->reading->luminance, 100);
  for (const char* line : {" Result is Y: 100, L*: 100\n", " Result is XYZ: nan nan nan, D50 Lab: 0 0 0\n"}) {
    const SpotreadTurn turn = parse_spotread_turn(line + prompt).value();
    EXPECT_FALSE(turn.reading);
    EXPECT_THAT(turn.failure, HasSubstr("Result is"));
  }
}

}  // namespace
}  // namespace screenproof
