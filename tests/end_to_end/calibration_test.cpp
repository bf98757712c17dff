#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/core/colour.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/maps/map.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

class CalibrationRun : public testing::Test {
 protected:
  ProcessOutcome run(std::vector<std::string> words) const {
    words.emplace_back("--json");
    return run_screenproof(words, {.folder = folder.path()});
  }

  void expect_centre(const Value& inspected, double luminance, Chromaticity colour) const {
    EXPECT_NEAR(inspected["center"]["Y"].number() / luminance, 1, 0.02);
    EXPECT_NEAR(inspected["center"]["x"].number(), colour.x, 0.003);
    EXPECT_NEAR(inspected["center"]["y"].number(), colour.y, 0.003);
  }

  ScratchFolder folder;
};

TEST_F(CalibrationRun, FromSimulatedPhotosToADisplayHdrResult) {
  ASSERT_EQ(run({"simulate", "calibration", "--out", "photos"}).exit_status, 0);
  EXPECT_EQ(run({"simulate", "calibration", "--out", "photos"}).exit_status, 2);
  const ProcessOutcome calibrated = run({"calibrate", "photos", "--out", "camera"});
  ASSERT_EQ(calibrated.exit_status, 0) << calibrated.output;
  EXPECT_THAT(run({"calibrate", "photos", "--out", "camera"}).errors, HasSubstr("profile.json"));

  const Value truth = read_json(folder / "photos/truth.json")["display"];
  const Value& red = truth["patch-red"];
  expect_centre(run({"inspect", "photos/display/patch-red.dng", "--profile", "camera"}).json(), red["Y"].number(),
                {red["x"].number(), red["y"].number()});

  const Value result =
      run({"displayhdr", "photos/display", "--tier", "600", "--profile", "camera/profile.json"}).json();
  EXPECT_THAT(result["profile"]["camera"].text(), HasSubstr("serial number 0001"));
  EXPECT_TRUE(result["simulated"].flag());
  EXPECT_NEAR(check_in(result, "full-white")["value"].number() / truth["full-white"]["Y"].number(), 1, 0.02);
  EXPECT_EQ(check_in(result, "itp-256")["status"].text(), "pass");
  // The true black meets this tier, but the lens's glare is as bright: neither a pass nor a fail is proven.
  EXPECT_EQ(check_in(result, "corner-black")["status"].text(), "invalid");
  EXPECT_EQ(check_in(run({"displayhdr", "photos/display", "--tier", "400", "--profile", "camera"}).json(),
                     "corner-black")["status"]
                .text(),
            "pass");
}

// A colourimeter whose filters are a little off, looking at a screen that covers the middle of its frame.
std::string colourimeter_map(Xyz light) {
  constexpr Matrix3 filters{{{1.04, 0.03, -0.01}, {0.02, 0.93, 0.01}, {0, 0.02, 1.08}}};
  const Vector3 read = multiply(filters, Vector3{light.x, light.y, light.z});
  LightMap map;
  map.x = map.luminance = map.z = Plane({160, 120});
  for (int y = 20; y < 100; ++y) {
    std::fill_n(map.x.row(y) + 10, 140, static_cast<float>(read[0]));
    std::fill_n(map.luminance.row(y) + 10, 140, static_cast<float>(read[1]));
    std::fill_n(map.z.row(y) + 10, 140, static_cast<float>(read[2]));
  }
  return lmk_file_bytes(map);
}

TEST_F(CalibrationRun, AnImagingColourimetersMapsAreCorrected) {
  const std::vector<std::pair<std::string, Chromaticity>> patches{{"full-red", bt709_primaries.red},
                                                                  {"full-green", bt709_primaries.green},
                                                                  {"full-blue", bt709_primaries.blue},
                                                                  {"full-white", d65_white},
                                                                  {"yellow", {0.42, 0.5}}};
  std::string readings = "Pattern;Y;x;y\n";
  for (const auto& [name, colour] : patches) {
    folder.write("maps/" + name + ".pcf", colourimeter_map(to_xyz(colour, 100)));
    readings += fmt::format("{};100;{};{}\n", name, colour.x, colour.y);
  }
  folder.write("maps/readings.csv", readings);
  const ProcessOutcome calibrated = run({"calibrate", "maps", "--out", "meter"});
  ASSERT_EQ(calibrated.exit_status, 0) << calibrated.output;

  folder.write("display/full-white.pcf", colourimeter_map(to_xyz({0.29, 0.31}, 420)));
  expect_centre(run({"inspect", "display/full-white.pcf", "--profile", "meter"}).json(), 420, {0.29, 0.31});
  EXPECT_NEAR(check_in(run({"displayhdr", "display", "--profile", "meter"}).json(), "full-white")["value"].number(),
              420, 1);
}

TEST_F(CalibrationRun, AFolderWithoutWhatIsNeededSaysWhatToAdd) {
  folder.write("photos/full-white.jpg", "not read");
  EXPECT_THAT(run({"calibrate", "photos"}).errors, HasSubstr("readings.csv"));
  folder.write("photos/readings.csv", "pattern,Y,x,y\nfull-white,400,0.31,0.33\n");
  EXPECT_THAT(run({"calibrate", "photos"}).errors, HasSubstr("no RAW file"));
  EXPECT_THAT(run({"inspect", "photos/full-white.jpg", "--profile", "photos/readings.csv"}).errors,
              HasSubstr("readings.csv"));
}

}  // namespace
}  // namespace screenproof
