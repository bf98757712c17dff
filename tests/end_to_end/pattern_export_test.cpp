#include <gmock/gmock.h>

#include <cstring>

#include "analysis/core/image.hpp"
#include "analysis/io/json/json.hpp"
#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using Samples = std::vector<std::uint16_t>;

class PatternExportTest : public testing::Test {
 protected:
  ProcessOutcome pattern(std::vector<std::string> words) const {
    words.insert(words.begin(), "pattern");
    words.emplace_back("--json");
    return run_screenproof(words, {.folder = folder.path()});
  }

  std::string run(const std::vector<std::string>& words) const {
    const ProcessOutcome outcome = run_process(words, {.folder = folder.path()});
    EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
    return outcome.output;
  }

  // The first frame as another program reads it, in the file's own pixel format unless one is given.
  Samples decoded(const std::string& file, const std::string& pixel_format = "") const {
    std::vector<std::string> words{"ffmpeg", "-v", "error", "-i", file, "-frames:v", "1", "-f", "rawvideo"};
    if (!pixel_format.empty()) words.insert(words.end(), {"-pix_fmt", pixel_format});
    words.emplace_back("-");
    const std::string bytes = run(words);
    Samples samples(bytes.size() / 2);
    std::memcpy(samples.data(), bytes.data(), samples.size() * 2);
    return samples;
  }

  // Runs the command that the export printed, for no more than these frames.
  void make_clip(const Value& result, int frames = 3) const {
    std::vector<std::string> words;
    for (const Value& word : result["ffmpeg"].array()) words.push_back(word.text());
    words.insert(words.end() - 1, {"-frames:v", std::to_string(frames)});
    run(words);
  }

  ScratchFolder folder;
};

TEST_F(PatternExportTest, HdrPlugeAt4kHasExactlyThePublishedRectangles) {
  ASSERT_EQ(pattern({"pluge-hdr", "--size", "3840x2160", "--export", "p.y4m"}).exit_status, 0);
  EXPECT_THAT(read_head(folder / "p.y4m", 80),
              StartsWith("YUV4MPEG2 W3840 H2160 F24:1 Ip A1:1 C420p10 XCOLORRANGE=LIMITED\n"));

  Samples expected(std::size_t{3840} * 2160, 64);
  const auto fill = [&](int left, int right, int top, int bottom, std::uint16_t level) {
    for (int y = top; y <= bottom; ++y) std::fill_n(expected.begin() + y * 3840 + left, right - left + 1, level);
  };
  for (int i = 0; i < 20; ++i) fill(624, 1199, 690 + 40 * i, 709 + 40 * i, i < 10 ? 80 : 48);
  fill(1776, 2063, 936, 1223, 399);
  fill(2640, 3215, 648, 935, 80);
  fill(2640, 3215, 1224, 1511, 48);
  expected.resize(expected.size() * 3 / 2, 512);
  EXPECT_TRUE(decoded("p.y4m") == expected);
}

TEST_F(PatternExportTest, TheFfmpegCommandMakesAnHdr10ClipWithTheSameCodes) {
  const Value result = pattern({"patch-red", "--size", "256x144", "--max-luminance", "1000", "--min-luminance", "0.05",
                                "--primaries", "p3", "--export", "red.y4m"})
                           .json();
  EXPECT_THAT(result["checks"].array(), testing::IsEmpty());
  make_clip(result);
  const std::string probed = run({"ffprobe", "-v", "error", "-show_streams", "-show_frames", "red.mp4"});
  for (const char* line : {"profile=Main 10", "color_range=pc", "color_transfer=smpte2084", "color_primaries=bt2020",
                           "color_space=bt2020nc", "red_x=34000/50000", "green_y=34500/50000", "max_content=1000",
                           "max_average=100", "max_luminance=10000000/10000", "min_luminance=500/10000"}) {
    EXPECT_THAT(probed, HasSubstr(line));
  }
  // R'G'B' (737, 441, 0) through BT.2100's matrix.
  const Samples clip = decoded("red.mp4");
  const std::size_t luma = 256 * 144;
  const std::size_t chroma_centre = 36 * 128 + 64;
  EXPECT_THAT((Samples{clip.at(0), clip.at(72 * 256 + 128), clip.at(luma + chroma_centre),
                       clip.at(luma * 5 / 4 + chroma_centre)}),
              ElementsAre(0, 493, 250, 678));
}

TEST_F(PatternExportTest, AClipHoldsEachPictureForItsWholeTime) {
  const Value result = pattern({"rise-time", "--size", "64x64", "--max-luminance", "600", "--export", "r.y4m"}).json();
  make_clip(result, 1000);
  const std::string centres =
      run({"ffmpeg", "-v", "error", "-i", "r.mp4", "-vf", "crop=2:2:32:32", "-f", "rawvideo", "-"});
  std::vector<int> levels;
  for (std::size_t at = 0; at < centres.size(); at += 12) {
    levels.push_back(static_cast<unsigned char>(centres[at]) + 256 * centres[at + 1]);
  }
  std::vector<int> expected(300, 712);
  expected.resize(600, 0);
  EXPECT_EQ(levels, expected);
}

TEST_F(PatternExportTest, AClipOfPlugeKeepsItsLevelBelowBlack) {
  make_clip(pattern({"pluge-hdr", "--size", "384x216", "--bits", "12", "--export", "p.y4m"}).json());
  const Samples clip = decoded("p.mp4");
  EXPECT_THAT((Samples{clip.at(0), clip.at(108 * 384 + 192), clip.at(80 * 384 + 290), clip.at(136 * 384 + 290)}),
              ElementsAre(64, 399, 80, 48));
}

TEST_F(PatternExportTest, StillsHoldTheCodeInTheirTopBits) {
  ASSERT_EQ(pattern({"full-white-10000", "--size", "16x16", "--export", "white.PNG"}).exit_status, 0);
  EXPECT_THAT(decoded("white.PNG", "rgb48le"), testing::Each(65535));
  ASSERT_EQ(pattern({"full-green", "--size", "16x16", "--export", "green.tif"}).exit_status, 0);
  const Samples green = decoded("green.tif", "rgb48le");
  EXPECT_THAT((std::array{green.at(0) >> 6, green.at(1) >> 6, green.at(2) >> 6}), ElementsAre(591, 762, 354));
  ASSERT_EQ(pattern({"pluge-sdr", "--size", "192x108", "--export", "pluge.png"}).exit_status, 0);
  EXPECT_EQ(decoded("pluge.png", "rgb48le").at(0), 64 << 6);
}

TEST_F(PatternExportTest, JitterExportsAtItsExactRateInFullRange) {
  ASSERT_EQ(pattern({"jitter-29.97", "--size", "60x50", "--export", "j.y4m"}).exit_status, 0);
  const std::string probed = run({"ffprobe", "-v", "error", "-count_frames", "-show_streams", "j.y4m"});
  EXPECT_THAT(probed, testing::AllOf(HasSubstr("r_frame_rate=30000/1001"), HasSubstr("nb_read_frames=30"),
                                     HasSubstr("color_range=pc")));
  const Samples first = decoded("j.y4m");
  EXPECT_THAT((Samples{first.at(9), first.at(10)}), ElementsAre(1023, 0));
}

TEST_F(PatternExportTest, MetadataComesFromTheEdidUnlessAFlagReplacesIt) {
  // DisplayHDR CTS r1.1 Appendix C.1: P3, 400 cd/m2 in a 10% patch, and 0.4 cd/m2 at least.
  folder.write("panel.txt",
               "205f0400200019123456341278563412 2a110d5043204844522053616d706c65 21001d1c0cd606000aa00580e1ea513d "
               "a4b066520ffd3454005d405e66361278 2600090200000000000100002200145d 940308ff094f0007801f009f05280000 "
               "00070034");
  ASSERT_EQ(pattern({"corner-box", "--edid", "panel.txt", "--export", "a.png"}).exit_status, 0);
  const Value description = read_json(folder / "a.png.json");
  EXPECT_EQ(description["width"].integer(), 2560);
  EXPECT_EQ(description["hdr10"]["max_cll"].integer(), 400);
  EXPECT_EQ(description["hdr10"]["max_fall"].integer(), 40);
  EXPECT_EQ(display_text(description["rgb_codes"].array().at(1)), "668, 668, 668");

  const Value replaced =
      pattern({"corner-box", "--edid", "panel.txt", "--max-luminance", "600", "--size", "64x36", "--export", "b.png"})
          .json();
  EXPECT_EQ(replaced["hdr10"]["max_cll"].integer(), 600);
  EXPECT_NEAR(replaced["hdr10"]["mastering_min_luminance"].number(), 0.4, 0.001);
}

TEST_F(PatternExportTest, AssumedMetadataIsSaidInTheResultAndBesideTheFile) {
  const Value result = pattern({"full-red", "--size", "16x16", "--export", "red.png"}).json();
  EXPECT_THAT(check_in(result, "metadata")["message"].text(),
              testing::AllOf(HasSubstr("1000 cd/m2"), HasSubstr("--sdr")));
  EXPECT_THAT(display_text(read_json(folder / "red.png.json")["notes"]), HasSubstr("1000 cd/m2"));
}

TEST_F(PatternExportTest, BadRequestsAreRefusedAndLeaveNoFile) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> requests{
      {{"pluge", "--export", "x.png"}, "pluge-hdr"},
      {{"pluge-hdr", "--export", "x.jpg"}, ".y4m"},
      {{"pluge-hdr", "--bits", "8", "--export", "x.png"}, "10 and 12 bits"},
      {{"flash", "--bits", "12", "--export", "x.png"}, "--bits applies only"},
      {{"flash", "--frame", "2", "--export", "x.png"}, "from 0 to 1"},
      {{"flash", "--size", "16384x16384", "--export", "x.png"}, "million pixels"},
      {{"full-red", "--primaries", "0.3,0.3,0.3,0.3,0.3,0.3", "--export", "x.png"}, "surround white"},
      {{"judder-white", "--size", "7680x4320", "--export", "x.y4m"}, "--duration"},
      {{"judder-white", "--bar-width", "7", "--export", "x.y4m"}, "20, 15, 10 or 5"},
      {{"framedrop", "--export", "x.y4m"}, "--max-rate"},
      {{}, "--list"}};
  for (const auto& [words, message] : requests) {
    const ProcessOutcome outcome = pattern(words);
    EXPECT_EQ(outcome.exit_status, 2) << message;
    EXPECT_THAT(outcome.errors, HasSubstr(message));
  }
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST_F(PatternExportTest, NoFileOfTheUsersIsReplaced) {
  const Path theirs = folder.write("x.png.json", "mine");
  EXPECT_EQ(pattern({"window-1", "--export", "x.png"}).exit_status, 2);
  EXPECT_EQ(read_file(theirs, 100), "mine");
}

TEST_F(PatternExportTest, TheListNamesEveryStandardsPatterns) {
  const std::string listed = run_screenproof({"pattern", "--list"}).output;
  for (const char* name : {"jitter-23.976", "framedrop-random", "checker-4x3-mirrored", "window-10", "pluge-sdtv"}) {
    EXPECT_THAT(listed, HasSubstr(name));
  }
}

}  // namespace
}  // namespace screenproof
