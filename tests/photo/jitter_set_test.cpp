#include "analysis/photo/jitter/jitter_set.hpp"

#include <map>
#include <mutex>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/set_brightness.hpp"
#include "tests/photo/scenes.hpp"

namespace screenproof {
namespace {

class JitterSetTest : public testing::Test {
 protected:
  JitterSetTest() { scene_.bench.panel.driver_gains = {1, 1.02, 1.04, 1.02, 1, 0.98}; }

  void add(double filed_hz, const DisplayTiming& timing = {}, std::optional<double> true_hz = {}) {
    BoxScene scene = scene_;
    scene.timing = timing;
    const VideoRate rate = fps(true_hz.value_or(filed_hz));
    scene.brightness = 1.0 * fps(filed_hz).iso / rate.iso;
    const auto photo = [&](int shot) {
      const int number = 2 * static_cast<int>(pairs_.size()) + shot;
      return folder_.write(std::to_string(number), jitter_photo(scene, rate, number).bytes);
    };
    pairs_.push_back({photo(0), photo(1), fps(filed_hz)});
  }

  Result alone(std::size_t pair) const { return judge_jitter(pairs_[pair].a, pairs_[pair].b, {pairs_[pair].rate}); }

  BoxScene scene_;
  ScratchFolder folder_;
  std::vector<JitterPair> pairs_;
};

TEST_F(JitterSetTest, IsItsOwnFlatEvenWhereOtherRatesAreUneven) {
  add(24);
  add(25, {.fixed_refresh_hz = 144});
  add(48, {.jitter_rms = Milliseconds(1.5)});
  EXPECT_TRUE(decided_by(alone(0), "cadence", Status::invalid, "Take a flat"));
  const JitterSet set(pairs_, {});
  const Result steady = set.judge(0);
  EXPECT_TRUE(decided_by(steady, "cadence", Status::pass));
  EXPECT_EQ(basis_of(steady, "mura"), Basis::measured);
  EXPECT_EQ(basis_of(steady, "rate"), Basis::measured);
  std::vector<double> errors_ms;
  for (const Value& zone : steady.fields["zones"].array())
    errors_ms.push_back(zone["duration_ms"].array()[0].number() - 1000.0 / 24);
  EXPECT_LT(root_mean_square(errors_ms), 0.06);
  EXPECT_EQ(set.judge(1).verdict(), Verdict::fail);
  EXPECT_EQ(set.judge(2).verdict(), Verdict::fail);
}

TEST_F(JitterSetTest, DoesNotTakeTheSameFaultAtEveryRateForThePanel) {
  scene_.bench.panel.driver_gains = {};
  for (const double hz : {23.976, 24.0, 25.0, 30.0})
    add(hz, {.duration_errors = {Milliseconds(0.8), Milliseconds(-0.8)}});
  const JitterSet set(pairs_, {});
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair)
    EXPECT_TRUE(decided_by(set.judge(pair), "cadence", Status::fail)) << pair;
}

TEST_F(JitterSetTest, ExposesAMisfiledPairByItsBrightness) {
  add(25);
  add(48);
  add(59.94);
  add(60, {}, 50);
  const JitterSet set(pairs_, {});
  EXPECT_TRUE(decided_by(set.judge(2), "rate", Status::pass));
  EXPECT_TRUE(decided_by(set.judge(3), "rate", Status::invalid, "about 50 fps"));
  EXPECT_EQ(basis_of(set.judge(3), "rate"), Basis::contradicted);
}

TEST_F(JitterSetTest, FindsABlackColumnAtTheEdgeThatNoPairCouldSee) {
  scene_.bench.panel = {.contrast = 1e6};
  scene_.bench.room = {.wall_light = 0, .desk_light = 0, .has_power_lamp = false, .bezel_light = 0};
  add(25);
  add(30, {.lost_every = 6, .first_lost = 5});
  EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(1), "cadence", Status::fail, "5 of 30 frames are dropped"));
}

TEST(SetBrightness, AnIsoBelow100WidensTheDoubtButStillExposesAMisfiledPair) {
  // ISO 80 may really be 100. The pair ran at 30 fps, so it has 1.6 times the light of the others.
  const PairBrightness misfiled{48, 1.6 * 90 / 48, 90, true, 0.11};
  const std::array others{PairBrightness{50, 160.0 / 50, 160, true}, PairBrightness{60, 200.0 / 60, 200, true}};
  EXPECT_EQ(rate_by_brightness(misfiled, others).basis, Basis::contradicted);
  const PairBrightness at_base_iso{24, 100.0 / 24, 90, true, 0.11};
  EXPECT_EQ(rate_by_brightness(at_base_iso, others).basis, Basis::measured);
}

TEST(SetBrightness, ExposesASetThatRanAtOneRateThroughout) {
  std::vector<PairBrightness> others;
  for (const double hz : {23.976, 25.0, 29.97, 30.0, 48.0, 50.0, 60.0}) others.push_back({hz, 1, 100, false});
  EXPECT_EQ(rate_by_brightness({24, 1, 100, false}, others).basis, Basis::contradicted);
}

TEST_F(JitterSetTest, DoesNotBlameTimingForAWindowThatOnlyOnePairMirrors) {
  scene_.bench.panel.driver_gains = {};
  add(25);
  add(50);
  scene_.bench.room.window = {
      .centre = {0.5, 0.5}, .size = {1.0 / 3, 0.5}, .bars = {-1, -1}, .light = 0.06, .softness = 0.002};
  add(24);
  EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(2), "cadence", Status::invalid, "in the same light"));
}

TEST_F(JitterSetTest, MeasuresADriftInFullOnAPanelWithDriverBlocks) {
  scene_.bench.panel.driver_gains = {1, 1.02, 1, 1.02, 1, 1.02};
  scene_.drive.black_lines = true;
  DisplayTiming drift;
  for (int frame = 0; frame < 48; ++frame) drift.duration_errors.emplace_back(1.6 * (frame / 23.5 - 1));
  add(48, drift);
  add(25);
  add(50);
  const Result result = JitterSet(pairs_, {}).judge(0);
  EXPECT_TRUE(decided_by(result, "cadence", Status::fail));
  EXPECT_NEAR(*result.find_check("cadence")->value, 1.46, 0.3);
}

TEST_F(JitterSetTest, AStepThatIsTheSameAtDistantRatesIsThePanelsEvenOnABorderOfBoth) {
  scene_.bench.panel.driver_gains = {1, 1.035};
  add(24);
  add(60);
  EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(0), "cadence", Status::pass));
}

TEST_F(JitterSetTest, SeesAnEvenReflectionThatDilutesTheErrors) {
  scene_.bench.room.stated_at_iso = 100;
  scene_.bench.room.window = {.centre = {0.5, 0.5}, .size = {2, 2}, .light = 0.3};
  scene_.bench.sensor.has_preview = true;
  for (const double hz : {24, 25, 50}) add(hz);
  add(60, {.duration_errors = {Milliseconds(0.8), Milliseconds(-0.8), Milliseconds(0)}});
  const Result result = JitterSet(pairs_, {}).judge(3);
  EXPECT_EQ(basis_of(result, "stray-light"), Basis::measured);
  EXPECT_NEAR((result.fields["zones"].array()[30]["duration_ms"].array()[0].number() - 1000.0 / 60), 0.8, 0.15);
  EXPECT_NE(result.verdict(), Verdict::pass);
}

TEST_F(JitterSetTest, OneExposureServesOneRate) {
  add(24);
  pairs_.push_back({pairs_[0].a, pairs_[0].b, fps(23.976)});
  EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(1), "rate", Status::invalid, "also filed under 24 fps"));
}

TEST_F(JitterSetTest, PairsFromAnotherPositionAreNoFlat) {
  add(24);
  scene_.bench.lens.offset = {0.05, 0};
  add(25);
  EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(0), "cadence", Status::invalid, "Take a flat"));
}

TEST_F(JitterSetTest, DecodesEachFileOnceAndKeepsABrokenOneToItsOwnPair) {
  add(24);
  const Path flat = folder_.write("flat", flat_photo(scene_, 9));
  pairs_[0].flat = flat;
  pairs_.push_back({pairs_[0].b, folder_.write("broken", "no photo"), fps(25), {}, flat});
  std::mutex mutex;
  std::map<Path, int> reads;
  const JitterSet set(pairs_, {.read = [&](const Path& file) {
                        const std::scoped_lock lock(mutex);
                        ++reads[file];
                        return read_photo(file);
                      }});
  EXPECT_THAT(reads, testing::AllOf(testing::SizeIs(4), testing::Each(testing::Pair(testing::_, 1))));
  EXPECT_TRUE(decided_by(set.judge(0), "cadence", Status::pass));
  EXPECT_EQ(basis_of(set.judge(0), "mura"), Basis::stated);
  EXPECT_ANY_THROW(set.judge(1));
}

TEST_F(JitterSetTest, AFlatThatWasOnlyFoundNearbyAndCannotServeWarns) {
  scene_.bench.panel.driver_gains = {};
  add(24);
  scene_.bench.lens.offset = {0.05, 0};
  for (const std::string& bytes : {flat_photo(scene_, 9), std::string("no photo")}) {
    pairs_[0].flat = folder_.write("flat", bytes);
    pairs_[0].flat_is_optional = true;
    EXPECT_TRUE(decided_by(JitterSet(pairs_, {}).judge(0), "flat", Status::warn, "not used"));
  }
}

}  // namespace
}  // namespace screenproof
