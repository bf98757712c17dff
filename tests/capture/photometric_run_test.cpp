#include <cmath>

#include "analysis/io/text/text.hpp"
#include "analysis/photometry/backlight/backlight.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "capture/photometric/sequences.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "capture/simulated/simulated_meter.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

// The simulated probe, without the stage that moves it, and with one white check dimmer than the other.
class HandHeldProbe final : public LightMeter {
 public:
  explicit HandHeldProbe(LightMeter& probe) : probe_(probe) {}

  MeterAnswer measure(const MeterRequest& request) override {
    MeterAnswer answer = probe_.measure(request);
    if (request.point == "white" && request.position.x > 0.5) *answer.reading->luminance *= 0.9;
    return answer;
  }

 private:
  LightMeter& probe_;
};

class PhotometricRun : public testing::Test {
 protected:
  void run_displayhdr(LightMeter& with) {
    run_displayhdr_sequence({clock, person, display, with}, folder.path(), displayhdr_revision(), run);
  }
  Samples samples() const { return measure_folder_samples(folder.path(), PatternSet::displayhdr, {}).samples; }

  ScratchFolder folder;
  InjectedClock clock;
  ScriptedOperator person;
  SimulatedDisplay display{clock};
  SimulatedPanel panel = panel_built_to(displayhdr_revision().tier("600"));
  SimulatedMeter meter{panel, display, clock};
  DisplayHdrRun run{.declared = declared_by(panel)};
};

TEST(SimulatedDisplays, MeetTheTierThatTheyAreBuiltToAndNoHigher) {
  for (const DisplayHdrTier& tier : displayhdr_revision().tiers) {
    const ScratchFolder folder;
    simulate_displayhdr_folder(folder.path(), tier, {});
    const Result result = displayhdr_result(folder.path());
    EXPECT_EQ(display_text(result.fields["highest_tier"]), tier.name()) << result.message;
    for (const Check& check : result.checks)
      EXPECT_EQ(outcome_of(result, check.id), "pass") << tier.name() << " " << check.id;
    EXPECT_TRUE(result.simulated);
  }
}

TEST(SimulatedDisplays, FailTheCheckThatTheirFaultSpoils) {
  for (const PanelFault& fault : displayhdr_faults()) {
    const ScratchFolder folder;
    simulate_displayhdr_folder(folder.path(), displayhdr_revision().tier("1000"), {.fault = fault.kind});
    EXPECT_EQ(check_of(displayhdr_result(folder.path(), {.tier = "1000"}), fault.shows_in).status, Status::fail)
        << name_of(fault.kind);
  }
}

TEST(SimulatedDisplays, ShowTheirBacklightFaults) {
  const auto value_with = [](SimulatedFault fault, std::string_view id) {
    const ScratchFolder folder;
    simulate_backlight_folder(folder.path(), {.fault = fault});
    return check_of(backlight_result(folder.path()), id).value.value();
  };
  for (const PanelFault& fault : backlight_faults()) {
    EXPECT_GT(value_with(fault.kind, fault.shows_in), 2 * value_with(SimulatedFault::none, fault.shows_in))
        << name_of(fault.kind);
  }
}

TEST(SimulatedDisplays, GiveTheSameBacklightFiguresInImagesAsInReadings) {
  const ScratchFolder folder;
  simulate_backlight_folder(folder / "spots", {.fault = SimulatedFault::uneven});
  simulate_backlight_folder(folder / "images", {.fault = SimulatedFault::uneven, .map_size = PixelSize{240, 160}});
  const Result spots = backlight_result(folder / "spots");
  const Result images = backlight_result(folder / "images");
  EXPECT_EQ(images.verdict(), Verdict::measured);
  for (const char* id :
       {"lnu-white-5x5", "lnu-black-3x3", "contrast-ratio", "luminance-stability", "gamut-area", "gamut-area-4pct"}) {
    EXPECT_NEAR(check_of(images, id).value.value() / check_of(spots, id).value.value(), 1, 0.03) << id;
  }
}

TEST_F(PhotometricRun, KeepsTheStandardsTimesAndCounts) {
  run_displayhdr(meter);
  const Samples all = samples();
  const Samples patch = samples_of(all, "white-patch");
  ASSERT_EQ(patch.size(), 30);
  EXPECT_LE(patch.front().time, Seconds(5));
  EXPECT_EQ(*patch.back().time - *patch.front().time, Seconds(29 * 60));
  EXPECT_EQ(samples_of(all, "flash").size(), 5);
  EXPECT_EQ(samples_of(all, "corner-box").size(), 10);
  EXPECT_GT(clock.now(), std::chrono::minutes(30 + 30 + 5 + 30 + 3 + 3 * 4));
  EXPECT_THAT(person.heard, HasSubstr("Time left"));
}

TEST_F(PhotometricRun, CarriesOnFromTheStartOfTheInterruptedTest) {
  person.wants_to_stop = [&] {
    return display.pattern().name == "full-white" && clock.now() - display.shown_since() > Seconds(150);
  };
  EXPECT_THROW(run_displayhdr(meter), Interrupted);
  EXPECT_EQ(samples_of(samples(), "full-white").size(), 3);
  const double first_patch = samples_of(samples(), "white-patch").at(0).luminance;

  person.wants_to_stop = nullptr;
  run_displayhdr(meter);
  EXPECT_THAT(person.heard, HasSubstr("Carrying on from full-white"));
  EXPECT_EQ(samples_of(samples(), "full-white").size(), 30);
  EXPECT_EQ(samples_of(samples(), "white-patch").at(0).luminance, first_patch);
  EXPECT_EQ(read_readings(folder / "rejected/full-white-1/readings.csv")->rows.size(), 3);

  const Seconds finished = clock.now();
  run_displayhdr(meter);
  EXPECT_EQ(clock.now(), finished);
}

TEST_F(PhotometricRun, WithImagesSetsTheInterruptedOnesAside) {
  SimulatedMeter imager(panel, display, clock, PixelSize{240, 160});
  run.true_black_tiers = false;
  person.wants_to_stop = [&] { return std::filesystem::exists(folder / "flash-02.pf"); };
  run.warm_up = {};
  EXPECT_THROW(run_displayhdr(imager), Interrupted);
  person.wants_to_stop = nullptr;
  run_displayhdr(imager);
  EXPECT_EQ(list_files(folder / "rejected/flash-1", false).size(), 3);
  const Result result = displayhdr_result(folder.path());
  EXPECT_EQ(display_text(result.fields["highest_tier"]), "600") << result.message;
  EXPECT_EQ(result.find_check("timing"), nullptr);
}

TEST_F(PhotometricRun, LeavesTestsThatMoveTheProbeUntilSomeoneIsThere) {
  HandHeldProbe probe(meter);
  run_displayhdr(probe);
  EXPECT_THAT(person.heard, HasSubstr("Someone is needed for corner-box, checker-50"));
  EXPECT_TRUE(samples_of(samples(), "corner-box", "").empty());

  person.on_confirm = [] {};
  person.on_ask = [] { return "10"; };
  run.ask_bit_depth = true;
  run_displayhdr(probe);
  EXPECT_THAT(person.heard, HasSubstr("Move the probe to 8.4% from the screen's left edge and 85.1% from its top"));
  EXPECT_THAT(mean_of(samples_of(samples(), "checker-50", "white")).luminance,
              testing::AllOf(testing::Ge(50), testing::Lt(51)));
  EXPECT_EQ(outcome_of(displayhdr_result(folder.path()), "bit-depth"), "pass");
}

TEST_F(PhotometricRun, MeasuresBothCroppedBoards) {
  run.cropped_checkers = true;
  run_displayhdr(meter);
  for (const char* board : {"checker-4x3", "checker-4x3-mirrored"}) {
    EXPECT_EQ(samples_of(samples(), board, "black").size(), 10);
    EXPECT_NEAR(samples_of(samples(), board, "white").at(0).luminance, 504, 4);
  }
}

TEST_F(PhotometricRun, NeverMixesWithOtherMeasurements) {
  const Path own = folder.write("readings.csv", "pattern,Y\nflash,600\n");
  EXPECT_THAT(failure_of([&] { run_displayhdr(meter); }), HasSubstr("not from a guided run"));
  EXPECT_EQ(read_text(own), "pattern,Y\nflash,600\n");
  std::filesystem::remove(own);
  run_displayhdr(meter);
  run.declared.max_luminance = 1000;
  EXPECT_THAT(failure_of([&] { run_displayhdr(meter); }), HasSubstr("other settings"));
}

TEST(CheckerboardSearch, FindsTheLowestCodeOnAnyRisingCurve) {
  for (const double gain : {0.05, 0.7, 1.0, 1.4, 9.0}) {
    for (const double power : {0.5, 1.0, 1.6}) {
      int readings = 0;
      const auto curve = [&](int code) { return gain * std::pow(luminance_of_pq_code(code), power); };
      const int code = lowest_code_reaching(50, 450, 769, [&](int tried) { return ++readings, curve(tried); });
      EXPECT_TRUE(curve(code) >= 50 || code == 769);
      EXPECT_LT(curve(code - 1), 50);
      EXPECT_LE(readings, power == 1 && gain == 1 ? 3 : 15);
    }
  }
}

}  // namespace
}  // namespace screenproof
