// Every row, with the standards' own numbers.

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "analysis/assess/rows.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "tests/assess/evidence_folder.hpp"

namespace screenproof {
namespace {

class Mandates : public EvidenceFolder {
 protected:
  std::string ids_of(const std::string& claim) const {
    std::vector<std::string> ids;
    const Assessment assessment = assess(claim);
    for (const MandateRow& row : assessment.logos[0].rows) ids.push_back(row.id);
    return join(ids, " ");
  }

  // An EDID with no DisplayID, whose last descriptor is range limits, and whose extension holds `cta_blocks`.
  void write_legacy_edid(int min_hz, int max_hz, std::vector<int> cta_blocks = {}) const {
    const std::string simulated = simulated_edid({.hdr = SimulatedIdentity::Hdr{}});
    std::vector<int> base(simulated.begin(), simulated.begin() + 128);
    base[111] = 0xFD;
    base[113] = min_hz;
    base[114] = max_hz;
    cta_blocks.insert(cta_blocks.begin(), {2, 3, static_cast<int>(cta_blocks.size()) + 4, 0});
    std::string bytes;
    for (std::vector<int> block : {base, cta_blocks}) {
      block.resize(127);
      block.push_back(-std::accumulate(block.begin(), block.end(), 0));
      bytes.append(block.begin(), block.end());
    }
    folder_.write("edid.bin", bytes);
  }
};

TEST_F(Mandates, AreThoseOfTables21And23) {
  const std::string range = "refresh-max refresh-min frame-increase-tolerance frame-decrease-tolerance overshoot ";
  const std::string flicker =
      "flicker-min flicker-23.976 flicker-24 flicker-25 flicker-29.97 flicker-30 flicker-47.952 flicker-48 flicker-50 "
      "flicker-59.94 flicker-60 flicker-zigzag flicker-sine ";
  const std::string rest =
      "jitter-23.976 jitter-24 jitter-25 jitter-29.97 jitter-30 jitter-47.952 jitter-48 jitter-50 jitter-59.94 "
      "jitter-60 frame-drop-fixed frame-drop-random adaptive-sync-works adaptive-sync-in-hdr room-temperature-c "
      "warm-up-minutes gray-127-luminance factory-defaults osd-labels-adaptive-sync displayport-certified";
  EXPECT_EQ(ids_of("mediasync"), range + flicker + rest);
  EXPECT_EQ(ids_of("adaptivesync-144"), range + "g2g-average " + flicker + "flicker-square flicker-random " + rest);
}

TEST_F(Mandates, OnTheRangeAreMetAtTheirLimitsAndNotBeyond) {
  struct Edge {
    const char* claim;
    const char* id;
    RefreshRange met;
    RefreshRange failed;
  };
  const auto limited = [](double increase_ms, double decrease_ms) {
    return RefreshRange{48, 144, {}, Milliseconds(increase_ms), Milliseconds(decrease_ms)};
  };
  // Note b allows a hertz for rounding. Tolerances come in quarters of a millisecond.
  for (const Edge& edge :
       std::vector<Edge>{{"mediasync", "refresh-max", {48, 59}, {48, 58}},
                         {"mediasync", "refresh-min", {48, 144}, {49, 144}},
                         {"mediasync", "frame-increase-tolerance", limited(1, 0.75), limited(0.75, 1)},
                         {"mediasync", "frame-decrease-tolerance", limited(0.75, 1), limited(1, 0.75)},
                         {"adaptivesync-144", "refresh-max", {48, 143}, {48, 142}},
                         {"adaptivesync-360", "refresh-max", {48, 359}, {48, 358}},
                         {"adaptivesync-144", "refresh-min", {60, 144}, {61, 144}},
                         {"adaptivesync-144", "frame-increase-tolerance", limited(8.5, 1), limited(8.25, 20)},
                         {"adaptivesync-144", "frame-decrease-tolerance", limited(1, 9.75), limited(20, 9.5)}}) {
    write_edid({.adaptive_sync = edge.met});
    EXPECT_EQ(outcome(edge.claim, edge.id), "met") << edge.claim << edge.id;
    write_edid({.adaptive_sync = edge.failed});
    EXPECT_EQ(outcome(edge.claim, edge.id), "failed") << edge.claim << edge.id;
  }
}

TEST_F(Mandates, OnDeclarationsAreMetAtTheirLimitsAndNotBeyond) {
  write_edid({.hdr = SimulatedIdentity::Hdr{.max_luminance = 1000}});
  // Each line is a claim, an entry, and values with their outcomes.
  for (const std::string_view line :
       {"mediasync room-temperature-c 22.4 retake 22.5 met 24.5 met 24.6 retake",
        "mediasync warm-up-minutes 59 retake 60 met", "mediasync high-luminance-warm-up-minutes 19 retake 20 met",
        "mediasync gray-127-luminance 37.9 retake 38 met 42 met 42.1 retake",
        "mediasync factory-defaults no retake yes met", "mediasync osd-labels-adaptive-sync no failed yes met n/a met",
        "mediasync displayport-certified no failed yes met n/a met",
        "displayhdr-400 room-temperature-c 14.9 retake 15 met 30 met 30.1 retake",
        "displayhdr-400 warm-up-minutes 29 retake 30 met",
        "displayhdr-400 osd-labels-displayhdr no failed yes met n/a met",
        "displayhdr-400 displayport-certified no failed yes met n/a met",
        "displayhdr-400 no-pattern-recognition no failed yes met",
        "displayhdr-400 bit-depth-pipeline no failed yes met"}) {
    const std::vector<std::string_view> words = split(line, ' ');
    for (std::size_t i = 2; i < words.size(); i += 2) {
      folder_.write("declarations.txt", fmt::format("{}: {}\n", words[1], words[i]));
      EXPECT_EQ(outcome(std::string(words[0]), words[1]), words[i + 1]) << line << " at " << words[i];
    }
  }
  write_edid({.hdr = SimulatedIdentity::Hdr{.max_luminance = 990}});
  EXPECT_THAT(ids_of("mediasync"), testing::Not(testing::HasSubstr("high-luminance")));
}

TEST_F(Mandates, OnMeasurementsCarryTheStandardsLimits) {
  write_edid();
  write_flicker("24", "flicker/flicker-24.wav");
  write_flicker("25", "flicker/flicker-25.wav", SimulatedFault::flicker);
  folder_.write(
      "g2g/g2g.wav",
      simulate_gray_to_gray({.fault = SimulatedFault::slow, .format = "wav", .repeats = 1}, 144).files[0].bytes);
  const Assessment assessment = assess("adaptivesync-144");
  EXPECT_EQ(row_in(assessment, "flicker-24").limit, -50);
  EXPECT_EQ(row_in(assessment, "flicker-24").outcome, MandateOutcome::met);
  EXPECT_EQ(row_in(assessment, "flicker-25").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "g2g-average").limit, 5);
  EXPECT_EQ(row_in(assessment, "g2g-average").outcome, MandateOutcome::failed);
  EXPECT_EQ(row_in(assessment, "overshoot").outcome, MandateOutcome::missing) << "one repeat of twenty";
}

TEST_F(Mandates, OfDisplayHdrCarryTheTiersLimits) {
  simulate_displayhdr_folder(folder_ / "displayhdr", displayhdr_revision().tier("600"), {});
  const std::vector<std::string> tiers{
      "400", "500", "600", "1000", "1400", "true-black-400", "true-black-500", "true-black-600"};
  // Tables 2-1, 9-1, 10-1 and 10-2, with a column for each tier, and 0 where it has no such mandate.
  const std::map<std::string, std::vector<double>> limits{
      {"white-patch", {400, 500, 600, 1000, 1400, 400, 500, 600}},
      {"white-patch-stability", std::vector(8, 1.1)},
      {"flash", {400, 500, 600, 1000, 1400, 250, 300, 350}},
      {"full-white", {320, 320, 350, 600, 900, 250, 300, 350}},
      {"corner-black", {0.4, 0.1, 0.1, 0.05, 0.02, 0.0005, 0.0005, 0.0005}},
      {"corner-white", {300, 375, 450, 750, 1050, 300, 375, 450}},
      {"dimming-50", {11, 11.6, 12, 13, 13.5, 0, 0, 0}},
      {"dimming-5", {12, 12.6, 13, 14, 14.5, 0, 0, 0}},
      {"checker-black", {0, 0, 0, 0, 0, 0.0005, 0.0005, 0.0005}},
      {"black-repeats", {0, 0, 0, 0, 0, 10, 10, 10}},
      {"bt709-patch", {95, 99, 99, 99, 99, 99, 99, 99}},
      {"bt709-full", {95, 99, 99, 99, 99, 99, 99, 99}},
      {"p3-patch", {0, 90, 90, 90, 95, 90, 90, 90}},
      {"p3-full", {0, 90, 90, 90, 95, 90, 90, 90}},
      {"rgb-sum-patch", {400, 500, 600, 1000, 1400, 400, 500, 600}},
      {"rgb-sum-full", {320, 320, 350, 600, 900, 250, 300, 350}},
      {"itp-256", std::vector(8, 20.0)},
      {"itp-340", std::vector(8, 20.0)},
      {"itp-452", std::vector(8, 15.0)},
      {"itp-520", std::vector(8, 15.0)},
      {"itp-592", std::vector(8, 15.0)},
      {"itp-616", {0, 15, 0, 0, 0, 0, 15, 0}},
      {"itp-636", {0, 0, 15, 0, 0, 0, 0, 15}},
      {"itp-692", {0, 0, 0, 15, 0, 0, 0, 0}},
      {"itp-728", {0, 0, 0, 0, 15, 0, 0, 0}},
      {"rise-time", {133, 133, 133, 133, 133, 33, 33, 33}},
      {"edid", {400, 500, 600, 1000, 1400, 400, 500, 600}},
      {"bit-depth", {8, 10, 10, 10, 10, 10, 10, 10}}};
  for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
    std::map<std::string, double> found;
    const Assessment assessment = assess("displayhdr-" + tiers[tier]);
    for (const MandateRow& row : assessment.logos[0].rows) found[row.id] = row.limit.value_or(0);
    for (const auto& [id, by_tier] : limits) EXPECT_DOUBLE_EQ(found[id], by_tier[tier]) << id << " at " << tiers[tier];
  }
}

TEST(MandateRow, IsNotMetByAValueThatWasNotJudgedOrOnADoubtfulPremise) {
  const auto outcome_by = [](Status second, Basis basis) {
    MandateRow row;
    decide_by(row, checks_of({.checks = {{"a", Status::pass}, {"b", Status::warn}, {"c", second}},
                              .premises = {{"p", basis}}}));
    return name_of(row.outcome);
  };
  EXPECT_EQ(outcome_by(Status::pass, Basis::stated), "met");
  EXPECT_EQ(outcome_by(Status::measured, Basis::stated), "missing");
  EXPECT_EQ(outcome_by(Status::pass, Basis::unknown), "missing");
  EXPECT_EQ(outcome_by(Status::pass, Basis::contradicted), "retake");
}

TEST_F(Mandates, AnIntegratedPanelIsExcusedOnlyMediaSyncsMinimum) {
  folder_.write("declarations.txt", "integrated-panel: yes\n");
  write_edid({.adaptive_sync = RefreshRange{80, 165}});
  EXPECT_EQ(outcome("mediasync", "refresh-min"), "met");
  EXPECT_EQ(outcome("adaptivesync-144", "refresh-min"), "failed");
  EXPECT_EQ(outcome("mediasync", "displayport-certified"), "missing") << "nobody declared it";
  write_edid({.adaptive_sync = RefreshRange{60, 96}});
  EXPECT_EQ(outcome("mediasync", "refresh-min"), "failed") << "no multiple of 50 fps fits";
}

TEST_F(Mandates, RangeLimitsCountOnlyOnceTheRateWasSeenToVary) {
  write_legacy_edid(48, 144);
  EXPECT_EQ(outcome("mediasync", "refresh-min"), "missing");
  EXPECT_EQ(outcome("adaptivesync-240", "refresh-max"), "failed");
  EXPECT_EQ(row_in(assess("mediasync", RefreshRange{48, 60}), "refresh-min").outcome, MandateOutcome::missing);
  write_flicker("sine", "flicker/flicker-sine.wav");
  EXPECT_EQ(outcome("mediasync", "refresh-min"), "met");
}

TEST_F(Mandates, AConflictBetweenBlocksIsNamed) {
  std::vector<int> blocks{0x6A, 0xD8, 0x5D, 0xC4, 1, 0, 0, 0, 0, 48, 144};
  write_legacy_edid(24, 120, blocks);
  const MandateRow row = row_in(assess("adaptivesync-144"), "refresh-max");
  EXPECT_EQ(row.outcome, MandateOutcome::met);
  EXPECT_EQ(row.finding, "48 to 144 Hz in the HDMI Forum block, but 24 to 120 Hz in the range limits descriptor");
  blocks.insert(blocks.end(), {0x68, 0x1A, 0, 0, 1, 1, 48, 120, 0});
  write_legacy_edid(24, 120, blocks);
  EXPECT_EQ(outcome("adaptivesync-144", "refresh-max"), "retake") << "AMD's block says 120 Hz";
  EXPECT_EQ(outcome("mediasync", "refresh-max"), "met");
}

TEST_F(Mandates, AGivenRangeSuppliesOnlyWhatNoEdidReports) {
  const auto given_240 = [&](std::string_view id) {
    return row_in(assess("adaptivesync-240", RefreshRange{48, 240}), id);
  };
  EXPECT_EQ(given_240("refresh-max").outcome, MandateOutcome::met);
  EXPECT_EQ(given_240("refresh-max").basis, MandateRow::Basis::stated);
  EXPECT_EQ(given_240("frame-increase-tolerance").outcome, MandateOutcome::missing);
  write_edid();
  EXPECT_EQ(given_240("refresh-max").outcome, MandateOutcome::failed);
  folder_.write("edid.bin", bytes_of("edid.bin").substr(0, 128));
  EXPECT_EQ(given_240("refresh-max").outcome, MandateOutcome::retake);
  write_edid({});
  EXPECT_EQ(given_240("refresh-max").outcome, MandateOutcome::met);
  folder_.write("declarations.txt", "integrated-panel: no\n");
  EXPECT_EQ(given_240("refresh-max").outcome, MandateOutcome::missing) << "clause 6.2";
}

TEST_F(Mandates, HdrModeIsWaivedOnlyForADisplayThatHasNone) {
  const auto in_hdr = [&] { return outcome("mediasync", "adaptive-sync-in-hdr"); };
  write_edid();
  EXPECT_EQ(in_hdr(), "met");
  // 400 cd/m2 and no HDR curve, as a laptop's panel has it.
  write_legacy_edid(48, 144, {0xE6, 6, 1, 1, 96, 96, 20});
  EXPECT_EQ(in_hdr(), "missing");
  folder_.write("declarations.txt", "hdr-mode: no\n");
  EXPECT_EQ(in_hdr(), "met");
  write_edid({.hdr = SimulatedIdentity::Hdr{}});
  EXPECT_EQ(in_hdr(), "missing") << "the EDID lists ST 2084";
  write_edid();
  folder_.write("declarations.txt", "hdr-mode: yes\n");
  EXPECT_EQ(in_hdr(), "missing");
}

}  // namespace
}  // namespace screenproof
