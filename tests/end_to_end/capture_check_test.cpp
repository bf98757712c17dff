#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

// Every line has --simulate or --external-pattern with no camera, so that no real device is looked for.
class CaptureCheck : public testing::Test {
 protected:
  ProcessOutcome run(std::vector<std::string> words, std::string input = "") const {
    words.insert(words.begin(), {"capture", "check"});
    return run_screenproof(std::move(words), {.folder = folder.path(), .input = std::move(input)});
  }

  ScratchFolder folder;
};

TEST_F(CaptureCheck, TheSimulatedBenchIsReadyAndSaysThatItIsSimulated) {
  const ProcessOutcome outcome = run({"--simulate", "--yes", "--out", "run"});
  EXPECT_EQ(outcome.exit_status, 0) << outcome.output;
  EXPECT_THAT(outcome.output, HasSubstr("(simulated data)"));
  EXPECT_THAT(outcome.output, HasSubstr("Ready: desktop, variable-refresh, hdr, camera, format, meter, disk-space."));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(CaptureCheck, WhatCouldNotBeTriedIsNotReady) {
  const ProcessOutcome outcome = run({"--for", "displayhdr", "--external-pattern", "--yes", "--json"});
  EXPECT_EQ(outcome.exit_status, 3);
  EXPECT_EQ(display_text(outcome.json()["ready"]), "disk-space");
  EXPECT_EQ(display_text(outcome.json()["not_checked"]), "desktop, hdr, meter");
}

TEST_F(CaptureCheck, AMetersOwnReasonIsListed) {
  folder.write("absent", "");
  const std::string stand_in = "/bin/sh '" + text_of(source_folder() / "tests/capture/spotread_stand_in.sh") + "' .";
  const Value result =
      run({"--for", "backlight", "--external-pattern", "--meter", "spotread", "--command", stand_in, "--json"}).json();
  EXPECT_EQ(display_text(result["to_change"]), "meter");
  EXPECT_THAT(check_in(result, "meter")["message"].text(), HasSubstr("no instrument detected"));
}

TEST_F(CaptureCheck, BadUsageIsRefused) {
  EXPECT_THAT(run({"--simulate", "--for", "flicker"}).errors, HasSubstr("--for takes"));
  EXPECT_THAT(run({"--simulate", "--meter", "typed"}).errors, HasSubstr("cannot be used together"));
  EXPECT_THAT(run({"--external-pattern", "--for", "backlight", "--meter", "camera"}).errors, HasSubstr("--profile"));
}

}  // namespace
}  // namespace screenproof
