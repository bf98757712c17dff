#include <gmock/gmock.h>

#include "analysis/core/strings.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

// In order, since later commands read what earlier ones wrote.
constexpr std::array command_lines{
    "simulate photos --rate 24 --max-rate 144 --fault drops --out display",
    "simulate evidence --out display",
    "simulate flicker --out flicker",
    "simulate g2g --out g2g",
    "simulate risetime --out rise",
    "simulate judder --out iec",
    "simulate backlight --readings --out readings",
    "simulate displayhdr --out hdr",
    "simulate calibration --out calibration",
    "declarations blank",
    "jitter display/jitter/24/a.dng display/jitter/24/b.dng --rate 24",
    "jitter display/jitter/24/a.dng display/jitter/24/a.dng --rate 24",
    "jitter absent absent --rate 24",
    "framedrop display/framedrop/framedrop-144.dng --rate 144",
    "batch display --dry-run",
    "batch display --out report",
    "verify report",
    "flicker flicker/flicker-24.csv",
    "g2g g2g/*.wav",
    "risetime rise/rise*",
    "backlight readings",
    "displayhdr hdr --out hdr-report",
    "verify hdr-report",
    "assess display --claim mediasync --out assessment",
    "verify assessment",
    "calibrate calibration --out profile",
    "inspect display/jitter/24/a.dng",
    "inspect display/edid.bin",
    "inspect hdr/corner-box-01.pf",
    "inspect readings/readings.csv",
    "inspect rise/rise*",
    "pattern --list",
    "pattern pluge-sdr --size 1920x1080 --export pluge.png",
    "capture",
    "capture align --simulate --yes",
    "capture check --simulate --yes",
    "capture jitter --simulate --yes --rate 24",
    "capture framedrop --simulate --yes",
    "capture displayhdr --simulate --yes --out hdr-run",
    "capture backlight --simulate --yes --out iec-run",
};

ProcessOutcome validated(const ScratchFolder& folder, const std::string& files) {
  return run_process({"/bin/sh", "-c", "/usr/bin/python3 -m jsonschema " + files + R"( "$0")",
                      text_of(source_folder() / "docs/result.schema.json")},
                     {folder.path()});
}

TEST(Schema, FitsTheOutputOfEveryCommand) {
  const ScratchFolder folder;
  std::string files = "-i report/result.json";
  for (std::size_t i = 0; i < command_lines.size(); ++i) {
    const std::string line = command_lines[i];
    const ProcessOutcome outcome =
        run_process({"/bin/sh", "-c", R"("$0" )" + line + " --json", text_of(program_path())}, {folder.path()});
    EXPECT_EQ(outcome.exit_status == 2, line == "capture" || contains(line, "absent")) << line << "\n"
                                                                                       << outcome.errors;
    EXPECT_TRUE(outcome.exit_status == 0 || !line.starts_with("verify")) << line << "\n" << outcome.output;
    files += " -i " + text_of(folder.write(std::to_string(i) + ".json", outcome.output).filename());
  }
  const ProcessOutcome outcome = validated(folder, files);
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors.substr(0, 3000);
}

TEST(Schema, IsTriedOnEveryCommandThatTheHelpLists) {
  const std::string help = run_screenproof({"--help"}).output;
  int commands = 0;
  for (const std::string_view line : split(std::string_view(help).substr(0, help.find("Example:")), '\n')) {
    if (!line.starts_with("  ")) continue;
    ++commands;
    EXPECT_THAT(command_lines, testing::Contains(testing::StartsWith(std::string(trim(line.substr(0, 23))))));
  }
  EXPECT_GT(commands, 20);
}

TEST(Schema, RefusesAResultWithoutItsTestsFields) {
  const ScratchFolder folder;
  folder.write(
      "bare.json",
      R"({"schema": 1, "version": "", "test": "g2g", "verdict": "pass", "simulated": false, "checks": [], "inputs": []})");
  EXPECT_THAT(validated(folder, "-i bare.json").errors, testing::HasSubstr("transitions"));
}

}  // namespace
}  // namespace screenproof
