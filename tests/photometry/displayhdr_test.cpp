#include "analysis/photometry/displayhdr/displayhdr.hpp"

#include "analysis/core/error.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

// Starts with a display that meets DisplayHDR 600.
class DisplayHdrReadings : public testing::Test {
 protected:
  DisplayHdrReadings() {
    sheet.set("white-patch", "center", 640, {.count = 30});
    sheet.set("flash", "center", 640, {.count = 5});
    sheet.set("full-white", "center", 380, {.count = 30});
    sheet.set("corner-box", "center", 0.08);
    sheet.set("corner-box", "lower-left", 500);
    sheet.set("corner-box", "upper-right", 480);
    set_board("checker-50", 50.5, 0.078125);
    set_board("checker-5", 5.05, 0.0390625);
    for (const std::string size : {"patch", "full"}) {
      sheet.set(size + "-red", "", 150, {.colour = p3_d65_primaries.red});
      sheet.set(size + "-green", "", 440, {.colour = p3_d65_primaries.green});
      sheet.set(size + "-blue", "", 50, {.colour = p3_d65_primaries.blue});
    }
    for (const int code : displayhdr_revision().gray_codes)
      sheet.set(fmt::format("gray-{}", code), "", luminance_of_pq_code(code));
  }

  void set_board(const std::string& pattern, double white, double black, int blacks = 2) {
    sheet.set(pattern, "white", white, {.count = 2});
    sheet.set(pattern, "black", black, {.count = blacks});
  }

  void make_true_black() {
    options.tier = "true-black-600";
    sheet.set("corner-box", "center", 0.0003, {.count = 10});
    set_board("checker-full", 505, 0.0005, 10);
  }

  Result analyse() { return displayhdr_result(sheet.save(folder), options); }
  std::string outcome(std::string_view id) { return outcome_of(analyse(), id); }

  ScratchFolder folder;
  ReadingsSheet sheet;
  DisplayHdrOptions options{.tier = "600"};
};

TEST_F(DisplayHdrReadings, GiveTheValuesWorkedByHand) {
  const Result result = analyse();
  EXPECT_NEAR(*check_of(result, "dimming-50").value, 13, 1e-9);
  EXPECT_NEAR(*check_of(result, "dimming-5").value, 14, 1e-9);
  EXPECT_EQ(check_of(result, "corner-white").value, 480);
  EXPECT_EQ(check_of(result, "rgb-sum-patch").value, 640);
  EXPECT_NEAR(*check_of(result, "p3-full").value, 100, 1e-6);
  EXPECT_NEAR(*check_of(result, "itp-636").value, 0, 1e-6);
  for (const char* id : {"rise-time", "edid", "bit-depth"}) EXPECT_EQ(check_of(result, id).status, Status::incomplete);
  EXPECT_EQ(check_of(result, "timing").status, Status::warn);
  EXPECT_EQ(result.verdict(), Verdict::incomplete);
}

TEST_F(DisplayHdrReadings, TakeTheRiseTimeProbesPolarity) {
  // The probe reads 3.3 V dark and 1 V lit. The light rises in about 200 ms, and falls in 7.
  std::string recording = "time_s,volts\n";
  double light = 0;
  for (int sample = 0; sample < 120'000; ++sample) {
    const bool is_lit = sample / 10'000 % 2 == 1;
    light += is_lit ? (1 - light) / 180 : -light / 6;
    recording += fmt::format("{:.4f},{:.5f}\n", sample / 2000.0, 3.3 - 2.3 * light);
  }
  options.evidence.rise_time = folder.write("rise-time.csv", recording);
  EXPECT_EQ(check_of(analyse(), "rise-time").status, Status::invalid);
  options.evidence.polarity = ProbePolarity::inverted;
  const Result result = analyse();
  EXPECT_EQ(check_of(result, "rise-time").status, Status::fail);
  EXPECT_THAT(result.premises, testing::Contains(AllOf(testing::Field(&Premise::id, "polarity"),
                                                       testing::Field(&Premise::basis, Basis::stated))));
}

TEST_F(DisplayHdrReadings, AreHeldToTheRevisionThatIsGiven) {
  DisplayHdrRevision other = displayhdr_revision();
  other.citation = "Another CTS";
  other.method.flash_readings = 6;
  DisplayHdrMeasurement measured = measure_displayhdr_folder(sheet.save(folder));
  EXPECT_EQ(judge_displayhdr(measured).tier->name(), "600");

  measured.revision = &other;
  measured.light = measure_displayhdr(measured.folder.samples, other, std::nullopt);
  const DisplayHdrOutcome judged = judge_displayhdr(measured, "600");
  EXPECT_EQ(judged.highest_tier, nullptr);
  const Result result = displayhdr_result(measured, judged);
  EXPECT_EQ(check_of(result, "flash").message, "has 5 of the 6 readings");
  EXPECT_THAT(check_of(result, "edid").clause, StartsWith("Another CTS"));
}

TEST_F(DisplayHdrReadings, FindTheHighestTierAndWhatBlocksTheNext) {
  options.tier.reset();
  EXPECT_EQ(analyse().fields["highest_tier"].text(), "600");
  EXPECT_THAT(analyse().message, HasSubstr("For DisplayHDR 1000, the display fails white-patch, flash"));
  sheet.remove("gray-636");
  EXPECT_EQ(analyse().fields["highest_tier"].text(), "500");
  EXPECT_THAT(analyse().message, HasSubstr("lacks itp-636"));
  sheet.set("flash", "center", 399, {.count = 5});
  EXPECT_TRUE(analyse().fields["highest_tier"].is_null());
  EXPECT_EQ(analyse().verdict(), Verdict::fail);
}

TEST_F(DisplayHdrReadings, OnAStrictLimitFail) {
  sheet.set("white-patch", "center", 600, {.count = 29});
  sheet.add("white-patch", "center", 660, {});
  sheet.set("corner-box", "center", 0.1, {.count = 3});
  sheet.set("patch-green", "", 400, {.colour = p3_d65_primaries.green});
  const Result result = analyse();
  for (const char* id : {"white-patch", "white-patch-stability", "corner-black"})
    EXPECT_EQ(check_of(result, id).status, Status::fail) << id;
  EXPECT_EQ(outcome_of(result, "rgb-sum-patch"), "pass");
}

TEST_F(DisplayHdrReadings, TooFewAreIncompleteUnlessOneFails) {
  sheet.set("white-patch", "center", 640, {.count = 29});
  EXPECT_EQ(outcome("white-patch"), "incomplete: has 29 of the 30 readings");
  EXPECT_THAT(outcome("dimming-5"), StartsWith("incomplete"));
  sheet.set("flash", "center", 590);
  EXPECT_THAT(outcome("flash"), StartsWith("fail"));
}

TEST_F(DisplayHdrReadings, MustKeepTheErratasTiming) {
  const auto white_with = [&](double first_s, double interval_s) {
    sheet.set("full-white", "center", 380, {.count = 30, .first_time_s = first_s, .interval_s = interval_s});
    return outcome("full-white");
  };
  EXPECT_EQ(white_with(5, 60), "pass");
  EXPECT_THAT(white_with(6, 60), AllOf(StartsWith("invalid"), HasSubstr("within 5 s")));
  EXPECT_THAT(white_with(2, 10), AllOf(StartsWith("invalid"), HasSubstr("span 290 s")));
  EXPECT_THAT(white_with(2, 120), AllOf(StartsWith("invalid"), HasSubstr("no reading from")));
  sheet.set("corner-box", "center", 0.08, {.first_time_s = 11});
  EXPECT_THAT(outcome("corner-black"), HasSubstr("within 10 s"));
  sheet.set("gray-520", "", 100, {.first_time_s = 7});
  EXPECT_THAT(outcome("itp-520"), HasSubstr("within 5 s"));
}

TEST_F(DisplayHdrReadings, OnOneSessionClockAreNotCalledLate) {
  sheet.set("corner-box", "center", 0.08, {.first_time_s = 100});
  sheet.set("flash", "center", 640, {.count = 5, .first_time_s = 200, .interval_s = 62});
  sheet.set("full-white", "center", 380, {.count = 30, .first_time_s = 600, .interval_s = 60});
  EXPECT_EQ(outcome("full-white"), "pass");
  EXPECT_EQ(outcome("corner-black"), "pass");
  EXPECT_THAT(outcome("timing"), HasSubstr("runs on"));
}

TEST_F(DisplayHdrReadings, NeedTheCheckerboardsWhiteOnTarget) {
  set_board("checker-50", 49.8, 0.07);
  EXPECT_THAT(outcome("dimming-50"), AllOf(StartsWith("invalid"), HasSubstr("Raise")));
  set_board("checker-50", 58, 0.07);
  EXPECT_EQ(outcome("dimming-50"), "pass");
  set_board("checker-50", 58, 0.17);
  EXPECT_THAT(outcome("dimming-50"), AllOf(StartsWith("invalid"), HasSubstr("Lower")));
  set_board("checker-50", 51, 0.17);
  EXPECT_THAT(outcome("dimming-50"), StartsWith("fail"));
}

TEST_F(DisplayHdrReadings, NeverMakeUpABlack) {
  sheet.set("corner-box", "center", 0);
  set_board("checker-5", 5.05, -0.001);
  EXPECT_THAT(outcome("corner-black"), AllOf(StartsWith("invalid"), HasSubstr("the black floor setting")));
  EXPECT_THAT(outcome("dimming-5"), StartsWith("invalid"));
  options.instrument.black_floor = 0.01;
  EXPECT_EQ(outcome("dimming-5"), "pass");
  EXPECT_EQ(outcome("corner-black"), "pass");
  EXPECT_THAT(check_of(analyse(), "corner-black").message, StartsWith("below 0.01"));
  options.instrument.black_floor = 0.2;
  EXPECT_THAT(outcome("corner-black"), StartsWith("invalid: is only known to be below 0.2"));
  EXPECT_THAT(outcome("dimming-50"), StartsWith("invalid"));
}

TEST_F(DisplayHdrReadings, ForTrueBlackAverageTenBlacks) {
  make_true_black();
  EXPECT_EQ(outcome("checker-black"), "pass");
  EXPECT_EQ(outcome("black-repeats"), "pass");
  EXPECT_EQ(analyse().find_check("dimming-50"), nullptr);
  EXPECT_EQ(analyse().fields["highest_tier"].text(), "true-black-600");
  sheet.set("corner-box", "center", 0.0003);
  EXPECT_EQ(outcome("corner-black"), "pass");
  EXPECT_THAT(outcome("black-repeats"), StartsWith("incomplete"));
  set_board("checker-full", 200, 0.0001);
  EXPECT_THAT(outcome("checker-black"), HasSubstr("dimmer than full-white"));
}

TEST_F(DisplayHdrReadings, AverageThePairOfCroppedBoards) {
  make_true_black();
  sheet.remove("checker-full");
  set_board("checker-4x3", 505, 0.0002, 10);
  EXPECT_THAT(outcome("checker-black"), HasSubstr("checker-4x3-mirrored"));
  set_board("checker-4x3-mirrored", 505, 0.0006, 1);
  EXPECT_NEAR(*check_of(analyse(), "checker-black").value, 0.0004, 1e-12);
  set_board("checker-full", 505, 0.0009, 10);
  EXPECT_THAT(outcome("checker-black"), AllOf(StartsWith("fail"), HasSubstr("without the 4x3")));
}

TEST_F(DisplayHdrReadings, UnderTheWrongNameAreNotJudged) {
  sheet.set("patch-red", "", 440, {.colour = p3_d65_primaries.green});
  EXPECT_THAT(outcome("p3-patch"), AllOf(StartsWith("invalid"), HasSubstr("is green")));
  sheet.set("gray-256", "", 14.9);
  sheet.set("gray-340", "", 5.2);
  EXPECT_THAT(outcome("itp-256"), HasSubstr("Check their names"));
  sheet.set("flsh", "", 100);
  sheet.set("checker-5", "1", 100);
  EXPECT_THAT(outcome("unused"), AllOf(HasSubstr("flsh"), HasSubstr("no point \"1\"")));
}

TEST_F(DisplayHdrReadings, MayNumberTheCheckerboardsCells) {
  sheet.remove("checker-5");
  for (const char* cell : {"9", "16"}) sheet.set("checker-5", cell, 5.1);
  for (const char* cell : {"10", "15"}) sheet.set("checker-5", cell, 0.0390625);
  EXPECT_NEAR(check_of(analyse(), "dimming-5").value.value(), 14, 1e-9);
}

TEST_F(DisplayHdrReadings, ComeFromArgyllWithACorrection) {
  sheet.remove("gray-520");
  folder.write("gray.ti3", read_file(source_folder() / "tests/fuzz/seeds/readings/gray.ti3", 1000));
  EXPECT_LT(check_of(analyse(), "itp-520").value.value(), 1);
  EXPECT_TRUE(analyse().fields["meter_correction"].is_null());
  options.instrument.correction = read_meter_correction(source_folder() / "tests/fuzz/seeds/readings/meter.ccmx");
  EXPECT_NEAR(*check_of(analyse(), "flash").value, 640 * 1.1, 1e-6);
  EXPECT_EQ(analyse().fields["meter_correction"]["instrument"].text(), "Meter");
}

TEST_F(DisplayHdrReadings, TakeTheBitDepthFromTheDeclarations) {
  folder.write("declarations.txt", "bit-depth-seen: 8\n");
  EXPECT_THAT(outcome("bit-depth"), StartsWith("fail"));
  EXPECT_EQ(analyse().fields["highest_tier"].text(), "400");
}

TEST(DisplayHdrFolder, WithNoMeasurementsIsAnError) {
  const ScratchFolder folder;
  folder.write("IMG_1.tif", "x");
  EXPECT_THAT([&] { displayhdr_result(folder.path()); }, testing::ThrowsMessage<InputError>(HasSubstr("IMG_1.tif")));
}

}  // namespace
}  // namespace screenproof
