#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "analysis/core/version.hpp"
#include "src/cli/command.hpp"
#include "src/cli/parser.hpp"
#include "tests/compat/stored_files.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// Each line is a command, a colon and its flags. Those that take a value end in "=".
TEST(FirstRelease, EveryCommandAndFlagIsStillOffered) {
  std::ifstream list(source_folder() / "tests/compat/commands-0.1.0.txt");
  int commands = 0;
  for (std::string name, flags; std::getline(list, name, ':') && std::getline(list, flags); ++commands) {
    const Command* command = find_command(name);
    ASSERT_NE(command, nullptr) << name;
    // The help is made from the table that the parser uses.
    const std::string help = command_help(*command);
    std::istringstream words(flags);
    for (std::string flag; words >> flag;) {
      std::string pattern = "\n  " + flag + " +[a-z]";
      if (flag.ends_with('=')) pattern = "\n  " + flag.substr(0, flag.size() - 1) + " [^ a-z]";
      EXPECT_THAT(help, testing::ContainsRegex(pattern)) << name;
    }
  }
  EXPECT_EQ(commands, 29);
}

class Stored : public testing::Test {
 protected:
  void SetUp() override { unpack_stored_files(folder_); }
  ProcessOutcome run(const std::vector<std::string>& words) { return run_screenproof(words, {folder_.path()}); }

  std::string contents(std::string_view name) {
    std::ostringstream text;
    text << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
    return text.str();
  }

  void edit(std::string_view name, std::string_view from, std::string_view to) {
    std::string text = contents(name);
    folder_.write(name, text.replace(text.find(from), from.size(), to));
  }

  const ScratchFolder folder_;
};

class StoredResult : public Stored, public testing::WithParamInterface<std::string> {};

TEST_P(StoredResult, Verifies) {
  const ProcessOutcome outcome = run({"verify", "results/" + GetParam(), "--json"});
  EXPECT_EQ(outcome.exit_status, 0) << outcome.output << outcome.errors;
  EXPECT_THAT(outcome.output, Not(HasSubstr("now absent")));
  EXPECT_THAT(check_in(outcome.json(), "version")["message"].text(), HasSubstr("0.1.0"));
}

INSTANTIATE_TEST_SUITE_P(Tests, StoredResult,
                         testing::Values("assess", "backlight", "batch", "displayhdr", "flicker", "framedrop", "g2g",
                                         "inspect", "jitter", "profiled", "risetime"),
                         [](const auto& test) { return test.param; });

TEST_F(Stored, ResultsThatCannotBeRepeatedStillOpen) {
  for (const char* result : {"camera", "results/verify"})
    EXPECT_THAT(run({"verify", result}).errors, HasSubstr("records no analysis that could be run again"));
}

constexpr std::string_view rise_time_result = "results/risetime/result.json";

TEST_F(Stored, AMovedFigureOnlyWarnsIfAnEarlierVersionSavedIt) {
  edit(rise_time_result, "\"limit\": 133", "\"limit\": 134");
  const ProcessOutcome outcome = run({"verify", "results/risetime", "--json"});
  EXPECT_EQ(outcome.exit_status, 0);
  const Value figures = check_in(outcome.json(), "figures");
  EXPECT_EQ(figures["status"].text(), "warn");
  EXPECT_THAT(figures["message"].text(), HasSubstr("checks.rise-time.limit was 134, and is now 133"));

  std::string last = "0.1.0";
  for (const std::string& version : {std::string(program_version()), std::string("0.100.0"), std::string("0.1")}) {
    edit(rise_time_result, '"' + last + '"', '"' + version + '"');
    EXPECT_EQ(run({"verify", "results/risetime"}).exit_status, 1) << version;
    last = version;
  }
}

TEST_F(Stored, AChangedVerdictFailsAndNamesBothVersions) {
  edit(rise_time_result, "\"verdict\": \"pass\"", "\"verdict\": \"fail\"");
  const ProcessOutcome outcome = run({"verify", "results/risetime", "--json"});
  EXPECT_EQ(outcome.exit_status, 1);
  EXPECT_THAT(check_in(outcome.json(), "result")["message"].text(),
              AllOf(HasSubstr("0.1.0"), HasSubstr(std::string(program_version())), HasSubstr("verdict was \"fail\"")));
}

TEST_F(Stored, AChangedVerdictOfOnePartFails) {
  std::string text = contents("results/batch/result.json");
  const std::string passed = "\"verdict\": \"pass\"";
  folder_.write("results/batch/result.json", text.replace(text.rfind(passed), passed.size(), "\"verdict\": \"fail\""));
  EXPECT_EQ(run({"verify", "results/batch"}).exit_status, 1);
}

TEST_F(Stored, AChangedInputFails) {
  folder_.write("displayhdr/rise-time.wav", "other");
  EXPECT_EQ(run({"verify", "results/risetime"}).exit_status, 1);
}

TEST_F(Stored, APhotoCaptureCarriesOn) {
  EXPECT_EQ(run({"verify", "captured-photos"}).exit_status, 0);
  const std::string photo = contents("captured-photos/jitter/24/a.dng");
  const ProcessOutcome outcome =
      run({"capture", "jitter", "--simulate", "--rate", "24", "--rate", "25", "--out", "captured-photos"});
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_THAT(outcome.errors + outcome.output, AllOf(HasSubstr("already taken"), HasSubstr("2 tests: 2 pass")));
  EXPECT_TRUE(contents("captured-photos/jitter/24/a.dng") == photo);
}

TEST_F(Stored, APhotometricCaptureCarriesOn) {
  for (const auto& [test, last_step] : {std::pair{"displayhdr", "checker-full"}, {"backlight", "checker-5x5"}}) {
    const std::string out = std::string("captured-") + test;
    EXPECT_EQ(run({"verify", out}).exit_status, 0) << test;
    // As if the run had been stopped in its last step.
    edit(out + "/run.json", std::string(", \"") + last_step + '"', "");
    const ProcessOutcome outcome = run({"capture", test, "--simulate", "--yes", "--out", out});
    EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
    EXPECT_THAT(outcome.errors, AllOf(HasSubstr(std::string(last_step) + ". Time left"),
                                      Not(HasSubstr("white-patch. Time left")), Not(HasSubstr("windows. Time left"))));
    EXPECT_THAT(contents(out + "/run.json"), HasSubstr(last_step));
  }
}

}  // namespace
}  // namespace screenproof
