#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

class Photometry : public testing::Test {
 protected:
  ProcessOutcome run(std::vector<std::string> words, std::string input = "") const {
    return run_screenproof(std::move(words), {.folder = folder.path(), .input = std::move(input)});
  }

  ScratchFolder folder;
};

TEST_F(Photometry, SimulatedImagesMeetTheirTierAndFailTheNext) {
  ASSERT_EQ(run({"simulate", "displayhdr", "--tier", "500", "--out", "hdr"}).exit_status, 0);
  const ProcessOutcome found = run({"displayhdr", "hdr", "--json", "--out", "report"});
  EXPECT_EQ(found.exit_status, 0) << found.output;
  EXPECT_EQ(found.json()["highest_tier"].text(), "500");
  EXPECT_TRUE(std::filesystem::exists(folder / "report/map-corner-box-01.png"));
  EXPECT_EQ(run({"displayhdr", "hdr", "--tier", "600"}).exit_status, 1);
  EXPECT_EQ(run({"inspect", "hdr/screen.pf", "--json"}).json()["width"].integer(), 240);
  EXPECT_EQ(run({"simulate", "displayhdr", "--out", "hdr"}).exit_status, 2);
}

TEST_F(Photometry, ASimulatedCaptureFindsTheTierAndCanBeAnalysedAgain) {
  const ProcessOutcome captured = run(
      {"capture", "displayhdr", "--simulate", "--simulated-tier", "true-black-500", "--yes", "--out", "hdr", "--json"});
  EXPECT_EQ(captured.exit_status, 0) << captured.errors;
  EXPECT_EQ(captured.json()["highest_tier"].text(), "true-black-500");
  EXPECT_TRUE(captured.json()["simulated"].flag());
  EXPECT_EQ(display_text(run({"displayhdr", "hdr", "--json"}).json()["checks"]),
            display_text(captured.json()["checks"]));
  EXPECT_EQ(run({"verify", "hdr/result.json"}).exit_status, 0);
  EXPECT_EQ(run({"inspect", "hdr/readings.csv", "--json"}).json()["kind"].text(), "readings");
}

TEST_F(Photometry, ASimulatedBacklightCaptureReportsTheOpticalFigures) {
  const Value result = run({"capture", "backlight", "--simulate", "--yes", "--out", "iec", "--json"}).json();
  EXPECT_EQ(result["verdict"].text(), "measured");
  EXPECT_NEAR(check_in(result, "luminance-stability")["value"].number(), 8.2, 0.3);
  EXPECT_EQ(display_text(result["not_measured"]), "flicker-amplitude, judder, power-full-white, power-average");
  EXPECT_EQ(display_text(run({"backlight", "iec", "--json"}).json()["checks"]), display_text(result["checks"]));
}

TEST_F(Photometry, BadUsageIsRefusedBeforeAnythingIsMeasured) {
  const auto refusal = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"capture", "displayhdr", "--external-pattern", "--out", "hdr"});
    const ProcessOutcome outcome = run(options);
    EXPECT_EQ(outcome.exit_status, 2);
    return outcome.errors;
  };
  EXPECT_THAT(refusal({}), HasSubstr("choose a --meter"));
  EXPECT_THAT(refusal({"--meter", "camera"}), HasSubstr("--profile"));
  EXPECT_THAT(refusal({"--meter", "typed"}), HasSubstr("--max-luminance"));
  EXPECT_THAT(refusal({"--command", "meter 'a"}), HasSubstr("quotation mark"));
  EXPECT_THAT(refusal({"--meter", "typed", "--tier", "700"}), HasSubstr("is not a DisplayHDR tier"));
  EXPECT_FALSE(std::filesystem::exists(folder / "hdr"));
}

}  // namespace
}  // namespace screenproof
