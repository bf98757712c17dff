#include <gmock/gmock.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "src/cli/command.hpp"
#include "src/cli/parser.hpp"
#include "src/output/html/plot_svg.hpp"
#include "src/output/junit.hpp"
#include "src/output/report_folder.hpp"
#include "src/output/result_text.hpp"
#include "src/output/terminal.hpp"
#include "src/verify/differences.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string contents_of(const Path& path) { return read_file(path, 1 << 20); }

Result result_saying(const std::string& text) {
  Result result{.test = "jitter",
                .title = text,
                .checks = {{.id = "focus", .status = Status::invalid, .message = text}},
                .inputs = {{text, "00"}}};
  result.premises = {{text, Basis::stated, text}};
  result.fields.set("display", text);
  result.figures = {{"zones", text, text, Table{{text}, {{text}}}},
                    {"plot", text, text, Plot{.x = {text}, .series = {{text, {{0, 1}}}}}},
                    {"picture", text, text, Picture{Image<Rgb8>({8, 8})}}};
  return result;
}

TEST(Report, KeepsUsersTextAsText) {
  const ScratchFolder folder;
  const Result result = result_saying("=1+1\"><script>alert(1)</script>\xFF\x01");
  write_report_folder(result, folder.path());
  write_junit(result, folder / "junit.xml");
  for (const char* name : {"report.html", "junit.xml"}) {
    EXPECT_THAT(contents_of(folder / name),
                testing::AllOf(Not(HasSubstr("<script")), Not(HasSubstr("\x01")), HasSubstr("&#60;script")))
        << name;
  }
  for (const char* name : {"summary.csv", "checks.csv", "zones.csv"}) {
    EXPECT_THAT(contents_of(folder / name), testing::AllOf(HasSubstr("\"'=1+1"), Not(HasSubstr("\"=1+1")))) << name;
  }
  EXPECT_EQ(read_json(folder / "result.json")["verdict"].text(), "invalid");
}

TEST(Report, StepsAroundTheUsersFilesAndClearsItsOwnStaleOnes) {
  const ScratchFolder folder;
  folder.write("zones.csv", "mine");
  Result result = result_saying("first");
  write_report_folder(result, folder.path());
  result.figures.pop_back();
  write_report_folder(result, folder.path());
  EXPECT_EQ(contents_of(folder / "zones.csv"), "mine");
  EXPECT_THAT(own_files_in(folder.path()),
              testing::ElementsAre("checks.csv", "report.html", "result.json", "summary.csv", "zones-2.csv"));
  EXPECT_FALSE(std::filesystem::exists(folder / "picture.png"));
}

TEST(Report, NeverReplacesAnInput) {
  const ScratchFolder folder;
  const Result result{.test = "verify", .inputs = {hash_input(folder.write("result.json", "mine"))}};
  EXPECT_THROW(write_report_folder(result, folder.path()), OutputError);
  EXPECT_THROW(write_junit(result, folder / "result.json"), OutputError);
  EXPECT_EQ(contents_of(folder / "result.json"), "mine");
}

TEST(Report, JunitTakesNothingButAPassForOne) {
  const ScratchFolder folder;
  const auto part = [](Status status) { return Result{.test = "jitter", .checks = {{.status = status}}}; };
  write_junit({.test = "batch",
               .parts = {part(Status::pass), part(Status::fail), part(Status::invalid), error_result("jitter", "")}},
              folder / "j.xml");
  EXPECT_THAT(contents_of(folder / "j.xml"), HasSubstr(R"(tests="4" failures="1" errors="2")"));
}

TEST(Report, SaysOnceWhatWasTakenOnTrust) {
  Result batch{.test = "batch"};
  for (const std::string rate : {"24", "25", "30"}) {
    batch.parts.push_back({.test = "jitter",
                           .title = "At " + rate,
                           .premises = {{"screen", Basis::measured, "Its edges show."},
                                        {"rate", Basis::stated, "It ran at " + rate + " fps."}}});
  }
  batch.parts[2].premises.push_back({"light", Basis::unknown, "No tone curve is named."});
  EXPECT_THAT(terminal_text(batch, false),
              testing::EndsWith("Not established:\n  unknown  light  No tone curve is named. (At 30)\n\n"
                                "Taken on your word:\n  rate  It ran at 24 fps. (At 24; likewise 2 more tests)\n"));
  const ScratchFolder folder;
  const std::string page = contents_of(write_report_folder(batch, folder.path()));
  EXPECT_THAT(page, testing::AllOf(HasSubstr("taken on trust"), HasSubstr("Its edges show."), HasSubstr("It ran at")));
  EXPECT_EQ(page.find("Its edges show."), page.rfind("Its edges show."));
}

TEST(Report, JsonMadePartByPartHasTheSameContent) {
  Result result = result_saying("two\nlines}");
  result.message = "A summary.";
  result.simulated = true;
  result.invocation = {"batch", {{"folder", "photos", true}}};
  const Result inner = result;
  result.parts = {inner, error_result("jitter", "broken"), inner};
  result.parts[2].parts = {inner};
  EXPECT_EQ(json_text(parse_json(result_json_text(result, "."), "")), json_text(result_json(result, ".")));
}

TEST(Report, PlotsAnyNumbers) {
  for (const std::vector<Point>& points :
       std::vector<std::vector<Point>>{{}, {{0, 0}}, {{1, NAN}, {2, -1}}, {{1e-9, 1e9}, {1e9, 1e9}}}) {
    for (const bool logarithmic : {false, true}) {
      const std::string html =
          plot_html({.x = {"x", logarithmic}, .y = {"y", logarithmic}, .series = {{"s", points}}}, "t");
      EXPECT_THAT(html, testing::AllOf(HasSubstr("</svg>"), Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
    }
  }
}

TEST(Verify, ToleratesOnlyTheLastDigitAndPaths) {
  const Value saved = parse_json(R"({"path": "a", "checks": [{"id": "cadence", "value": 0.21, "message": "m"}]})", "");
  const auto against = [&](std::string_view json) { return differences_between(saved, parse_json(json, "")); };
  const Differences harmless =
      against(R"({"path": "b", "new": 1, "checks": [{"id": "cadence", "value": 0.22, "message": "n"}]})");
  EXPECT_THAT(harmless.in_substance, testing::IsEmpty());
  EXPECT_EQ(harmless.in_wording.size(), 1);
  EXPECT_THAT(against(R"({"checks": [{"id": "cadence", "value": 0.3, "message": "m"}]})").in_substance,
              testing::ElementsAre("checks.cadence.value was 0.21, and is now 0.3"));
}

TEST(Help, EveryCommandsExampleIsAValidCommandLine) {
  for (const Command& command : all_commands()) {
    const std::string start = "screenproof " + command.name;
    ASSERT_THAT(command.example, testing::StartsWith(start));
    std::vector<std::string> words;
    bool quoted = false;
    for (const char c : command.example.substr(start.size())) {
      quoted = quoted != (c == '"' || c == '\'');
      c == ' ' && !quoted ? void(words.emplace_back()) : words.back().push_back(c);
    }
    EXPECT_NO_THROW(parse_arguments(command, words)) << command.example;
    EXPECT_THAT(command_help(command), HasSubstr(command.example));
  }
}

TEST(Differences, AnEarlierVersionExcusesFiguresAndAddedFilesButNotAnotherSubject) {
  const auto changes_verdict = [](std::string_view saved, std::string_view fresh) {
    return !differences_between(parse_json(saved, ""), parse_json(fresh, ""), SavedBy::earlier_version)
                .in_verdicts.empty();
  };
  EXPECT_FALSE(changes_verdict(R"({"gain": 1.1})", R"({"gain": 1.0})"));
  EXPECT_FALSE(
      changes_verdict(R"({"inputs": [{"sha256": "a"}]})", R"({"inputs": [{"sha256": "a"}, {"sha256": "f"}]})"));
  EXPECT_TRUE(changes_verdict(R"({"inputs": [{"sha256": "a"}]})", R"({"inputs": [{"sha256": "f"}]})"));
  EXPECT_TRUE(changes_verdict(R"({"rate": 60})", R"({"rate": 24})"));
  EXPECT_TRUE(changes_verdict(R"({"tier": "1400/1000"})", R"({"tier": "400"})"));
  EXPECT_TRUE(changes_verdict(R"({"supported": ["mediasync"]})", R"({"supported": []})"));
  EXPECT_TRUE(changes_verdict(R"({})", R"({"results": [{"verdict": "fail"}]})"));
}

}  // namespace
}  // namespace screenproof
