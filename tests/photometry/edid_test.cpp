#include "analysis/io/edid/edid.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <numeric>

#include "analysis/core/error.hpp"
#include "analysis/photometry/displayhdr/edid_check.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using Source = RefreshRange::Source;

std::string sealed(std::vector<int> values, std::size_t length) {
  values.resize(length - 1);
  values.push_back(-std::accumulate(values.begin(), values.end(), 0));
  return {values.begin(), values.end()};
}

Edid with_cta_blocks(std::vector<int> blocks) {
  blocks.insert(blocks.begin(), {2, 3, static_cast<int>(blocks.size()) + 4, 0});
  return parse_edid(simulated_edid({}) + sealed(blocks, 128), "edid.bin");
}

Edid displayid_of(std::vector<int> blocks) {
  blocks.insert(blocks.begin(), {0x20, static_cast<int>(blocks.size()), 4, 0});
  return parse_edid(sealed(blocks, blocks.size() + 1), "displayid.bin");
}

std::string hdr_edid() {
  return simulated_edid({.primaries = p3_d65_primaries,
                         .adaptive_sync = RefreshRange{48, 360, Source::adaptive_sync_block, Milliseconds(8.5)},
                         .hdr = SimulatedIdentity::Hdr{}});
}

// The display parameters of DisplayHDR's sample C.3.
TEST(Edid, ReadsTheStandardsSampleDisplayId) {
  const Edid edid =
      displayid_of({0x21, 0,    29,   0x50, 0x14, 0xB8, 0x0B, 0,    0x0F, 0x70, 8,    0x80, 0xE1, 0xEA, 0x51, 0x3D,
                    0xA4, 0xB0, 0x66, 0x52, 0x0F, 0xFD, 0x34, 0x54, 0x78, 0x5D, 0xB0, 0x60, 0x66, 0x2E, 0x12, 0x78});
  EXPECT_EQ(edid.max_luminance->value, 600);
  EXPECT_EQ(edid.max_frame_average_luminance->value, 350);
  EXPECT_NEAR(edid.min_luminance->value, 0.1, 1e-3);
  EXPECT_NEAR(edid.primaries->value.green.y, 0.690, 1e-3);
  EXPECT_NEAR(edid.size->value.width_mm, 520, 1e-9);
  EXPECT_EQ(edid.native_resolution->value, (PixelSize{3840, 2160}));
}

TEST(Edid, ReadsEachKindOfRange) {
  EXPECT_THAT(with_cta_blocks({0x6F, 0x1A, 0, 0, 3, 0, 48, 240, 0, 0, 0, 0, 0, 0, 104, 1}).refresh_ranges,
              testing::ElementsAre(RefreshRange{48, 360, Source::amd_block}));
  EXPECT_THAT(with_cta_blocks({0x6A, 0xD8, 0x5D, 0xC4, 1, 0, 0, 0, 0, 64 + 40, 44}).refresh_ranges,
              testing::ElementsAre(RefreshRange{40, 300, Source::hdmi_forum_block}));
  EXPECT_THAT(displayid_of({0x25, 1, 9, 0, 0, 0, 0, 0, 0, 60, 224, 0x81}).refresh_ranges,
              testing::ElementsAre(RefreshRange{60, 480, Source::dynamic_range_block}));
}

TEST(Edid, ChoosesOneRangeAndNeverTheirSpan) {
  const Edid edid = displayid_of({0x2B, 0, 18, 0, 0, 120, 43, 1, 0, 0, 34, 60, 239, 0, 39, 0, 0, 48, 59, 0, 0});
  EXPECT_EQ(choose_refresh_range(edid)->min_hz, 120);
  EXPECT_EQ(choose_refresh_range(edid, {.reaching_down_to_hz = 48})->max_hz, 60);
  EXPECT_EQ(choose_refresh_range(edid, {.max_hz = 240})->decrease_tolerance, Milliseconds(9.75));
}

TEST(Edid, ABlockThatShowsVariableRefreshOutranksRangeLimits) {
  Edid edid = with_cta_blocks({0x6A, 0xD8, 0x5D, 0xC4, 1, 0, 0, 0, 0, 48, 144});
  edid.refresh_ranges.push_back({24, 144, Source::range_limits});
  EXPECT_EQ(choose_refresh_range(edid), (RefreshRange{48, 144, Source::hdmi_forum_block}));
  EXPECT_THAT(edid_conflicts(edid), testing::IsEmpty()) << "wider limits only add fixed rates";
  edid.refresh_ranges.back().max_hz = 120;
  EXPECT_THAT(edid_conflicts(edid), testing::ElementsAre("the refresh range is 48 to 144 Hz in the HDMI Forum block, "
                                                         "but 24 to 120 Hz in the range limits descriptor"));
  const Edid not_seamless = displayid_of({0x25, 1, 9, 0, 0, 0, 0, 0, 0, 48, 144, 0});
  EXPECT_FALSE(choose_refresh_range(not_seamless)->proves_variable_refresh());
}

TEST(Edid, NoticesADumpThatIsShorterThanItsOverrideBlockSays) {
  const std::string start =
      simulated_edid({.hdr = SimulatedIdentity::Hdr{}}).substr(0, 128) + sealed({2, 3, 7, 0, 0xE2, 0x78, 3}, 128);
  const std::string rest = sealed({2, 3, 4}, 128) + hdr_edid().substr(256);
  EXPECT_THAT(parse_edid(start + rest, "e").damage, testing::IsEmpty());
  for (const std::string& padding : {std::string(), std::string(256, '\0'), std::string(256, '\xFF'), start}) {
    EXPECT_THAT(parse_edid(start + padding, "e").damage, testing::ElementsAre(testing::HasSubstr("2 of the EDID's 4")));
  }
}

TEST(Edid, TakesNothingFromASecondDisplaysEdid) {
  std::string other = hdr_edid();
  ++other[10];
  const Edid edid = parse_edid(simulated_edid({}) + other, "e");
  EXPECT_FALSE(edid.supports_pq);
  EXPECT_THAT(edid.damage, testing::ElementsAre(testing::HasSubstr("another display's")));
}

TEST(Edid, TakesTheNativeResolutionFromDisplayId) {
  const auto native_with = [](std::vector<int> block) {
    block.insert(block.begin(), {0x70, 0x12, 121, 0, 0});
    return parse_edid(simulated_edid({.resolution = {3840, 1080}}) + sealed(block, 128), "e").native_resolution->value;
  };
  const auto timing = [](int tag, int revision, int flags) {
    return std::vector{tag, revision, 20, 0, 0, 1, flags, 0xFF, 0x13, 0, 0, 0, 0, 0, 0, 0x9F, 5};
  };
  EXPECT_EQ(native_with(timing(0x03, 1, 0x88)), (PixelSize{5120, 1440}));
  EXPECT_EQ(native_with(timing(0x22, 0, 0x88)), (PixelSize{5120, 1440}));
  EXPECT_EQ(native_with(timing(0x03, 1, 0x08)), (PixelSize{3840, 1080})) << "not preferred";
  EXPECT_EQ(native_with(timing(0x22, 2, 0x88)), (PixelSize{3840, 1080})) << "4:2:0, not preferred";
  EXPECT_EQ(native_with({0x12, 0, 22, 0x82, 0x10, 0, 0, 0xFF, 0x0E, 0xDF, 0x10}), (PixelSize{7680, 4320}));
}

TEST(Edid, ReadsHexDumpsLikeTheBinary) {
  const std::string bytes = hdr_edid();
  const auto dump = [&](const char* start, const char* byte, const char* end) {
    std::string text = "The display's EDID:\n";
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      text += (i % 16 == 0 ? fmt::format(fmt::runtime(start), i) : "") +
              fmt::format(fmt::runtime(byte), static_cast<unsigned char>(bytes[i])) + (i % 16 == 15 ? end : "");
    }
    return text + "----\n  de ad be ef de ad be ef\n";
  };
  for (const std::string& text :
       {dump("", "{:02x} ", "\n"), dump("\t\t", "{:02x}", "\r\n"), dump("  ", "0x{:02X}, ", "\n"),
        dump("{:08x}: ", "{:02x} ", " ........\n"), dump("{:08x}  ", "{:02x} ", " |....|\n")}) {
    const Edid edid = parse_edid(text, "edid.txt");
    EXPECT_THAT(edid.damage, testing::IsEmpty()) << text;
    EXPECT_EQ(edid.refresh_ranges, parse_edid(bytes, "edid.bin").refresh_ranges);
    EXPECT_NEAR(edid.primaries->value.red.x, 0.68, 1e-3);
  }
}

TEST(Edid, ReadsAConnectorsFolderAndSaysWhenItIsUnplugged) {
  const ScratchFolder connector;
  connector.write("edid", hdr_edid());
  EXPECT_TRUE(read_edid(connector.path()).simulated());
  std::filesystem::resize_file(connector / "edid", 0);
  EXPECT_THAT([&] { read_edid(connector / "edid"); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("no display is connected")));
}

TEST(Edid, ADamagedOneCannotPass) {
  std::string flipped = hdr_edid();
  flipped[142] ^= 8;
  for (const std::string& bytes : {flipped, hdr_edid().substr(0, 128)}) {
    EXPECT_EQ(judge_displayhdr_edid(parse_edid(bytes, "e"), {.tier_luminance = 400}, displayhdr_revision()).status,
              Status::invalid);
  }
  EXPECT_THROW(parse_edid(hdr_edid().substr(0, 100), "e"), InputError);
  EXPECT_THROW(parse_edid("not an EDID", "e"), InputError);
}

TEST(HdrEdid, JudgesLuminanceAndFlags) {
  const Edid edid = parse_edid(hdr_edid(), "e");
  EXPECT_EQ(judge_displayhdr_edid(edid, {.tier_luminance = 600}, displayhdr_revision()).status, Status::pass);
  EXPECT_EQ(judge_displayhdr_edid(edid, {.tier_luminance = 1000}, displayhdr_revision()).status, Status::fail);
  EXPECT_EQ(
      judge_displayhdr_edid(edid, {.tier_luminance = 400, .measured_white_patch = 420}, displayhdr_revision()).status,
      Status::warn);
  const Edid sdr = parse_edid(simulated_edid({}), "e");
  EXPECT_EQ(judge_displayhdr_edid(sdr, {.tier_luminance = 400}, displayhdr_revision()).status, Status::fail);
  EXPECT_EQ(judge_displayhdr_edid(sdr, {.tier_luminance = 400, .integrated_panel = true}, displayhdr_revision()).status,
            Status::incomplete);
  const Edid narrow = with_cta_blocks({0x41, 16, 0xE3, 5, 0x80, 0, 0xE6, 6, 5, 1, 128, 96, 20});
  EXPECT_EQ(narrow.max_luminance->value, 800);
  EXPECT_THAT(judge_displayhdr_edid(narrow, {.tier_luminance = 600}, displayhdr_revision()).message,
              testing::HasSubstr("full range"));
}

TEST(HdrEdid, AGivenLuminanceOnlySuppliesWhatAnIntegratedPanelDoesNotReport) {
  const auto status_of = [](const Edid& edid, HdrEdidContext context) {
    context.tier_luminance = 1000;
    context.max_luminance_override = 1100;
    return judge_displayhdr_edid(edid, context, displayhdr_revision()).status;
  };
  const Edid reports_600 = parse_edid(hdr_edid(), "e");
  EXPECT_EQ(status_of(reports_600, {.external_display = true}), Status::fail);
  EXPECT_EQ(status_of(reports_600, {.integrated_panel = true}), Status::fail);
  const Edid reports_none = with_cta_blocks({0xE3, 5, 0x80, 0, 0xE3, 6, 5, 1});
  EXPECT_EQ(status_of(reports_none, {.external_display = true}), Status::fail);
  EXPECT_EQ(status_of(reports_none, {}), Status::incomplete);
  EXPECT_EQ(status_of(reports_none, {.integrated_panel = true}), Status::warn) << "for the recommended values";
}

TEST(HdrEdid, BlocksThatDisagreeAboutTheTierDoNotPass) {
  Edid edid = parse_edid(hdr_edid(), "e");
  edid.max_luminances.push_back({400, "DisplayID display parameters block"});
  const Check check = judge_displayhdr_edid(edid, {.tier_luminance = 600}, displayhdr_revision());
  EXPECT_EQ(check.status, Status::invalid);
  EXPECT_THAT(check.message, testing::HasSubstr("400.0 in the DisplayID"));
}

TEST(Edid, ReadsDumpsInOneWordOrWithoutTheirRepeatedLines) {
  const std::string bytes = hdr_edid();
  const auto hex = [](std::string_view part, const char* form) {
    std::string text;
    for (const char byte : part) text += fmt::format(fmt::runtime(form), static_cast<unsigned char>(byte));
    return text;
  };
  const auto squeezed = [&](const char* address) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 16) {
      if (at == 0 || bytes.substr(at, 16) != bytes.substr(at - 16, 16)) {
        text += fmt::format(fmt::runtime(address), at) + hex(bytes.substr(at, 16), " {:02x}") + "\n";
      } else if (!text.ends_with("*\n")) {
        text += "*\n";
      }
    }
    EXPECT_THAT(text, testing::HasSubstr("*"));
    return text + fmt::format(fmt::runtime(address), bytes.size());
  };
  for (const std::string& text : {squeezed("{:08x} "), squeezed("{:07o}"), "EDID  REG_BINARY  " + hex(bytes, "{:02X}"),
                                  "| |   \"IODisplayEDID\" = <" + hex(bytes, "{:02x}") + ">\n"}) {
    const Edid edid = parse_edid(text, "edid.txt");
    EXPECT_THAT(edid.damage, testing::IsEmpty()) << text;
    EXPECT_EQ(edid.refresh_ranges, parse_edid(bytes, "edid.bin").refresh_ranges);
  }
}

TEST(Edid, HoldsARangeThatIsListedTwiceToItsTighterTolerances) {
  const Edid edid = displayid_of({0x2B, 0, 12, 5, 0, 48, 143, 0, 40, 5, 8, 48, 143, 0, 60});
  EXPECT_EQ(choose_refresh_range(edid).value().increase_tolerance, Milliseconds(2));
  EXPECT_EQ(choose_refresh_range(edid).value().decrease_tolerance, Milliseconds(10));
}

TEST(Edid, WhosePrimariesAreFillerDoesNotReportThem) {
  for (const Chromaticity filler : {Chromaticity{0.999, 0.999}, Chromaticity{0.333, 0.333}}) {
    Edid edid = parse_edid(hdr_edid(), "edid.bin");
    edid.primaries->value = {filler, filler, filler, filler};
    const Check check = judge_displayhdr_edid(edid, {.tier_luminance = 400}, displayhdr_revision());
    EXPECT_EQ(check.status, Status::fail);
    EXPECT_THAT(check.message, testing::HasSubstr("no display's red, green and blue"));
  }
}

}  // namespace
}  // namespace screenproof
