// The standard's own numbers, through real image files that are drawn here and not by the simulated bench.

#include <cmath>
#include <map>

#include "analysis/io/images/image_writer.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "tests/photo/scenes.hpp"

namespace screenproof {
namespace {

std::string zone_picture(BoxGrid grid, int gray, const std::map<int, int>& other_zones) {
  Image<Rgb8> image({300, 180});
  for (int y = 0; y < 120; ++y) {
    for (int x = 0; x < 240; ++x) {
      const auto other = other_zones.find(y * grid.rows / 120 * grid.columns + x * grid.columns / 240);
      const auto code = static_cast<std::uint8_t>(other == other_zones.end() ? gray : other->second);
      image(30 + x, 30 + y) = {code, code, code};
    }
  }
  return encode_png(image);
}

Result judged_against_flat(const VideoRate& rate, int gray, const std::map<int, int>& zones) {
  return judged_files(zone_picture(rate.grid(), gray, {}), zone_picture(rate.grid(), gray, zones),
                      {.rate = rate, .difference_only = true});
}

class Table92Column : public testing::TestWithParam<int> {};

TEST_P(Table92Column, FailsThreeZonesAtEachCellAndPassesOneCodeLess) {
  const VideoRate rate = fps(GetParam());
  for (int gray = 100; gray <= 210; gray += 5) {
    const auto cell = static_cast<int>(std::ceil(gray * (std::pow(1 + rate.hz() / 1000, 1 / 2.2) - 1)));
    const auto with_delta = [&](int delta) {
      return judged_against_flat(rate, gray, {{0, gray + delta}, {2, gray - delta}, {4, gray + delta}});
    };
    const Result at_the_cell = with_delta(cell);
    EXPECT_TRUE(decided_by(at_the_cell, "difference", Status::fail)) << gray;
    EXPECT_EQ(at_the_cell.find_check("difference")->limit, cell);
    EXPECT_TRUE(decided_by(with_delta(cell - 1), "difference", Status::pass)) << gray;
  }
}

INSTANTIATE_TEST_SUITE_P(Clause95, Table92Column, testing::Values(24, 25, 30, 48, 50, 60));

TEST(Clause96, TheFiveExamplesHaveTheirVerdictsAtAllTenRates) {
  struct Example {
    int zones;
    int code;
    int fails_up_to_hz;
  };
  for (const Example example : {Example{4, 161, 0}, {3, 162, 25}, {4, 163, 30}, {6, 164, 50}, {6, 165, 60}}) {
    std::map<int, int> zones{{23, 150}};  // The shutter's own.
    for (int i = 0; i < example.zones; ++i) zones[1 + 3 * i] = example.code;
    for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
      const Status expected = rate.whole_hz <= example.fails_up_to_hz ? Status::fail : Status::pass;
      EXPECT_TRUE(decided_by(judged_against_flat(rate, 160, zones), "difference", expected))
          << example.code << " at " << rate.name;
    }
  }
}

TEST(Clause95, TwoZonesAreAllowedHoweverFarOff) {
  EXPECT_TRUE(decided_by(judged_against_flat(fps(24), 160, {{3, 130}, {20, 180}}), "difference", Status::pass,
                         "2 zones reach"));
}

TEST(Clause95, ADifferenceThatIsTheSameEverywhereIsAccepted) {
  const Result result = judged_files(zone_picture({6, 4}, 160, {}), zone_picture({6, 4}, 164, {}), {.rate = fps(24)});
  EXPECT_TRUE(decided_by(result, "difference", Status::pass, "0 zones"));
  EXPECT_NEAR(result.fields["gain"].number(), 1.025, 1e-3);
}

TEST(Clause95, AFrameLongEnoughToClipStillCounts) {
  EXPECT_TRUE(
      decided_by(judged_against_flat(fps(24), 200, {{1, 255}, {4, 255}, {19, 255}}), "difference", Status::fail));
}

}  // namespace
}  // namespace screenproof
