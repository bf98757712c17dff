// The stages that turn steps into durations, and durations into a finding, on numbers that are made up here.

#include "analysis/photo/jitter/cadence.hpp"

#include <cmath>
#include <functional>
#include <random>

#include "analysis/photo/jitter/fixed_steps.hpp"
#include "analysis/photo/jitter/pull_down.hpp"
#include "analysis/photo/jitter/set_brightness.hpp"
#include "analysis/photo/jitter/stray_light.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "tests/photo/scenes.hpp"

namespace screenproof {
namespace {

FrameDurations durations_off_by(const VideoRate& rate, double uncertainty_ms,
                                const std::function<double(int)>& error_ms) {
  FrameDurations durations;
  for (int zone = 0; zone < rate.grid().count(); ++zone)
    durations.push_back(
        FrameDuration{rate.frame_duration() + Milliseconds(error_ms(zone)), Milliseconds(uncertainty_ms)});
  return durations;
}

std::vector<BorderStep> exact_steps(const FrameDurations& durations, BoxGrid grid, double sigma) {
  std::vector<BorderStep> steps;
  for (int zone = 0; zone < grid.count(); ++zone) {
    for (const int next : {(zone + 1) % grid.columns == 0 ? grid.count() : zone + 1, zone + grid.columns}) {
      if (next < grid.count())
        steps.push_back({zone, next, std::log(durations[next]->value / durations[zone]->value), sigma});
    }
  }
  return steps;
}

CadenceFinding finding_for(const FrameDurations& durations, const VideoRate& rate, bool is_flattened = false) {
  CadenceEvidence evidence{.durations = {durations, durations}};
  std::vector<BorderStep> steps = exact_steps(durations, rate.grid(), 0.001);
  for (BorderStep& step : steps) step.is_flattened = is_flattened;
  const FrameDurations rest =
      without_offsets(durations, fixed_step_offsets(evidence.durations, steps, rate.grid()), rate.frame_duration());
  evidence.without_fixed_steps = {rest, rest};
  return cadence_finding(evidence, rate);
}

TEST(Cadence, APassNeedsFramesWithinTheLimitAndWellMeasured) {
  const auto scattered = [](double size_ms) { return [=](int zone) { return zone % 7 < 3 ? size_ms : -size_ms; }; };
  EXPECT_EQ(finding_for(durations_off_by(fps(24), 0.2, scattered(0.49)), fps(24)), CadenceFinding::even);
  EXPECT_EQ(finding_for(durations_off_by(fps(24), 0.2, scattered(0.52)), fps(24)), CadenceFinding::near_the_limit);
  EXPECT_EQ(finding_for(durations_off_by(fps(24), 0.2, scattered(0.71)), fps(24)), CadenceFinding::uneven);
  EXPECT_EQ(finding_for(durations_off_by(fps(24), 1.6, scattered(0)), fps(24)), CadenceFinding::too_uncertain);
}

TEST(Cadence, NoAmountOfNoiseExcusesFramesThatMeasureOverSixTenths) {
  for (const double uncertainty_ms : {0.2, 0.6, 0.8}) {
    const FrameDurations durations =
        durations_off_by(fps(25), uncertainty_ms, [](int zone) { return zone % 7 == 0 ? 0.6 : 0.0; });
    EXPECT_EQ(status_of(finding_for(durations, fps(25))), Status::invalid);
  }
}

TEST(Cadence, HiddenZonesAreNotProvedEven) {
  FrameDurations durations = durations_off_by(fps(24), 0.1, [](int) { return 0; });
  std::fill_n(durations.begin(), 4, std::nullopt);
  EXPECT_EQ(judge_cadence({.durations = {durations, durations}}, fps(24)).status, Status::pass);
  durations[4].reset();
  EXPECT_EQ(judge_cadence({.durations = {durations, durations}}, fps(24)).status, Status::invalid);
}

TEST(Cadence, NeighboursFurtherApartThanTheRangeFailHoweverUnsureEachIs) {
  FrameDurations durations = durations_off_by(fps(25), 0.6, [](int zone) { return zone % 2 == 0 ? 0.8 : -0.8; });
  EXPECT_EQ(finding_for(durations, fps(25)), CadenceFinding::near_the_limit);
  for (std::optional<FrameDuration>& duration : durations) duration->uncertainty_to_next = Milliseconds(0.3);
  EXPECT_EQ(finding_for(durations, fps(25)), CadenceFinding::uneven);
}

TEST(Cadence, SmallStepsDownWholeColumnsAskForAFlatAndFailWithOne) {
  const FrameDurations halves = durations_off_by(fps(24), 0.1, [](int zone) { return zone % 6 < 3 ? 0.9 : -0.9; });
  EXPECT_EQ(finding_for(halves, fps(24)), CadenceFinding::fixed_step);
  EXPECT_EQ(finding_for(halves, fps(24), true), CadenceFinding::uneven);
}

TEST(Cadence, PullDownFailsEvenWhereItFallsOnWholeColumns) {
  // 25 fps at 480 Hz: four frames of 19 refreshes and one of 20, a step of only 5%.
  const FrameDurations durations =
      durations_off_by(fps(25), 0.05, [](int zone) { return (zone % 5 == 2 ? 20 : 19) * 1000.0 / 480 - 40; });
  EXPECT_TRUE(follows_fixed_refresh(durations, fps(25)));
  EXPECT_EQ(finding_for(durations, fps(25)), CadenceFinding::uneven);
}

TEST(Cadence, ThreeZonesInARowAreTheShuttersOnlyIfTheyErrAlike) {
  const auto with_middle = [](double middle_ms) {
    return durations_off_by(fps(60), 0.1,
                            [=](int zone) { return zone == 21 ? middle_ms : 2.0 * (zone == 20 || zone == 22); });
  };
  EXPECT_EQ(finding_for(with_middle(2), fps(60)), CadenceFinding::shutter_stretch);
  EXPECT_EQ(finding_for(with_middle(-4), fps(60)), CadenceFinding::uneven);
}

TEST(Cadence, APulsingBacklightExcusesOnlyWhatItCouldCause) {
  const auto finding_at = [](double size_ms) {
    const FrameDurations durations =
        durations_off_by(fps(25), 0.1, [=](int zone) { return zone % 2 ? size_ms : -size_ms; });
    return cadence_finding({.durations = {durations, durations}, .backlight_error = Milliseconds(2)}, fps(25));
  };
  EXPECT_EQ(finding_at(1.5), CadenceFinding::pulsing_backlight);
  EXPECT_EQ(finding_at(8), CadenceFinding::uneven);
}

TEST(FrameDurations, AStepThatNoOtherBearsOutIsOutvoted) {
  const FrameDurations truth = durations_off_by(fps(30), 0, [](int zone) { return zone == 8 ? 2.0 : 0.0; });
  std::vector<BorderStep> steps = exact_steps(truth, fps(30).grid(), 0.001);
  steps[30].step += 0.08;
  const FrameDurations found = frame_durations(steps, ZoneLevels(30, 160.0), fps(30).grid(), fps(30).frame_duration());
  for (int zone = 0; zone < 30; ++zone)
    EXPECT_NEAR(found[zone]->value.count(), truth[zone]->value.count(), 0.02) << zone;
}

TEST(FrameDurations, UncertaintiesHoldForErrorsOfSingleStepsAndOfWholeLines) {
  const VideoRate rate = fps(48);
  const FrameDurations truth = durations_off_by(rate, 0, [](int) { return 0; });
  std::mt19937 random(5);
  std::normal_distribution<double> normal;
  int outside = 0;
  constexpr int trials = 60;
  for (int trial = 0; trial < trials; ++trial) {
    std::array<double, 8> of_line;
    for (double& error : of_line) error = 0.003 * normal(random);
    std::vector<BorderStep> steps = exact_steps(truth, rate.grid(), 0.004);
    for (BorderStep& step : steps) {
      step.step += 0.004 * normal(random);
      if (step.to_zone != step.from_zone + 1) continue;
      step.line_sigma = 0.003;
      step.step += of_line[step.to_zone % 8];
    }
    for (const auto& found : frame_durations(steps, ZoneLevels(48, 160.0), rate.grid(), rate.frame_duration()))
      outside += std::chrono::abs(found->value - rate.frame_duration()) > found->uncertainty;
  }
  EXPECT_THAT(outside / (48.0 * trials), testing::AllOf(testing::Gt(0.01), testing::Lt(0.06)));
}

TEST(StrayLight, UndoesTheDilutionAndAddsItsDoubt) {
  const FrameDurations diluted = durations_off_by(fps(24), 0, [](int zone) { return zone == 9 ? 0.6 : 0.0; });
  const FrameDurations whole =
      undiluted(diluted, {.part = 0.4, .doubt = 0.06}, ZoneLevels(24, 160.0), fps(24).grid(), fps(24).frame_duration());
  EXPECT_NEAR((whole[9]->value - fps(24).frame_duration()).count(), 1, 1e-6);
  EXPECT_NEAR(whole[9]->uncertainty.count(), 0.1, 1e-6);
}

PairBrightness brightness_of(double filed_hz, double true_hz, double exposure_error = 1) {
  const double sensitivity = fps(filed_hz).iso / (5.6 * 5.6);
  return {filed_hz, exposure_error * sensitivity * (1 / true_hz + 0.001), sensitivity, true};
}

TEST(SetBrightness, ExposesEveryRateThatIsAFifthOffAndNoRightOne) {
  for (const VideoRate& filed : adaptive_sync_cts.jitter.rates) {
    std::vector<PairBrightness> others;
    for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) others.push_back(brightness_of(rate.hz(), rate.hz()));
    for (const double exposure_error : {0.96, 1.04}) {
      EXPECT_EQ(rate_by_brightness(brightness_of(filed.hz(), filed.hz(), exposure_error), others).basis,
                Basis::measured);
    }
    for (const VideoRate& truly : adaptive_sync_cts.jitter.rates) {
      if (std::abs(std::log(truly.hz() / filed.hz())) < 0.18) continue;
      const RateByBrightness found = rate_by_brightness(brightness_of(filed.hz(), truly.hz()), others);
      EXPECT_EQ(found.basis, Basis::contradicted) << truly.name << " as " << filed.name;
      EXPECT_NEAR(found.apparent_hz / truly.hz(), 1, 0.04);
    }
  }
}

TEST(SetBrightness, NearlyTheSameRateProvesNothing) {
  EXPECT_EQ(rate_by_brightness(brightness_of(24, 24), std::array{brightness_of(25, 25)}).basis, Basis::stated);
  EXPECT_EQ(rate_by_brightness(brightness_of(24, 24), {}).basis, Basis::stated);
}

}  // namespace
}  // namespace screenproof
