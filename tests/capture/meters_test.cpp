#include "capture/meter/meters.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "capture/meter/child_process.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "capture/simulated/simulated_camera.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

class Meters : public testing::Test {
 protected:
  Meters() { std::filesystem::create_directory(request.scratch); }

  // A stand-in for a meter's program, which notes its arguments in `calls`.
  std::vector<std::string> stand_in(const std::string& script) const {
    return {"/bin/sh",
            text_of(folder.write("meter.sh", "cd \"$(dirname \"$0\")\"; printf '[%s]' \"$@\" >> calls\n" + script))};
  }
  std::string calls() const { return read_file(folder / "calls", 1000); }

  ScratchFolder folder;
  InjectedClock clock;
  ScriptedOperator person;
  MeterRequest request{
      .pattern = "flash", .point = "center", .brightest = 600, .darkest = 600, .scratch = folder / "a b{x}"};
};

TEST(TypedReadings, TakeTheUsualSpellings) {
  for (const char* text :
       {"100 0.25 0.5", " 100, 0.25, 0.5", "100,0.25,0.5", "100 0,25 0,5", "100;0,25;0,5", "XYZ: 50 100 50"}) {
    const Reading reading = parse_typed_reading(text).value();
    EXPECT_EQ(reading.luminance, 100) << text;
    EXPECT_EQ(reading.colour.value().x, 0.25) << text;
  }
  EXPECT_TRUE(parse_typed_reading("<0.001")->below);
  EXPECT_EQ(parse_typed_reading("0 0 0")->luminance, 0);
  for (const char* text : {"", "bright", "100 0.3", "95 100 108", "0.3 0.3 100 7"})
    EXPECT_FALSE(parse_typed_reading(text)) << text;
}

TEST_F(Meters, TypedAsksAgainAndClaimsNoTime) {
  std::deque<std::string> answers{"612 0.31", "612 0.31 0.33"};
  person.on_ask = [&] {
    const std::string answer = answers.front();
    answers.pop_front();
    return answer;
  };
  const MeterAnswer answer = typed_meter(person)->measure(request);
  EXPECT_EQ(answer.reading->luminance, 612);
  EXPECT_FALSE(answer.began);
  EXPECT_TRUE(answers.empty());
}

TEST_F(Meters, ACommandGetsItsArgumentsAsTextAndPrintsAReading) {
  std::vector<std::string> words = stand_in("echo starting; echo 612.5 0.31 0.33");
  words.insert(words.end(), {"{pattern}/{point}", "$HOME; *", "{x}"});
  const auto meter = command_meter(words, person, clock);
  EXPECT_EQ(meter->measure(request).reading->luminance, 612.5);
  EXPECT_EQ(calls(), "[flash/center][$HOME; *][0.5000]");
  EXPECT_TRUE(meter->follows_requests());
}

TEST_F(Meters, ACommandMaySaveAMapInsteadButMustSucceed) {
  EXPECT_THAT(failure_of([&] { command_meter(stand_in("echo 612; exit 4"), person, clock)->measure(request); }),
              HasSubstr("status 4"));
  EXPECT_THAT(failure_of([&] { command_meter(stand_in("echo done"), person, clock)->measure(request); }),
              HasSubstr("\"done\""));
  std::vector<std::string> words = stand_in("echo map > \"$1\"");
  words.emplace_back("{file}.pf");
  EXPECT_THAT(command_meter(words, person, clock)->measure(request).files,
              testing::ElementsAre(request.scratch / "map.pf"));
}

TEST_F(Meters, AProgramThatHangsIsGivenUp) {
  EXPECT_THAT(failure_of([&] { run_meter_program({"sleep", "60"}, Seconds(0.02), person); }), HasSubstr("no answer"));
}

TEST_F(Meters, AWatchedFolderGivesOnlyWhatIsSavedAfterThePatternAndIsWhole) {
  folder.write("exports/old.pf", "old");
  const auto meter = watched_folder_meter(folder / "exports", person, clock);
  std::string content;
  person.wants_to_stop = [&] {
    if (clock.now() > Seconds(3) && content.size() < 20) folder.write("exports/new.pf", content += "x");
    return false;
  };
  EXPECT_EQ(read_file(meter->measure(request).files.at(0), 100).size(), 20);
  EXPECT_TRUE(std::filesystem::exists(folder / "exports/new.pf"));

  folder.write("exports/log.csv", "Lv,x,y\n1,0.3,0.3\n");
  bool saved = false;
  person.wants_to_stop = [&] {
    if (!std::exchange(saved, true)) folder.write("exports/log.csv", "Lv,x,y\n1,0.3,0.3\n612,0.3,0.3\n");
    return false;
  };
  EXPECT_EQ(meter->measure(request).reading->luminance, 612);
}

TEST_F(Meters, TheCameraFindsItsExposureAndBracketsForABlack) {
  constexpr double level_per_second = 40;
  SimulatedCamera camera(clock, [&](const SimulatedExposure& exposure) {
    const double level = std::min(1.0, level_per_second * exposure.duration.count());
    return encode_dng({.counts = Image<std::uint16_t>({64, 48}, static_cast<std::uint16_t>(16383 * level)),
                       .settings = {.make = "Simulated", .model = "camera", .exposure = exposure.duration}});
  });
  const auto meter = camera_meter(camera, person, clock);
  const auto level_of = [&](const Path& file) {
    return level_per_second * read_camera_settings(file).exposure->count();
  };
  const MeterAnswer white = meter->measure(request);
  ASSERT_EQ(white.files.size(), 1);
  EXPECT_THAT(level_of(white.files[0]), testing::AllOf(testing::Gt(0.1), testing::Lt(0.9)));
  EXPECT_EQ(list_files(request.scratch, false).size(), 1);
  EXPECT_THAT(person.heard, HasSubstr("flicker"));

  request.darkest = 0.05;
  const MeterAnswer bracket = meter->measure(request);
  ASSERT_GE(bracket.files.size(), 3);
  EXPECT_LT(level_of(bracket.files.front()), 0.9);
  EXPECT_GT(level_of(bracket.files.back()) * request.darkest / request.brightest, 0.009);
}

TEST_F(Meters, TheCameraKeepsNoPhotoAtALevelWhereASensorMayClip) {
  constexpr double clipping_level = 0.6;
  constexpr double level_per_second = 20;
  SimulatedCamera camera(clock, [&](const SimulatedExposure& exposure) {
    const double level = std::min(clipping_level, level_per_second * exposure.duration.count());
    return encode_dng({.counts = Image<std::uint16_t>({64, 48}, static_cast<std::uint16_t>(16383 * level)),
                       .settings = {.make = "Simulated", .model = "camera", .exposure = exposure.duration}});
  });
  const Path kept = camera_meter(camera, person, clock)->measure(request).files.at(0);
  EXPECT_LT(level_per_second * read_camera_settings(kept).exposure->count(), 0.9 * clipping_level);
}

}  // namespace
}  // namespace screenproof
