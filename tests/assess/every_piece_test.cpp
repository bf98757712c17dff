// Taking any one piece of evidence away, or putting a copy of another in its place, never leaves a pass.
//
// A logo needs every row, so it is enough that a row which was met no longer is. That lets each kind of evidence be
// tried in a folder of its own, which is far quicker than a whole display's.

#include <functional>
#include <random>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/simulated/photometric_folders.hpp"
#include "tests/assess/evidence_folder.hpp"

namespace screenproof {
namespace {

enum class Logo { mediasync, adaptivesync, displayhdr };

class EveryPiece : public EvidenceFolder {
 protected:
  // `source` is empty where the piece was only taken away.
  using IsSpared = std::function<bool(Logo logo, const std::string& piece, const std::string& source)>;

  // For each logo, its rows that are met. A folder that is refused meets nothing.
  std::vector<std::set<std::string>> met_rows() const {
    std::vector<std::set<std::string>> met(3);
    try {
      std::vector<LogoOutcome> logos;
      if (tier_.empty()) logos = assess_display(folder_.path()).logos;
      if (!tier_.empty()) logos = {{}, {}, assess("displayhdr-" + tier_).logos[0]};
      for (std::size_t logo = 0; logo < met.size(); ++logo) {
        for (const MandateRow& row : logos[logo].rows) {
          if (row.outcome == MandateOutcome::met) met[logo].insert(row.id);
        }
      }
    } catch (const InputError&) {
      return met;
    }
    return met;
  }

  void expect_a_loss(const std::vector<Logo>& logos, const std::string& piece, const std::string& source,
                     const IsSpared& is_spared = {}) const {
    const std::vector<std::set<std::string>> now = met_rows();
    for (const Logo logo : logos) {
      const auto index = static_cast<std::size_t>(logo);
      EXPECT_EQ(std::ranges::includes(now[index], whole_[index]), is_spared && is_spared(logo, piece, source))
          << "logo " << index << ": " << piece << " replaced by \"" << source << '"';
    }
  }

  void try_each_file(const std::vector<Logo>& logos, const std::vector<std::string>& pieces,
                     const IsSpared& is_spared = {}) {
    whole_ = met_rows();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const std::string bytes = bytes_of(pieces[i]);
      std::filesystem::remove(folder_ / pieces[i]);
      expect_a_loss(logos, pieces[i], "", is_spared);
      const std::string& source = pieces[(i + 1 + dice_() % (pieces.size() - 1)) % pieces.size()];
      folder_.write(pieces[i], bytes_of(source));
      expect_a_loss(logos, pieces[i], source, is_spared);
      folder_.write(pieces[i], bytes);
    }
  }

  // A piece is all the lines that start with one of `starts`.
  void try_each_part_of(const std::string& name, const std::vector<Logo>& logos, const std::set<std::string>& starts) {
    whole_ = met_rows();
    const std::string text = bytes_of(name);
    for (const std::string& start : starts) {
      std::string rest;
      for (const std::string_view line : split(text, '\n')) {
        if (!line.starts_with(start)) rest.append(line).append("\n");
      }
      folder_.write(name, rest);
      expect_a_loss(logos, start, "");
    }
    folder_.write(name, text);
  }

  std::string tier_;  // For a DisplayHDR claim.
  std::vector<std::set<std::string>> whole_;
  std::mt19937 dice_{13};
};

const std::vector<Logo> sync_logos{Logo::mediasync, Logo::adaptivesync};

TEST_F(EveryPiece, OfFlickerIsNeeded) {
  write_edid({.adaptive_sync = simulated_display_range, .hdr = SimulatedIdentity::Hdr{}});
  const auto is_needless = [](Logo logo, const std::string& file) {
    return logo == Logo::mediasync && (contains(file, "square") || contains(file, "random"));
  };
  const auto is_spared = [&](Logo logo, const std::string& piece, const std::string& source) {
    // The lowest rate is 48 Hz, so those two tests are one.
    if (contains(piece, "min")) return source.empty() || contains(source, "-48");
    if (contains(piece, "-48")) return contains(source, "min");
    return is_needless(logo, piece) && (source.empty() || is_needless(logo, source));
  };
  // In each group, the light of one test could best pass for another's.
  for (const char* group :
       {"min 48 24", "23.976 47.952", "25 50", "29.97 59.94", "30 60", "zigzag sine square random hdr"}) {
    std::filesystem::remove_all(folder_ / "flicker");
    std::vector<std::string> pieces;
    for (const std::string_view test : split(group, ' ')) {
      pieces.push_back("flicker/flicker-" + std::string(test) + ".wav");
      if (test == "hdr") pieces.back() = "hdr-sweep.wav";
      write_flicker(test == "hdr" ? "square" : std::string(test), pieces.back());
    }
    try_each_file(sync_logos, pieces, is_spared);
  }
}

TEST_F(EveryPiece, OfThePhotosIsNeeded) {
  write_edid({.adaptive_sync = simulated_display_range, .hdr = SimulatedIdentity::Hdr{}});
  std::vector<std::string> pieces{"framedrop/framedrop-144.jpg", "framedrop/framedrop-random-48-144.jpg"};
  write_framedrop("framedrop-144.jpg", 144, {});
  write_framedrop("framedrop-random-48-144.jpg", 144, 48);
  // Nothing in a good photo tells these two rates apart.
  for (const std::string rate : {"23.976", "24"}) {
    write_pair("jitter/" + rate, *parse_number(rate));
    pieces.insert(pieces.end(), {"jitter/" + rate + "/a.jpg", "jitter/" + rate + "/b.jpg"});
  }
  try_each_file(sync_logos, pieces);
  EXPECT_THAT(whole_[0],
              testing::IsSupersetOf({"jitter-23.976", "jitter-24", "frame-drop-fixed", "frame-drop-random"}));
}

TEST_F(EveryPiece, OfTheRestOfAnAdaptiveSyncLogoIsNeeded) {
  for (const SimulatedFiles::File& file : simulate_evidence({.format = "wav"}, simulated_display_range).files) {
    if (!file.name.starts_with("flicker/")) folder_.write(file.name, file.bytes);
  }
  whole_ = met_rows();
  EXPECT_THAT(whole_[1], testing::IsSupersetOf({"overshoot", "g2g-average"}));
  write_flicker("24", "g2g/g2g.wav");
  expect_a_loss(sync_logos, "g2g", "flicker");
  std::filesystem::remove_all(folder_ / "g2g");
  expect_a_loss(sync_logos, "g2g", "");
  try_each_file(sync_logos, {"edid.bin", "declarations.txt"});
  try_each_part_of("declarations.txt", sync_logos,
                   {"room-temperature-c", "warm-up-minutes", "gray-127-luminance", "factory-defaults",
                    "osd-labels-adaptive-sync", "displayport-certified"});
}

TEST_F(EveryPiece, OfADisplayHdrLogoIsNeeded) {
  for (const char* tier : {"600", "true-black-400"}) {
    tier_ = tier;
    std::filesystem::remove_all(folder_ / "displayhdr");
    simulate_displayhdr_folder(folder_ / "displayhdr", displayhdr_revision().tier(tier), {});
    const std::string declarations = "displayhdr/declarations.txt";
    folder_.write(declarations,
                  "room-temperature-c: 20\nwarm-up-minutes: 30\nbit-depth-seen: 10\nbit-depth-pipeline: yes\n"
                  "osd-labels-displayhdr: yes\ndisplayport-certified: yes\nno-pattern-recognition: yes\n");
    const Assessment whole = assess("displayhdr-" + tier_);
    ASSERT_EQ(whole.result.verdict(), Verdict::pass) << whole.result.message;
    try_each_file({Logo::displayhdr},
                  {declarations, "displayhdr/edid.bin", "displayhdr/readings.csv", "displayhdr/rise-time.wav"});
    try_each_part_of(declarations, {Logo::displayhdr},
                     {"room", "warm", "bit-depth-seen", "bit-depth-pipeline", "osd", "displayport", "no-pattern"});
    std::set<std::string> patterns;
    const std::string readings = bytes_of("displayhdr/readings.csv");
    for (const std::string_view line : split(readings, '\n')) {
      if (line.starts_with("#") || line.starts_with("pattern") || line.empty()) continue;
      patterns.emplace(line.substr(0, line.find(',') + 1));
    }
    // Table 9-1 has these grays for other tiers.
    for (const char* gray : {"gray-616,", "gray-692,", "gray-728,"}) patterns.erase(gray);
    if (tier_ != "600") patterns.erase("gray-636,");
    try_each_part_of("displayhdr/readings.csv", {Logo::displayhdr}, patterns);
  }
}

}  // namespace
}  // namespace screenproof
