#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "analysis/core/colour.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/least_squares.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/result.hpp"
#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

Result result_with(std::initializer_list<Status> statuses) {
  Result result;
  for (const Status status : statuses) result.checks.push_back({.status = status});
  return result;
}

TEST(Verdict, IsTheFirstOfFailInvalidAndIncomplete) {
  EXPECT_EQ(result_with({Status::incomplete, Status::fail, Status::invalid}).verdict(), Verdict::fail);
  EXPECT_EQ(result_with({Status::incomplete, Status::pass, Status::invalid}).verdict(), Verdict::invalid);
  EXPECT_EQ(result_with({Status::incomplete, Status::pass}).verdict(), Verdict::incomplete);
  EXPECT_EQ(result_with({Status::warn, Status::pass, Status::skipped}).verdict(), Verdict::pass);
  EXPECT_EQ(result_with({Status::warn, Status::measured}).verdict(), Verdict::measured);
}

TEST(Verdict, PutsAnErrorAmongPartsAfterFailAndBeforeInvalid) {
  Result batch{.parts = {result_with({Status::invalid}), error_result("jitter", "broken")}};
  EXPECT_EQ(batch.verdict(), Verdict::error);
  batch.parts.push_back(result_with({Status::fail}));
  EXPECT_EQ(batch.verdict(), Verdict::fail);
}

TEST(Verdict, HasTheDocumentedExitStatus) {
  for (const auto& [verdict, status] : {std::pair{Verdict::pass, 0},
                                        {Verdict::measured, 0},
                                        {Verdict::fail, 1},
                                        {Verdict::error, 2},
                                        {Verdict::invalid, 3},
                                        {Verdict::incomplete, 3}}) {
    EXPECT_EQ(exit_status(verdict), status) << name_of(verdict);
  }
}

TEST(Value, MakesNullOfWhatJsonCannotHold) {
  EXPECT_TRUE(Value(std::nan("")).is_null());
  EXPECT_TRUE(Value(HUGE_VAL).is_null());
  EXPECT_TRUE(Value(Value::Object{{"a", 1}})["b"].is_null());
  EXPECT_THROW(Value("text").number(), Error);
}

TEST(Statistics, InterpolatesQuantilesAndResistsOutliers) {
  EXPECT_DOUBLE_EQ(median({4, 1, 3, 2}), 2.5);
  EXPECT_DOUBLE_EQ(quantile({0, 10, 20}, 0.25), 5);
  EXPECT_NEAR(robust_deviation({-1, 0, 1, 1000, -1000}), 1.4826, 1e-3);
  EXPECT_TRUE(std::isnan(median({})));
}

// NIST's StRD data set NoInt1, whose certified slope is 2.07438016528926.
TEST(LeastSquares, ReproducesACertifiedFit) {
  LeastSquares fit(1);
  for (int i = 0; i <= 10; ++i) fit.add(std::array{60.0 + i}, 130.0 + i);
  EXPECT_NEAR(fit.solve()[0], 2.07438016528926, 1e-12);
}

TEST(LeastSquares, RecoversAnyPlaneAndItsVariance) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-5, 5);
  for (int trial = 0; trial < 50; ++trial) {
    const std::array truth{any(random), any(random), any(random)};
    LeastSquares fit(3);
    for (const double x : {-1, 1}) {
      for (const double y : {-1, 1}) fit.add(std::array{1.0, x, y}, truth[0] + truth[1] * x + truth[2] * y);
    }
    for (std::size_t i = 0; i < 3; ++i) EXPECT_NEAR(fit.solve()[i], truth[i], 1e-12);
    EXPECT_NEAR(fit.covariance()[4], 0.25, 1e-12);
  }
}

TEST(Parallel, DoesEveryItemOnceAndBlamesTheFirstThatFails) {
  std::vector<int> visits(100);
  std::size_t done = 0;
  for_each_in_parallel(visits.size(), [&](std::size_t i) { ++visits[i]; });
  for_each_in_pipeline(
      visits.size(), 3, [&](std::size_t i) { ++visits[i]; }, [&](std::size_t count) { done = count; });
  EXPECT_EQ(visits, std::vector(100, 2));
  EXPECT_EQ(done, 100);
  const auto failing = [](std::size_t i) {
    if (i % 10 == 7) throw Error(std::to_string(i));
  };
  EXPECT_THAT([&] { for_each_in_parallel(100, failing); }, testing::ThrowsMessage<Error>(testing::StrEq("7")));
}

TEST(Colour, GivesTheLuminanceWeightsOfBt709AndBt2020) {
  EXPECT_NEAR(xyz_from_rgb(bt709_primaries)[1][0], 0.2126, 5e-5);
  EXPECT_NEAR(xyz_from_rgb(bt709_primaries)[1][2], 0.0722, 5e-5);
  EXPECT_NEAR(xyz_from_rgb(bt2020_primaries)[1][1], 0.6780, 5e-5);
}

}  // namespace
}  // namespace screenproof
