// What DisplayHDR's readings must show before a pass is proved.

#include <algorithm>
#include <array>
#include <random>

#include "analysis/core/error.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

struct TimedRow {
  std::string pattern;
  std::string point;
  std::string luminance;
  std::optional<double> time_s = 2;
  Chromaticity colour = d65_white;
};

// Starts with a display that meets DisplayHDR 600 and True Black 600, and is read on time.
class TimedReadingsOf600 : public testing::Test {
 protected:
  TimedReadingsOf600() {
    for (int minute = 0; minute < 30; ++minute) add("white-patch", "", 640, 1 + 60 * minute);
    for (int flash = 0; flash < 5; ++flash) add("flash", "", 640, 1);
    for (int minute = 0; minute < 30; ++minute) add("full-white", "", 380, 1 + 60 * minute);
    for (const std::string size : {"patch", "full"}) {
      rows.push_back({size + "-red", "", "150", 2, p3_d65_primaries.red});
      rows.push_back({size + "-green", "", "440", 2, p3_d65_primaries.green});
      rows.push_back({size + "-blue", "", "50", 2, p3_d65_primaries.blue});
    }
    for (const int code : {256, 340, 452, 520, 592, 636})
      add(fmt::format("gray-{}", code), "", luminance_of_pq_code(code), 2);
    for (int repeat = 0; repeat < 10; ++repeat) add("corner-box", "center", 0.0003, 1 + 3 * repeat);
    for (const char* corner : {"lower-left", "upper-right"}) add("corner-box", corner, 500, 2);
    for (const auto& [board, white] : {std::pair{"checker-50", 50.5}, {"checker-5", 5.05}, {"checker-full", 505}}) {
      for (const char* cell : {"9", "16"}) add(board, cell, white, 2);
      for (const char* cell : {"10", "15"}) add(board, cell, 0.0004, 2);
    }
  }

  void add(std::string pattern, std::string point, double luminance, std::optional<double> time_s) {
    rows.push_back({std::move(pattern), std::move(point), fmt::format("{}", luminance), time_s});
  }
  TimedRow& row(std::string_view pattern, std::ptrdiff_t index = 0) {
    return *(std::ranges::find(rows, pattern, &TimedRow::pattern) + index);
  }
  void replace(const std::string& pattern, const std::string& point, const std::string& luminance) {
    for (TimedRow& each : rows) {
      if (each.pattern == pattern && each.point == point) each.luminance = luminance;
    }
  }
  // As if one clock had run through the session, with a minute between tests.
  void use_session_clock() {
    double now_s = 0;
    for (TimedRow& each : rows) each.time_s = now_s += 60;
  }

  DisplayHdrMeasurement measure() {
    std::string text = "pattern,point,Y,x,y,time_s\n";
    for (const TimedRow& each : rows) {
      text += fmt::format("{},{},{},{},{},", each.pattern, each.point, each.luminance, each.colour.x, each.colour.y);
      if (each.time_s) text += fmt::format("{}", *each.time_s);
      text += "\n";
    }
    folder.write("readings.csv", text);
    return measure_displayhdr_folder(folder.path(), options);
  }
  DisplayHdrOutcome judge() { return judge_displayhdr(measure(), options.tier); }
  std::string outcome(std::string_view id) { return outcome_of({.checks = judge().checks}, id); }
  bool is_met() {
    const DisplayHdrOutcome judged = judge();
    return std::ranges::find(judged.tiers, judged.tier, &TierOutcome::tier)->is_met();
  }

  ScratchFolder folder;
  std::vector<TimedRow> rows;
  DisplayHdrOptions options{.tier = "600"};
};

TEST_F(TimedReadingsOf600, ProveTheirTiming) {
  for (const char* tier : {"600", "true-black-600"}) {
    options.tier = tier;
    EXPECT_TRUE(is_met());
    EXPECT_THAT(judge().untimed_checks, testing::IsEmpty());
    EXPECT_EQ(judge().premises.at(0).basis, Basis::measured);
    EXPECT_THAT(judge().checks, testing::Not(testing::Contains(testing::Field(&Check::status, Status::warn))));
  }
}

TEST_F(TimedReadingsOf600, ThatAreLateAreLeftOutAndCounted) {
  row("gray-520").luminance = "125";
  add("gray-520", "", 100, 600);
  add("checker-5", "10", 9, 200);
  add("white-patch", "", 300, 2400);
  EXPECT_THAT(outcome("itp-520"), StartsWith("fail"));
  EXPECT_EQ(outcome("dimming-5"), "pass");
  EXPECT_EQ(outcome("white-patch"), "pass");
  EXPECT_EQ(check_of({.checks = judge().checks}, "late-readings").value, 3);
}

TEST_F(TimedReadingsOf600, ForTrueBlackMayRunOnButNotResume) {
  options.tier = "true-black-600";
  row("corner-box").luminance = "0.0006";
  EXPECT_EQ(outcome("corner-black"), "pass");
  for (int repeat = 1; repeat < 10; ++repeat) row("corner-box", repeat).time_s = 200 + repeat;
  EXPECT_THAT(outcome("corner-black"), StartsWith("fail"));
}

TEST_F(TimedReadingsOf600, WithABlankTimeAreStillChecked) {
  row("white-patch", 12).time_s.reset();
  EXPECT_EQ(outcome("white-patch"), "pass");
  EXPECT_THAT(judge().untimed_checks,
              testing::ElementsAre("white-patch", "white-patch-stability", "dimming-50", "dimming-5"));
  EXPECT_EQ(judge().premises.at(0).basis, Basis::unknown);
  for (int minute = 0; minute < 30; ++minute) row("white-patch", minute).time_s.reset();
  for (int second = 0; second < 3; ++second) row("white-patch", second).time_s = second;
  EXPECT_THAT(outcome("white-patch"), StartsWith("invalid"));
  EXPECT_EQ(judge().premises.at(0).basis, Basis::contradicted);
}

TEST_F(TimedReadingsOf600, OfOneCellOrOneMinuteDoNotStandForTwo) {
  row("checker-5", 3).point = "10";
  EXPECT_THAT(outcome("dimming-5"), AllOf(StartsWith("incomplete"), HasSubstr("one of each")));
  for (int i = 0; i < 30; ++i) row("full-white", i).time_s = 1 + 88 * std::min(i, 20);
  EXPECT_THAT(outcome("full-white"), HasSubstr("only 21 of the readings are a minute apart"));
}

TEST_F(TimedReadingsOf600, MustComeInAnOrderThatTheClockAllows) {
  for (int flash = 0; flash < 5; ++flash) row("flash", flash).time_s = 1 + 5 * flash;
  EXPECT_THAT(outcome("flash"), AllOf(StartsWith("invalid"), HasSubstr("its own flash")));
  std::swap(row("full-white", 3), row("full-white", 9));
  EXPECT_THAT(outcome("full-white"), HasSubstr("comes after the reading at 541 s"));
  std::swap(row("gray-340"), row("gray-452"));
  std::swap(row("white-patch", 29), row("flash"));
  use_session_clock();
  EXPECT_THAT(outcome("itp-340"), AllOf(StartsWith("invalid"), HasSubstr("gray-452 was read before gray-340")));
  EXPECT_EQ(outcome("itp-520"), "pass");
  EXPECT_THAT(outcome("white-patch"), StartsWith("invalid"));
  std::swap(row("gray-592").time_s, row("gray-636").time_s);
  EXPECT_THAT(outcome("itp-636"), HasSubstr("gray-636 was read before gray-592"));
}

TEST_F(TimedReadingsOf600, ThatAreBoundsProveOnlyWhatHoldsAtBothEnds) {
  struct Case {
    const char *pattern, *point, *luminance, *check, *status;
  };
  const std::vector<TimedRow> sound = rows;
  for (const Case& each : std::vector<Case>{{"corner-box", "center", "<0.1", "corner-black", "pass"},
                                            {"corner-box", "center", "<=0.1", "corner-black", "invalid"},
                                            {"corner-box", "center", ">0.01", "corner-black", "invalid"},
                                            {"corner-box", "center", ">0.1", "corner-black", "fail"},
                                            {"corner-box", "lower-left", "<900", "corner-white", "invalid"},
                                            {"corner-box", "lower-left", "<450", "corner-white", "fail"},
                                            {"flash", "", "> 600 cd/m2", "flash", "pass"},
                                            {"flash", "", ">500", "flash", "invalid"},
                                            {"flash", "", "OVER", "flash", "invalid"},
                                            {"white-patch", "", ">640", "white-patch-stability", "invalid"},
                                            {"white-patch", "", ">640", "dimming-5", "pass"},
                                            {"white-patch", "", "<640", "dimming-5", "invalid"},
                                            {"checker-5", "10", ">0.01", "dimming-5", "invalid"},
                                            {"checker-5", "10", ">0.2", "dimming-5", "fail"},
                                            {"checker-50", "9", "<50.5", "dimming-50", "invalid"},
                                            {"patch-green", "", "<440", "rgb-sum-patch", "invalid"},
                                            {"patch-green", "", ">440", "rgb-sum-patch", "pass"},
                                            {"patch-green", "", ">440", "p3-patch", "invalid"},
                                            {"gray-520", "", ">100", "itp-520", "invalid"}}) {
    rows = sound;
    replace(each.pattern, each.point, each.luminance);
    EXPECT_THAT(outcome(each.check), StartsWith(each.status)) << each.pattern << " " << each.luminance;
  }
}

TEST_F(TimedReadingsOf600, ThatAreLeftOutStandAgainstAPassThatTheyWouldUndo) {
  add("flsh", "", 650, 1);
  add("full-white", "top-left", 300, 1);
  folder.write("corner-box (retake).csv", "point,Y,time_s\nlower-left,505,2\n");
  EXPECT_TRUE(is_met());
  EXPECT_EQ(check_of({.checks = judge().checks}, "unused").value, 3);
  add("flsh", "", 550, 1);
  add("corner-box", "middle", 0.3, 2);
  folder.write("Tuesday.csv", "pattern,Y,x,y\ngray-520,130,0.3127,0.329\n");
  for (const auto& [id, source] :
       {std::pair{"flash", "readings.csv"}, {"corner-black", "readings.csv"}, {"itp-520", "Tuesday.csv"}}) {
    EXPECT_THAT(outcome(id), AllOf(StartsWith("invalid: would not pass with"), HasSubstr(source)));
  }
}

TEST_F(TimedReadingsOf600, InACopiedFileAreNotTakenTwice) {
  std::erase_if(rows, [](const TimedRow& each) { return each.pattern == "flash"; });
  for (const char* name : {"flash-1.csv", "flash-2.csv"}) folder.write(name, "Y\n641\n642\n643\n");
  EXPECT_EQ(outcome("flash"), "incomplete: has 3 of the 5 readings");
  EXPECT_THAT(outcome("unused"), HasSubstr("flash-2.csv (a copy of flash-1.csv)"));
  for (int minute = 0; minute < 30; ++minute) {
    row("white-patch", minute).luminance = row("full-white", minute).luminance = std::to_string(660 - minute);
  }
  EXPECT_THAT(outcome("full-white"), HasSubstr("the same readings"));
}

TEST_F(TimedReadingsOf600, FromArgyllCountOnlyWithTheirPatternsSignal) {
  const auto ti3 = [](const std::string& patches) {
    return "CTI3\nTARGET_INSTRUMENT \"Datacolor SpyderX\"\nNORMALIZED_TO_Y_100 \"NO\"\nBEGIN_DATA_FORMAT\n"
           "RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n" +
           patches + "END_DATA\n";
  };
  std::erase_if(rows, [](const TimedRow& each) { return each.pattern == "gray-520"; });
  folder.write("gray-520.ti3", ti3("50.83 50.83 50.83 95.2 100.2 109.1\n100 100 100 608 640 697\n"));
  folder.write("gray.ti3", ti3("25.098 25.098 25.098 5 5.2 5.7\n"));
  EXPECT_EQ(outcome("itp-520"), "pass");
  EXPECT_THAT(outcome("unused"), AllOf(HasSubstr("signal of 100, 100, 100%"), HasSubstr("gray-257 is not a level")));

  options.instrument.correction = {{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, "Spyder X", "OLED", {"a.ccmx", ""}};
  EXPECT_THAT(measure().folder.record.premises.at(0).message, HasSubstr("a.ccmx for Spyder X on OLED is applied"));
  EXPECT_EQ(measure().folder.record.find_check("meter-correction"), nullptr);
  options.instrument.correction->instrument = "X-Rite i1 DisplayPro, ColorMunki Display";
  EXPECT_THAT(outcome("meter-correction"), AllOf(StartsWith("warn"), HasSubstr("SpyderX")));
}

TEST_F(TimedReadingsOf600, LateRepeatedOrUnreadableRowsNeverTurnAFailIntoAPass) {
  struct Fault {
    const char *tier, *pattern;
    int index;
    const char *luminance, *check;
  };
  const std::vector<Fault> faults{{"600", "white-patch", 7, "590", "white-patch"},
                                  {"600", "white-patch", 7, "710", "white-patch-stability"},
                                  {"600", "flash", 2, "599", "flash"},
                                  {"600", "corner-box", 0, "0.5", "corner-black"},
                                  {"600", "corner-box", 10, "440", "corner-white"},
                                  {"600", "checker-5", 2, "0.16", "dimming-5"},
                                  {"600", "patch-green", 0, "390", "rgb-sum-patch"},
                                  {"600", "gray-520", 0, "125", "itp-520"},
                                  {"true-black-600", "corner-box", 4, "0.0025", "corner-black"},
                                  {"true-black-600", "checker-full", 2, "0.0007", "checker-black"}};
  const std::vector<TimedRow> sound = rows;
  std::mt19937 random(13);
  for (std::size_t trial = 0; trial < 200; ++trial) {
    const Fault& fault = faults[trial % faults.size()];
    options.tier = fault.tier;
    rows = sound;
    row(fault.pattern, fault.index).luminance = fault.luminance;
    if (trial < faults.size()) {
      ASSERT_THAT(outcome(fault.check), StartsWith("fail")) << fault.check;
    }
    std::vector<TimedRow> good = sound;
    std::erase_if(good, [&](const TimedRow& each) { return each.pattern != fault.pattern; });
    for (auto added = 1 + random() % 12; added > 0; --added) {
      TimedRow extra = good[random() % good.size()];
      const auto kind = random() % 8;
      if (kind < 4) *extra.time_s += 120 + static_cast<double>(random() % 2000);
      if (kind == 4) extra.luminance = std::array{"", "OVER", "#DIV/0!"}[random() % 3];
      // True Black's checkerboard is short of its ten readings, so a better one in the failing cell would be new.
      if (kind > 4 && fault.pattern == std::string_view("checker-full")) extra = good[3];
      rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(random() % (rows.size() + 1)), extra);
    }
    try {
      EXPECT_THAT(outcome(fault.check), testing::Not(StartsWith("pass"))) << "trial " << trial;
    } catch (const InputError& refusal) {
      EXPECT_THAT(refusal.what(), HasSubstr("#DIV/0!"));
    }
  }
}

TEST_F(TimedReadingsOf600, ThatNameNoCellStandForTwoOnlyInOneFile) {
  row("checker-5", 3).point = "black";
  EXPECT_THAT(outcome("dimming-5"), AllOf(StartsWith("incomplete"), HasSubstr("10 and 15 black")));
  row("checker-5", 2).point = "black";
  EXPECT_EQ(outcome("dimming-5"), "pass");
  EXPECT_THAT(judge().premises.at(1).message, HasSubstr("say only black"));
  row("checker-5", 3).point = "white";
  row("checker-5", 3).luminance = "5.05";
  folder.write("readings-2.csv", "pattern,point,Y,time_s\nchecker-5,black,0.0005,3\n");
  EXPECT_THAT(outcome("dimming-5"), StartsWith("incomplete"));
}

TEST_F(TimedReadingsOf600, PastedTenTimesAreNotTrueBlacksTen) {
  for (int repeat = 0; repeat < 10; ++repeat) row("corner-box", repeat).time_s = 2;
  EXPECT_EQ(measure().light.corner_black_readings, 1);
}

TEST_F(TimedReadingsOf600, ThatNoDisplayCouldGiveProveNothing) {
  for (const char* code : {"99999", "9.9E37"}) {
    replace("flash", "", code);
    EXPECT_THAT(outcome("flash"), StartsWith("invalid")) << code;
  }
  replace("flash", "", "0");
  EXPECT_THAT(outcome("flash"), HasSubstr("is black"));
  replace("patch-green", "", "300");
  replace("patch-blue", "", "500");  // For 50.0.
  EXPECT_THAT(outcome("rgb-sum-patch"), StartsWith("invalid: patch-blue reads 500"));
  replace("checker-50", "9", "96");
  replace("checker-50", "16", "5");
  EXPECT_THAT(outcome("dimming-50"), AllOf(StartsWith("invalid"), HasSubstr("at one level")));
}

TEST_F(TimedReadingsOf600, InASubfolderAreNamedAsUnread) {
  for (const char* name : {"run-2/readings.csv", "rejected/readings.csv", "papers/budget.csv"})
    folder.write(name, "pattern,Y\nflash,500\n");
  EXPECT_EQ(outcome("unused"), "warn: left out: run-2/ (subfolders are not read)");
}

TEST_F(TimedReadingsOf600, DoNotOutvoteAnEdidOfSixBits) {
  folder.write("declarations.txt", "bit-depth-seen: 10\n");
  std::string edid = simulated_edid({.hdr = SimulatedIdentity::Hdr{}});
  folder.write("edid.bin", edid);
  EXPECT_EQ(outcome("bit-depth"), "pass");
  edid[127] = static_cast<char>(edid[127] + edid[20] - '\x95');
  edid[20] = '\x95';
  folder.write("edid.bin", edid);
  EXPECT_THAT(outcome("bit-depth"), StartsWith("invalid: the EDID reports 6 bits"));
}

}  // namespace
}  // namespace screenproof
