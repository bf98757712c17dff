#include "analysis/photometry/backlight/backlight.hpp"

#include "capture/simulated/probe_folders.hpp"
#include "capture/simulated/probe_scenes.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

class BacklightReadings : public testing::Test {
 protected:
  // Odd cells have the centre's colour.
  void set_boards(int side, double white, double black) {
    for (int cell = 1; cell <= side * side; ++cell) {
      sheet.set(fmt::format("checker-{0}x{0}-white", side), std::to_string(cell), cell % 2 == 1 ? white : black);
      sheet.set(fmt::format("checker-{0}x{0}-black", side), std::to_string(cell), cell % 2 == 1 ? black : white);
    }
  }

  Result analyse() { return backlight_result(sheet.save(folder), options); }
  double value(std::string_view id) { return check_of(analyse(), id).value.value_or(-1); }
  std::string outcome(std::string_view id) { return outcome_of(analyse(), id); }

  ScratchFolder folder;
  ReadingsSheet sheet;
  BacklightOptions options;
};

TEST_F(BacklightReadings, GiveNonUniformityOverBothBoardsOfAPair) {
  set_boards(3, 100, 0.1);
  sheet.set("checker-3x3-black", "2", 82);
  EXPECT_NEAR(value("lnu-white-3x3"), 16.0 / 98, 1e-12);
  EXPECT_NEAR(value("lnu-black-3x3"), 0, 1e-12);
  EXPECT_EQ(value("luminance-white"), 100);
  EXPECT_EQ(value("luminance-black"), 0.1);
  EXPECT_THAT(outcome("contrast-ratio"), StartsWith("incomplete: lacks checker-5x5"));
}

TEST_F(BacklightReadings, GiveTheContrastOfEquations6To8) {
  set_boards(3, 100, 0.1);
  set_boards(5, 200, 0.4);
  sheet.set("checker-3x3-white", "2", 5);  // A black cell of the white board, which does not count.
  EXPECT_NEAR(value("contrast-ratio"), 150 / 0.25, 1e-9);
  EXPECT_EQ(analyse().verdict(), Verdict::measured);
  options.instrument.black_floor = 0.2;
  EXPECT_THAT(outcome("contrast-ratio"), StartsWith("warn: above"));
  EXPECT_THAT(outcome("lnu-black-3x3"), StartsWith("invalid"));
}

TEST_F(BacklightReadings, GiveTheLargestColourDifference) {
  set_boards(3, 100, 0.1);
  sheet.set("checker-3x3-white", "1", 100, {.colour = {0.3, 0.3}});
  sheet.set("checker-3x3-white", "9", 100, {.colour = {1.0 / 3, 1.0 / 3}});
  EXPECT_NEAR(value("colour-uniformity-3x3"), std::hypot(4.0 / 19 - 0.2, 9.0 / 19 - 0.45), 1e-9);
}

TEST_F(BacklightReadings, GiveTheGamutAtEachLevelAndListTheRest) {
  for (const std::string level : {"", "-30pct"}) {
    sheet.set("full-red" + level, "", 90, {.colour = {0.67, 0.33}});
    sheet.set("full-green" + level, "", 250, {.colour = {0.21, 0.71}});
    sheet.set("full-blue" + level, "", 40, {.colour = {0.14, 0.08}});
  }
  EXPECT_NEAR(value("gamut-area"), 38, 0.2);
  EXPECT_NEAR(value("gamut-area-30pct"), 38, 0.2);
  EXPECT_THAT(display_text(analyse().fields["not_measured"]),
              testing::AllOf(HasSubstr("gamut-area-3pct"), HasSubstr("judder")));
}

TEST_F(BacklightReadings, GiveTheStabilityOverTenWindows) {
  for (int window = 1; window <= 10; ++window) sheet.set(fmt::format("window-{}", window), "", 511 - 2 * window);
  EXPECT_NEAR(value("luminance-stability"), 100.0 * 18 / 500, 1e-9);
  EXPECT_NEAR(value("x-stability"), 0, 1e-9);
  sheet.remove("window-4");
  EXPECT_EQ(outcome("luminance-stability"), "incomplete: lacks window-4");
}

TEST_F(BacklightReadings, ShowWhetherTheDisplayWasWarm) {
  const auto after = [&](int minutes, double loss_per_minute) {
    sheet.remove("warm-up");
    for (int minute = 0; minute <= minutes; ++minute)
      sheet.add("warm-up", "", 400 - loss_per_minute * minute, {.first_time_s = 60.0 * minute});
    return outcome("warm-up");
  };
  EXPECT_EQ(after(15, 0.7), "measured");
  EXPECT_THAT(after(15, 0.9), StartsWith("invalid"));
  EXPECT_THAT(after(8, 0), HasSubstr("recommends 15"));
  EXPECT_THAT(after(3, 0), StartsWith("incomplete"));
}

TEST_F(BacklightReadings, LoseTheBackgroundOnlyInABrightRoom) {
  set_boards(3, 100, 0.1);
  sheet.set("dark-room", "", 0.029);
  EXPECT_EQ(value("luminance-black"), 0.1);
  sheet.set("dark-room", "", 0.03);
  EXPECT_NEAR(value("luminance-black"), 0.07, 1e-12);
  EXPECT_THAT(outcome("dark-room"), HasSubstr("subtracted"));
  sheet.set("dark-room", "", 0);
  EXPECT_THAT(outcome("dark-room"), StartsWith("warn"));
}

TEST_F(BacklightReadings, AveragePowerOverTimeNotOverRows) {
  sheet.set("full-white", "", 350);
  folder.write("power-video.csv", "time_s,power_W\n0,10\n90,10\n90,30\n95,30\n100,30\n");
  folder.write("Power-full-white.csv", "voltage_V,current_A\n12,2.5\n");
  EXPECT_NEAR(value("power-average"), 12, 1e-9);
  EXPECT_EQ(value("power-full-white"), 30);
  EXPECT_THAT(check_of(analyse(), "power-full-white").message, HasSubstr("350 cd/m2"));
}

TEST_F(BacklightReadings, DropNoPowerLogAndNoRowOfOne) {
  folder.write("power-video.csv", "power_W\n30\n");
  folder.write("power-average.csv", "power_W\n99\n");
  folder.write("power-video.txt", "power_W\n31\n");
  EXPECT_EQ(value("power-average"), 30.5);
  EXPECT_THAT(outcome("power-average-file"), StartsWith("warn: power-average.csv is left out"));
  folder.write("power-video-2.csv", "power_W\n50\n");
  EXPECT_THAT(outcome("power-average"), StartsWith("invalid: power-video.csv gives 30 W, and power-video-2.csv 50 W"));
  folder.write("power-full-white.csv", "power_W\n30\n#DIV/0!\n30\n");
  EXPECT_THAT(outcome("power-full-white"), StartsWith("invalid: power-full-white.csv has 1 row without a number"));
}

TEST_F(BacklightReadings, TakeNoBoundOrStrayRepeatForAValue) {
  set_boards(3, 100, 0.1);
  folder.write("checker-3x3-white.csv", "point,Y\n5,>100\n");
  EXPECT_THAT(outcome("luminance-white"), HasSubstr("over the meter's range"));
  folder.write("checker-3x3-white.csv", "point,Y\n5,20\n");
  EXPECT_THAT(outcome("luminance-white"), HasSubstr("Check their names"));
}

TEST_F(BacklightReadings, TakeEachProbesDarkLevelOff) {
  set_boards(3, 100, 0.1);
  const auto record = [&](const char* name, const std::vector<LightSource>& lights) {
    std::vector<std::vector<float>> channels;
    for (const LightSource& light : lights) {
      const double dark_volts = 0.16 + 0.1 * static_cast<double>(channels.size());
      channels.push_back(record_light({.sample_rate_hz = 2000, .dark_volts = dark_volts}, light, Seconds(3)));
    }
    folder.write(name, recording_wav(channels, 2000));
  };
  record("flicker.wav", {FlickerScene{.leak_per_second = 0, .tones = {{24, 0.05}}}.light()});
  const double with_offset = value("flicker-amplitude");
  const JudderScene bar{.stumbles_per_screen = 4};
  record("judder-white.wav", {bar.light(true), bar.light(false)});
  const LightSource covered = [](Seconds) { return 0.0; };
  record("probe-dark.wav", {covered, covered});
  EXPECT_NEAR(value("flicker-amplitude"), 2 * with_offset, 0.05);
  EXPECT_EQ(value("judder"), 4);
}

TEST_F(BacklightReadings, TakeNoWhiteForABlackCell) {
  set_boards(3, 100, 0.1);
  set_boards(5, 100, 0.1);
  sheet.set("checker-3x3-black", "3", 98);
  EXPECT_THAT(outcome("contrast-ratio"), HasSubstr("is lit (98 cd/m2) where checker-3x3-black is black"));
  EXPECT_EQ(outcome("lnu-black-5x5"), "measured");
}

TEST_F(BacklightReadings, CountEveryRowOfALoggerThatOutrunsItsClock) {
  std::string log = "time,power_W\n";
  for (int second = 0; second < 60; ++second) {
    for (const int watts : {20, 40, 40, 20}) log += fmt::format("10:00:{:02},{}\n", second, watts);
  }
  folder.write("power-video.csv", log);
  EXPECT_NEAR(value("power-average"), 30, 0.05);
  EXPECT_EQ(outcome("power-average"), "measured");
  folder.write("power-video.csv", log + "10:09:59,20\n");
  EXPECT_THAT(outcome("power-average"), testing::AllOf(StartsWith("warn"), HasSubstr("no reading for 540 s")));
}

TEST_F(BacklightReadings, DoubtVoltsTimesAmperesOnTheMains) {
  folder.write("power-video.csv", "voltage_V,current_A\n230,0.25\n");
  EXPECT_THAT(outcome("power-average"), testing::AllOf(StartsWith("warn"), HasSubstr("power factor")));
  folder.write("power-video.csv", "voltage_V,current_A\n24,1.25\n");
  EXPECT_EQ(outcome("power-average"), "measured");
}

TEST_F(BacklightReadings, CountNoJudderFromACopiedRecording) {
  const auto files = simulate_judder({.format = "wav"}).files;
  for (const auto& file : files) folder.write(file.name, file.bytes);
  EXPECT_EQ(outcome("judder"), "measured");
  folder.write("judder-white-9.wav", files[0].bytes);
  EXPECT_THAT(outcome("judder"), StartsWith("invalid"));
  EXPECT_THAT(outcome("distinct-recordings"), testing::AllOf(StartsWith("invalid"), HasSubstr("judder-white-9.wav")));
}

}  // namespace
}  // namespace screenproof
