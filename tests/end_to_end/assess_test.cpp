#include <gmock/gmock.h>

#include "analysis/io/text/text.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

std::string status_in(const Value& result, std::string_view id) { return display_text(check_in(result, id)["status"]); }
std::string message_in(const Value& result, std::string_view id) {
  return display_text(check_in(result, id)["message"]);
}

class Assess : public testing::Test {
 protected:
  ProcessOutcome run(std::vector<std::string> words) const {
    words.emplace_back("--json");
    return run_screenproof(std::move(words), {.folder = folder_.path()});
  }
  Value assess(const std::string& claim) const { return run({"assess", "display", "--claim", claim}).json(); }
  void remove(std::string_view name) const { std::filesystem::remove_all(folder_ / name); }

  ScratchFolder folder_;
};

TEST_F(Assess, MissingEvidenceIsNeverAPass) {
  ASSERT_EQ(run({"declarations", "display"}).exit_status, 0);
  for (const char* claim : {"mediasync", "adaptivesync-240", "displayhdr-true-black-400"}) {
    const Value result = assess(claim);
    ASSERT_EQ(result["verdict"].text(), "incomplete") << claim;
    for (const Value& check : result["checks"].array())
      EXPECT_THAT(check["message"].text(), testing::StartsWith("missing"));
  }
  EXPECT_THAT(message_in(assess("mediasync"), "jitter-25"),
              HasSubstr("screenproof capture jitter --rate 25 --out display"));
  EXPECT_EQ(run({"assess", "display"}).exit_status, 3);
  EXPECT_EQ(run({"assess", "display", "--claim", "adaptivesync-120"}).exit_status, 2);
  EXPECT_EQ(run({"declarations", "display"}).exit_status, 2);
}

TEST_F(Assess, GoesThroughTheMandatesOfASimulatedDisplay) {
  ASSERT_EQ(run({"simulate", "photos", "--out", "display"}).exit_status, 0);
  ASSERT_EQ(run({"simulate", "evidence", "--out", "display"}).exit_status, 0);
  const Value logos = run({"assess", "display"}).json();
  EXPECT_EQ(logos["verdict"].text(), "pass") << message_in(logos, "mediasync");
  EXPECT_THAT(display_text(logos["supported"]), HasSubstr("mediasync"));
  EXPECT_TRUE(logos["simulated"].flag());

  // Without a sweep, the 24 and 25 fps photos prove that Adaptive-Sync works.
  for (const char* sweep : {"sine", "square", "zigzag"})
    remove(std::string("display/flicker/flicker-") + sweep + ".wav");
  for (const char* rate : {"23.976", "29.97", "30", "47.952", "48", "50", "59.94", "60"})
    remove(std::string("display/jitter/") + rate);
  remove("display/g2g");
  remove("display/flicker/flicker-min.wav");
  folder_.write("display/flicker/flicker-25.wav", "damaged");
  folder_.write("display/flicker/flicker-60.wav",
                read_file(folder_ / "display/flicker/flicker-30.wav", max_text_bytes));
  folder_.write("display/declarations.txt", "room-temperature-c: 28\ndisplayport-certified: no\n");
  const Value result = assess("adaptivesync-360");
  EXPECT_EQ(result["verdict"].text(), "fail");
  for (const char* id : {"adaptive-sync-works", "flicker-min", "jitter-24", "refresh-min"})
    EXPECT_EQ(status_in(result, id), "pass") << id;
  for (const char* id : {"flicker-sine", "jitter-60", "overshoot", "warm-up-minutes"})
    EXPECT_EQ(status_in(result, id), "incomplete") << id;
  for (const char* id : {"flicker-25", "flicker-60", "room-temperature-c"})
    EXPECT_EQ(status_in(result, id), "invalid") << id;
  EXPECT_EQ(status_in(result, "refresh-max"), "fail");
  EXPECT_THAT(message_in(result, "displayport-certified"), HasSubstr("failed, as declared"));
}

TEST_F(Assess, MediaSyncHasNoLimitOnResponseTime) {
  ASSERT_EQ(run({"simulate", "g2g", "--fault", "slow", "--repeats", "1", "--out", "display/g2g"}).exit_status, 0);
  EXPECT_EQ(assess("mediasync")["verdict"].text(), "incomplete");
  EXPECT_EQ(status_in(assess("adaptivesync-144"), "g2g-average"), "fail");
}

TEST_F(Assess, JudgesASweepTakenInHdrMode) {
  for (const auto& [fault, status] : {std::pair{"", "pass"}, {"fixed-rate", "fail"}, {"clipped", "invalid"}}) {
    std::vector<std::string> words{"simulate", "flicker", "--pattern", "square", "--format", "wav", "--out", "sweep"};
    if (*fault != '\0') words.insert(words.end(), {"--fault", fault});
    ASSERT_EQ(run(words).exit_status, 0);
    std::filesystem::create_directory(folder_ / "display");
    std::filesystem::rename(folder_ / "sweep/flicker-square.wav", folder_ / "display/hdr-sweep.wav");
    remove("sweep");
    const Value result = assess("mediasync");
    EXPECT_EQ(status_in(result, "adaptive-sync-in-hdr"), status) << fault;
    EXPECT_EQ(status_in(result, "adaptive-sync-works"), "incomplete") << "HDR evidence says nothing of SDR";
  }
}

TEST_F(Assess, AGivenRangeDoesNotOutvoteTheEdid) {
  ASSERT_EQ(run({"simulate", "evidence", "--out", "display"}).exit_status, 0);
  remove("display/g2g");
  remove("display/flicker");
  const Value reported = assess("adaptivesync-360");
  EXPECT_EQ(status_in(reported, "refresh-max"), "fail");
  EXPECT_EQ(status_in(reported, "refresh-min"), "pass");
  const std::vector<std::string> words{"assess",     "display", "--claim",    "adaptivesync-360",
                                       "--min-rate", "90",      "--max-rate", "360"};
  EXPECT_THAT(message_in(run(words).json(), "refresh-max"),
              testing::AllOf(HasSubstr("failed, as reported"), HasSubstr("do not replace")));
  remove("display/edid.bin");
  const Value given = run(words).json();
  EXPECT_EQ(status_in(given, "refresh-max"), "pass");
  EXPECT_EQ(status_in(given, "refresh-min"), "fail");
  EXPECT_THAT(message_in(given, "refresh-max"), HasSubstr("as stated"));
  EXPECT_EQ(run({"assess", "display", "--min-rate", "48"}).exit_status, 2);
  EXPECT_EQ(run({"assess", "display", "--min-rate", "144", "--max-rate", "48"}).exit_status, 2);
}

TEST_F(Assess, JudgesADisplayHdrClaim) {
  ASSERT_EQ(run({"simulate", "displayhdr", "--readings", "--out", "display/displayhdr"}).exit_status, 0);
  EXPECT_EQ(status_in(assess("displayhdr-600"), "white-patch"), "pass");
  EXPECT_EQ(assess("displayhdr-600")["verdict"].text(), "incomplete");
  EXPECT_EQ(assess("displayhdr-1000")["verdict"].text(), "fail");
}

TEST(ProbeCommands, FindWhatWasSimulated) {
  struct Case {
    std::vector<std::string> simulate;
    std::string file;
    std::string verdict;
  };
  const std::vector<Case> cases{
      {{"flicker"}, "flicker-24.csv", "pass"},
      {{"flicker", "--fault", "flicker"}, "flicker-24.csv", "fail"},
      {{"flicker", "--fault", "clipped"}, "flicker-24.csv", "invalid"},
      {{"g2g", "--repeats", "1", "--fault", "overshoot", "--format", "osrtt"}, "g2g.csv", "fail"},
      {{"risetime", "--format", "wav", "--panel", "pwm"}, "rise-time.wav", "pass"},
      {{"risetime", "--fault", "slow"}, "rise-time.csv", "fail"},
      {{"risetime", "--format", "frames"}, "frames", "measured"}};
  for (const Case& one : cases) {
    const ScratchFolder folder;
    std::vector<std::string> words = one.simulate;
    words.insert(words.begin(), "simulate");
    words.insert(words.end(), {"--out", text_of(folder.path())});
    ASSERT_EQ(run_screenproof(words).exit_status, 0);
    const Value result = run_screenproof({one.simulate[0], text_of(folder / one.file), "--json"}).json();
    EXPECT_EQ(result["verdict"].text(), one.verdict) << one.simulate.back();
    EXPECT_TRUE(result["simulated"].flag()) << one.simulate.back();
  }
}

}  // namespace
}  // namespace screenproof
