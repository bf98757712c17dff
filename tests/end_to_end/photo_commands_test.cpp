#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "analysis/io/json/json.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
namespace fs = std::filesystem;

class PhotoCommands : public testing::Test {
 protected:
  PhotoCommands() {
    fs::create_directories(folder_ / "lab");
    fs::copy(source_folder() / "samples/steady", folder_ / "lab/good 24fps");
    fs::copy(source_folder() / "samples/pulldown", folder_ / "lab/bad 24fps");
  }

  ProcessOutcome run(std::vector<std::string> words) const {
    return run_screenproof(std::move(words), {folder_.path()});
  }
  ProcessOutcome run_in_shell(const std::string& script) const {
    return run_process({"/bin/bash", "-c", script, text_of(program_path())}, {folder_.path()});
  }
  std::string contents(std::string_view name) const { return read_file(folder_ / name, 1 << 26); }

  static constexpr const char* good_a = "lab/good 24fps/a.jpg";
  static constexpr const char* good_b = "lab/good 24fps/b.jpg";
  ScratchFolder folder_;
};

TEST_F(PhotoCommands, JitterShowsTheVerdictTheGridAndEachCheckAndWritesNothing) {
  const ProcessOutcome outcome = run({"jitter", "lab/bad 24fps/a.jpg", "lab/bad 24fps/b.jpg", "--rate", "24"});
  EXPECT_EQ(outcome.exit_status, 1);
  for (const char* text : {"FAIL (simulated data)", "+0.0", "3:2 pull-down", "distinct-photos"})
    EXPECT_THAT(outcome.output, HasSubstr(text));
  EXPECT_EQ(list_files(folder_.path(), true).size(), 4);
}

TEST_F(PhotoCommands, JitterWritesItsTablesAndPictures) {
  EXPECT_EQ(run({"jitter", good_a, good_b, "--rate", "24", "--out", "out"}).exit_status, 0);
  for (const char* name : {"result.json", "report.html", "zones.csv", "summary.csv", "photo-a.png", "photo-b.png",
                           "difference.png", "difference-amplified.png", "grid-a.png"}) {
    EXPECT_TRUE(fs::exists(folder_ / "out" / name)) << name;
  }
}

TEST_F(PhotoCommands, BadInputExitsWithTwoAndNamesTheCause) {
  folder_.write("short.jpg", contents(good_a).substr(0, 5000));
  folder_.write("empty.nef", "");
  for (const auto& [file, rate, cause] : {std::tuple{"absent.nef", "24", "absent.nef: no such file"},
                                          {"empty.nef", "24", "empty.nef: the file is empty"},
                                          {"short.jpg", "24", "short.jpg: is cut short"},
                                          {"lab", "24", "lab: is a folder"},
                                          {good_a, "26", "\"26\""}}) {
    const ProcessOutcome outcome = run({"jitter", file, good_b, "--rate", rate, "--json"});
    EXPECT_EQ(outcome.exit_status, 2);
    EXPECT_THAT(outcome.json()["message"].text(), HasSubstr(cause));
  }
}

TEST_F(PhotoCommands, CornersOverrideTheSearch) {
  const auto with_corners = [&](const char* corners) {
    return run({"jitter", good_a, good_b, "--rate", "24", "--json", "--corners", corners});
  };
  EXPECT_THAT(check_in(with_corners("160,160,1040,160,1040,640,160,640").json(), "framing")["message"].text(),
              HasSubstr("--corners"));
  EXPECT_EQ(with_corners("400,300,800,300,800,500,400,500").exit_status, 3);
  for (const char* corners : {"1,2,3", "160,160,160,640,1040,640,1040,160", "0,0,9000,0,9000,900,0,900"})
    EXPECT_EQ(with_corners(corners).exit_status, 2);
}

TEST_F(PhotoCommands, BatchGoesOnPastABrokenPairAndShowsMissingRates) {
  folder_.write("lab/broken 25fps/a.nef", "junk");
  folder_.write("lab/broken 25fps/b.nef", "more junk");
  const Value result = run({"batch", "lab", "--json", "--junit", "j.xml"}).json();
  std::vector<std::string> rows;
  for (const Value& part : result["results"].array())
    rows.push_back(part["display"].text() + " " + display_text(part["rate"]) + " " + part["verdict"].text());
  EXPECT_THAT(rows, testing::ElementsAre("bad 24 fail", "broken 25 error", "good 24 pass"));
  EXPECT_EQ(result["verdict"].text(), "fail");
  EXPECT_EQ(result["displays"].array()[0]["missing_rates"].array().size(), 9);
  EXPECT_THAT(contents("j.xml"), HasSubstr(R"(tests="3" failures="1" errors="1")"));
}

TEST_F(PhotoCommands, AnErrorReplacesAnEarlierPassInTheJunitFile) {
  run({"jitter", good_a, good_b, "--rate", "24", "--junit", "j.xml"});
  run({"jitter", good_a, "absent.jpg", "--rate", "24", "--junit", "j.xml"});
  EXPECT_THAT(contents("j.xml"), HasSubstr(R"(errors="1")"));
}

TEST_F(PhotoCommands, DifferenceOnlySaysWhatItLeftOut) {
  EXPECT_THAT(run({"jitter", good_a, good_b, "--rate", "24", "--difference-only"}).output,
              HasSubstr("cannot see 3:2 pull-down"));
  EXPECT_THAT(run({"batch", "lab", "--difference-only"}).output, HasSubstr("cannot see 3:2 pull-down"));
}

TEST_F(PhotoCommands, OnePairCannotServeTwoMandates) {
  for (const char* place : {"display/jitter/24", "display/jitter/23.976"}) {
    fs::create_directories(folder_ / place);
    fs::copy(folder_ / "lab/good 24fps", folder_ / place);
  }
  EXPECT_EQ(check_in(run({"batch", "display", "--json"}).json(), "reused-photos")["status"].text(), "warn");
  const Value claim = run({"assess", "display", "--claim", "mediasync", "--json"}).json();
  for (const char* id : {"jitter-24", "jitter-23.976"}) EXPECT_EQ(check_in(claim, id)["status"].text(), "invalid");
}

TEST_F(PhotoCommands, BatchGivesTheSameForAnyJobs) {
  EXPECT_EQ(run({"batch", "lab", "--json", "--jobs", "1"}).output,
            run({"batch", "lab", "--json", "--jobs", "4"}).output);
}

TEST_F(PhotoCommands, DryRunPrintsThePairingAndWritesNothing) {
  const ProcessOutcome outcome = run({"batch", "lab", "--dry-run", "--out", "out"});
  EXPECT_EQ(outcome.exit_status, 0);
  EXPECT_THAT(outcome.output, HasSubstr(std::string(good_a) + ", " + good_b));
  EXPECT_FALSE(fs::exists(folder_ / "out"));
}

TEST_F(PhotoCommands, ASecondRunRedoesOnlyWhatChangedAndSkipsItsOwnOutput) {
  const std::vector<std::string> batch{"batch", "lab", "--out", "lab/out", "--json"};
  const std::string first = run(batch).output;
  const auto written = [&](const char* display) {
    return fs::last_write_time(folder_ / "lab/out/details" / display / "jitter-24/result.json");
  };
  const std::pair before(written("good"), written("bad"));
  EXPECT_EQ(run(batch).output, first);
  folder_.write("lab/bad 24fps/b.jpg", contents("lab/bad 24fps/a.jpg"));
  EXPECT_EQ(run(batch).json()["verdict"].text(), "invalid");
  EXPECT_EQ(written("good"), before.first);
  EXPECT_NE(written("bad"), before.second);
}

TEST_F(PhotoCommands, AKilledBatchLeavesWholeFilesAndCarriesOn) {
  for (int i = 0; i < 6; ++i)
    fs::copy(folder_ / "lab/good 24fps", folder_ / ("lab/more" + std::to_string(i) + " 24fps"));
  Process batch({text_of(program_path()), "batch", "lab", "--out", "out", "--jobs", "1"}, {folder_.path()});
  for (int wait = 0; wait < 60'000 && !fs::exists(folder_ / "out/details/good"); ++wait)
    std::this_thread::sleep_for(Milliseconds(1));
  batch.signal(SIGKILL);
  batch.wait();
  EXPECT_EQ(read_json(folder_ / "out/details/bad/jitter-24/result.json")["verdict"].text(), "fail");
  EXPECT_EQ(run({"batch", "lab", "--out", "out", "--json"}).output, run({"batch", "lab", "--json"}).output);
}

TEST_F(PhotoCommands, AFullDiskAClosedPipeAndABadFolderLeaveEarlierResultsWhole) {
  const std::string jitter = R"("$0" jitter lab/bad*/a.jpg lab/bad*/b.jpg --rate 24 )";
  run({"jitter", good_a, good_b, "--rate", "24", "--out", "out"});
  const std::string before = contents("out/result.json") + contents("out/report.html");
  fs::create_symlink("knot", folder_ / "knot");
  for (const std::string& script :
       {"ulimit -f 20; " + jitter + "--out out", jitter + "--json >/dev/full", jitter + "--out out/result.json/below",
        jitter + "--out knot", "exec 3> >(:); wait $!; " + jitter + "--json >&3"}) {
    const ProcessOutcome outcome = run_in_shell(script);
    EXPECT_EQ(outcome.exit_status, 2) << script;
    EXPECT_THAT(outcome.errors, HasSubstr("cannot write")) << script;
  }
  EXPECT_EQ(contents("out/result.json") + contents("out/report.html"), before);
}

TEST_F(PhotoCommands, AReadOnlyFolderIsAnError) {
  fs::create_directory(folder_ / "locked");
  fs::permissions(folder_ / "locked", fs::perms::owner_read | fs::perms::owner_exec);
  // Root ignores permissions unless it gives that power up.
  const std::string unprivileged = geteuid() == 0 ? "setpriv --bounding-set -dac_override " : "";
  if (run_in_shell(unprivileged + "test ! -w locked").exit_status != 0)
    GTEST_SKIP() << "no folder can be made read-only here";
  const ProcessOutcome outcome = run_in_shell(unprivileged + R"("$0" batch lab --out locked)");
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("cannot write locked"));
}

TEST_F(PhotoCommands, VerifyAgreesAfterAMoveAndNamesWhatWasChanged) {
  run({"batch", "lab", "--out", "lab/out", "--difference-only"});
  fs::rename(folder_ / "lab", folder_ / "moved");
  EXPECT_EQ(run({"verify", "moved/out/result.json"}).exit_status, 0);
  EXPECT_EQ(run({"verify", "moved/out/details/bad/jitter-24"}).output.find("FAIL"), std::string::npos);

  std::string forged = contents("moved/out/result.json");
  forged.replace(forged.find("\"limit\": 2"), 10, "\"limit\": 9");
  folder_.write("moved/out/forged.json", forged);
  const ProcessOutcome outcome = run({"verify", "moved/out/forged.json"});
  EXPECT_EQ(outcome.exit_status, 1);
  EXPECT_THAT(outcome.output, HasSubstr("checks.difference.limit was 9, and is now 2"));

  folder_.write("moved/bad 24fps/a.jpg", "other");
  EXPECT_THAT(run({"verify", "moved/out"}).output, HasSubstr("bad 24fps/a.jpg has changed"));
}

TEST_F(PhotoCommands, VerifyRunsNothingButAnAnalysisAndWritesNothing) {
  const Value result = run({"jitter", good_a, good_b, "--rate", "24", "--json"}).json();
  for (const auto& [command, option] : {std::pair{"simulate photos", "out"}, {"jitter", "out"}, {"verify", "report"}}) {
    Value forged = result;
    forged.set("invocation",
               Value::Object{{"command", command},
                             {"arguments", Value::Array{Value::Object{{"name", option}, {"value", "written"}}}}});
    folder_.write("forged.json", json_text(forged));
    EXPECT_EQ(run({"verify", "forged.json"}).exit_status, 2) << command;
  }
  EXPECT_FALSE(fs::exists(folder_ / "written"));
}

TEST_F(PhotoCommands, AResultOfTheFirstSchemaStillOpensAndRuns) {
  const Value result = run({"verify", text_of(source_folder() / "tests/formats/result-1.json"), "--json"}).json();
  EXPECT_EQ(result["saved_verdict"].text(), "fail");
  EXPECT_EQ(check_in(result, "inputs")["status"].text(), "pass");
  // Its figures may move as the method improves, but nothing in it may go missing.
  EXPECT_THAT(check_in(result, "result")["message"].text(),
              testing::Not(testing::AnyOf(HasSubstr("now absent"), HasSubstr("verdict was"))));
}

TEST_F(PhotoCommands, AWholeDisplaysReportOpensAndPrintsInChromium) {
  ASSERT_EQ(
      run({"simulate", "photos", "--out", "<img src=x onerror=alert(1)>", "--fault", "jitter", "--size", "900x600"})
          .exit_status,
      0);
  ASSERT_EQ(run({"batch", "<img src=x onerror=alert(1)>", "--out", "out"}).exit_status, 1);
  EXPECT_LT(fs::file_size(folder_ / "out/report.html"), 10'000'000);
  fs::rename(folder_ / "out/report.html", folder_ / "alone.html");
  const std::string chromium =
      std::string(
          "chromium --headless --disable-gpu --no-first-run --disable-background-networking "
          "--disable-component-update --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile ") +
      (geteuid() == 0 ? "--no-sandbox " : "");
  const std::string page = run_in_shell("HOME=$PWD " + chromium + "--dump-dom alone.html").output;
  for (const char* text :
       {"<h1>Jitter and frame drop of &lt;img", "Simulated data", "id=\"test-12\"", "data:image/jpeg", "SHA-256"}) {
    EXPECT_NE(page.find(text), std::string::npos) << text;
  }
  for (const char* text : {"<img src=\"x\"", "http:", "https:", "<script"})
    EXPECT_EQ(page.find(text), std::string::npos) << text;
  const std::string printed =
      run_in_shell("HOME=$PWD " + chromium + "--print-to-pdf=report.pdf alone.html; pdftotext report.pdf -").output;
  for (const char* text : {"FAIL", "Jitter at 59.94 fps", "only VESA certifies"})
    EXPECT_NE(printed.find(text), std::string::npos) << text;
}

}  // namespace
}  // namespace screenproof
