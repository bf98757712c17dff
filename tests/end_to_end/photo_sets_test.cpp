#include <gmock/gmock.h>

#include "analysis/io/json/json.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/box_photos.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class PhotoSets : public testing::Test {
 protected:
  PhotoSets() {
    scene_.bench.sensor.size = {660, 440};
    int shot = 0;
    for (const VideoRate& rate : {adaptive_sync_cts.jitter.rates[1], adaptive_sync_cts.jitter.rates[2]}) {
      for (const char* name : {"/a.dng", "/b.dng"})
        folder_.write("tv/jitter/" + std::string(rate.name) + name, jitter_photo(scene_, rate, ++shot).bytes);
    }
    folder_.write("tv/jitter/flat.dng", flat_photo(scene_, ++shot));
    folder_.write("tv/edid.bin", simulated_edid({}));
  }

  ProcessOutcome run(std::vector<std::string> words) const {
    words.emplace_back("--json");
    return run_screenproof(std::move(words), {folder_.path()});
  }
  static std::vector<std::string> inputs_of(const Value& result) {
    std::vector<std::string> paths;
    for (const Value& input : result["inputs"].array()) paths.push_back(input["path"].text());
    return paths;
  }

  BoxScene scene_;
  ScratchFolder folder_;
};

TEST_F(PhotoSets, APairsReportNamesItsSetAndVerifiesAfterAMove) {
  const Value batch = run({"batch", "tv", "--edid", "tv/edid.bin", "--out", "tv/out"}).json();
  EXPECT_EQ(batch["verdict"].text(), "pass");
  EXPECT_TRUE(check_in(batch, "reused-photos").is_null());
  EXPECT_THAT(inputs_of(batch["results"].array()[1]),
              ElementsAre("tv/jitter/25/a.dng", "tv/jitter/25/b.dng", "tv/jitter/flat.dng", "tv/edid.bin"));
  EXPECT_EQ(inputs_of(read_json(folder_ / "tv/out/details/tv/jitter-25/result.json")).size(), 6U);

  std::filesystem::create_directory(folder_ / "moved");
  std::filesystem::rename(folder_ / "tv", folder_ / "moved/tv");
  for (const char* report : {"moved/tv/out", "moved/tv/out/details/tv/jitter-25"}) {
    const ProcessOutcome outcome = run({"verify", report});
    EXPECT_EQ(outcome.exit_status, 0) << outcome.output;
  }
  folder_.write("moved/tv/jitter/24/a.dng", "other");
  EXPECT_THAT(run({"verify", "moved/tv/out/details/tv/jitter-25"}).output, HasSubstr("24/a.dng has changed"));
}

TEST_F(PhotoSets, APairIsJudgedAgainWhenAnotherOfItsSetChanges) {
  const std::vector<std::string> batch{"batch", "tv", "--out", "out"};
  const auto written = [&] {
    return std::filesystem::last_write_time(folder_ / "out/details/tv/jitter-25/result.json");
  };
  const std::string first = run(batch).output;
  const auto before = written();
  EXPECT_EQ(run(batch).output, first);
  EXPECT_EQ(written(), before);

  folder_.write("tv/jitter/24/b.dng", "damaged");
  const ProcessOutcome resumed = run(batch);
  EXPECT_NE(written(), before);
  EXPECT_EQ(resumed.json()["results"].array()[1]["verdict"].text(), "pass");
  EXPECT_EQ(resumed.output, run({"batch", "tv", "--jobs", "1"}).output);
}

TEST_F(PhotoSets, AssessGivesThePhotosTheEdidAndASharedFlatIsNoReuse) {
  const Value claim = run({"assess", "tv", "--claim", "mediasync"}).json();
  for (const char* id : {"jitter-24", "jitter-25"}) EXPECT_EQ(check_in(claim, id)["status"].text(), "pass");
  EXPECT_THAT(inputs_of(claim["results"].array()[0]["results"].array()[0]), testing::Contains("tv/edid.bin"));
}

TEST_F(PhotoSets, AnAspectThatContradictsTheEdidIsAnError) {
  for (std::vector<std::string> words : {std::vector<std::string>{"batch", "tv"},
                                         {"framedrop", "tv/jitter/24/a.dng", "--rate", "24"},
                                         {"jitter", "tv/jitter/24/a.dng", "tv/jitter/24/b.dng", "--rate", "24"}}) {
    words.insert(words.end(), {"--edid", "tv/edid.bin", "--aspect", "16:10"});
    const ProcessOutcome outcome = run(words);
    EXPECT_EQ(outcome.exit_status, 2);
    EXPECT_THAT(outcome.errors, HasSubstr("edid.bin: reports a screen of 1.78:1"));
  }
}

}  // namespace
}  // namespace screenproof
