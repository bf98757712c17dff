#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/io/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"
#include "src/batch/names.hpp"
#include "src/batch/plan.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(BatchNames, GiveTheRateAsPeopleWriteIt) {
  for (const auto& [name, rate] : std::vector<std::pair<std::string, std::string>>{{"24", "24"},
                                                                                   {"23.976", "23.976"},
                                                                                   {"23,976", "23.976"},
                                                                                   {"23p976", "23.976"},
                                                                                   {"23_976", "23.976"},
                                                                                   {"23976", "23.976"},
                                                                                   {"23.98", "23.976"},
                                                                                   {"59.94fps", "59.94"},
                                                                                   {"60 Hz", "60"},
                                                                                   {"60HZ", "60"},
                                                                                   {"jitter_50_a", "50"},
                                                                                   {"Jitter48b", "48"},
                                                                                   {"24p", "24"},
                                                                                   {"30_1", "30"},
                                                                                   {"25 (2)", "25"},
                                                                                   {"DSC_0024_48fps", "48"},
                                                                                   {"Dell 24 jitter 60 a", "60"},
                                                                                   {"2026-03-24 29.97", "29.97"}}) {
    const NameReading reading = read_name(name);
    ASSERT_EQ(reading.rates.size(), 1) << name;
    EXPECT_EQ(reading.rates[0].name, rate) << name;
  }
}

TEST(BatchNames, DoNotTakeCountersDatesOrModelsForRates) {
  for (const char* name : {"DSC_0024", "IMG_24", "_DSC0050", "P1000060", "DSC_2997", "0024", "2026-03-24", "10.15.30",
                           "24.03.2026", "U2424H", "24GL600", "24 inch", "ISO 50", "100NIKON", "144"}) {
    EXPECT_THAT(read_name(name).rates, testing::IsEmpty()) << name;
  }
}

class BatchPlan : public testing::Test {
 protected:
  void add(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) folder_.write("lab/" + std::string(name), "not read");
  }

  // Numbered against the order in which they were taken.
  void add_card(const std::vector<int>& isos) const {
    for (std::size_t i = 0; i < isos.size(); ++i) {
      const CameraSettings settings{
          .make = "Simulated", .iso = isos[i], .taken_at = Seconds(1e9 + 9.0 * static_cast<double>(i))};
      folder_.write(fmt::format("lab/Dell 24/DCIM/100NIKON/DSC_{:04}.JPG", 60 - i),
                    with_exif(encode_jpeg(Image<Rgb8>({8, 8}), 50), settings));
    }
  }

  static std::vector<int> table_9_1_isos() {
    std::vector<int> isos;
    for (const VideoRate& rate : video_rates) isos.insert(isos.end(), 2, rate.iso);
    return isos;
  }

  std::vector<std::string> rows(const PlanOptions& options = {}, std::string_view source = "lab") const {
    std::vector<std::string> lines;
    for (const Job& job : plan_batch({folder_ / source}, options).jobs) {
      std::string line = job.display + "|" + (job.random_min_hz ? fmt::format("{}-", *job.random_min_hz) : "") +
                         fmt::format("{:.5g}", job.rate_hz.value_or(0));
      for (const Path& file : job.files) line += " " + text_of(file.filename());
      lines.push_back(job.problem.empty() ? line : job.problem);
    }
    return lines;
  }

  ScratchFolder folder_;
};

TEST_F(BatchPlan, FindsDisplaysAndRatesInFolders) {
  add({"Dell 24/60 Hz/DSC_0024.NEF", "Dell 24/60 Hz/DSC_0025.NEF", "Écran B/jitter/23,976/a.dng",
       "Écran B/jitter/23,976/B.DNG"});
  EXPECT_THAT(rows(), ElementsAre("Dell 24|60 DSC_0024.NEF DSC_0025.NEF", "Écran B|23.976 a.dng B.DNG"));
  EXPECT_THAT(rows({}, "lab/Dell 24/60 Hz"), ElementsAre("Dell 24|60 DSC_0024.NEF DSC_0025.NEF"));
}

TEST_F(BatchPlan, KeepsDisplaysInOneFolderApartByTheirNames) {
  add({"monitor_a_24_1.nef", "monitor_a_24_2.nef", "monitor_b_24_1.nef", "monitor_b_24_2.nef", "jitter_50_a.nef",
       "jitter_50_b.nef"});
  EXPECT_THAT(rows(), ElementsAre("lab|50 jitter_50_a.nef jitter_50_b.nef",
                                  "monitor_a|24 monitor_a_24_1.nef monitor_a_24_2.nef",
                                  "monitor_b|24 monitor_b_24_1.nef monitor_b_24_2.nef"));
}

TEST_F(BatchPlan, CountsAShotOnceAndPassesOverClutter) {
  add({"24/a.NEF", "24/a.jpg", "24/JPG/b.JPG", "24/RAW/b.nef", "24/a.xmp", "24/._a.NEF", "24/a_thumb.jpg",
       "24/rejected/c.nef", "setup.jpg"});
  EXPECT_THAT(rows(), ElementsAre("lab|24 a.NEF b.nef"));
}

TEST_F(BatchPlan, JudgesEachSuccessivePair) {
  add({"25/shot1.nef", "25/shot2.nef", "25/shot10.nef"});
  EXPECT_THAT(rows(), ElementsAre("lab|25 shot1.nef shot2.nef", "lab|25 shot2.nef shot10.nef"));
}

TEST_F(BatchPlan, AsksAboutALonePhotoAndAboutTwoRates) {
  add({"24/a.nef", "30/jitter_50_a.nef"});
  EXPECT_THAT(rows(), testing::UnorderedElementsAre(HasSubstr("only photo"), HasSubstr("more than one rate")));
}

TEST_F(BatchPlan, DropsNoPairForItsNames) {
  add({"25/Photo 29.jfif", "25/Photo 30.jfif", "30/a.HEIC", "30/b.webp", "Backlight/24/a.nef", "Backlight/24/b.nef",
       "Backlight/full-white.nef"});
  EXPECT_THAT(rows(),
              ElementsAre("Backlight|24 a.nef b.nef", "lab|25 Photo 29.jfif Photo 30.jfif", "lab|30 a.HEIC b.webp"));
}

TEST_F(BatchPlan, TakesTwoFoldersOfOneDisplayAsOne) {
  add({"jitter/24/a.nef", "jitter/24/b.nef", "framedrop/framedrop-144.nef"});
  for (const Job& job : plan_batch({folder_ / "lab/jitter", folder_ / "lab/framedrop"}, {}).jobs)
    EXPECT_EQ(job.display, "lab");
}

TEST_F(BatchPlan, KeepsAListsDisplaysAndNotesWhatIsInDoubt) {
  add({"a.nef", "b.nef", "unlisted.nef"});
  folder_.write("lab/pairs.csv",
                "# Messung\nAnzeige;Bildrate;Foto A;Foto B\n#1;24;a.nef;b.nef\nGro\xDF;25;a.nef;b.nef\n");
  EXPECT_THAT(rows(), ElementsAre("#1|24 a.nef b.nef", "Groß|25 a.nef b.nef"));
  const Plan plan = plan_batch({folder_ / "lab"}, {});
  EXPECT_THAT(plan.unused_photos, ElementsAre(folder_ / "lab/unlisted.nef"));
  EXPECT_EQ(plan.lists_in_a_code_page.size(), 1);
}

TEST_F(BatchPlan, ReadsFrameDropNames) {
  add({"x/FrameDrop_144Hz.nef", "x/framedrop random.nef", "y/framedrop/framedrop-random-40-165.nef",
       "y/frame drop/165/DSC_0100.nef"});
  EXPECT_THAT(rows(), ElementsAre("x|144 FrameDrop_144Hz.nef", "x|48-144 framedrop random.nef", "y|165 DSC_0100.nef",
                                  "y|40-165 framedrop-random-40-165.nef"));
}

TEST_F(BatchPlan, PairsACardByTime) {
  std::vector<int> isos = table_9_1_isos();
  isos.insert(isos.end(), 2, 640);
  add_card(isos);
  const std::vector<std::string> found = rows({.max_rate_hz = 144});
  ASSERT_EQ(found.size(), 12);
  EXPECT_EQ(found[0], "Dell 24|23.976 DSC_0060.JPG DSC_0059.JPG");
  EXPECT_EQ(found[9], "Dell 24|60 DSC_0042.JPG DSC_0041.JPG");
  EXPECT_EQ(found[11], "Dell 24|48-144 DSC_0039.JPG");
}

TEST_F(BatchPlan, AsksWhereACardsIsosOrCountDoNotFit) {
  const std::vector<int> isos = table_9_1_isos();
  add_card({isos.rbegin(), isos.rend()});
  EXPECT_THAT(rows(), ElementsAre(HasSubstr("Table 9-1")));
  EXPECT_EQ(rows({.card_rates = std::vector(video_rates.rbegin(), video_rates.rend())}).size(), 10);
  EXPECT_THAT(rows({.card_rates = std::vector{video_rates[0], video_rates[1]}}), ElementsAre(HasSubstr("20 photos")));
}

TEST_F(BatchPlan, ReadsAListAsSpreadsheetsSaveIt) {
  add({"card/one.NEF", "card/two.NEF"});
  for (const char* list :
       {"display,rate,a,b\nlab,23.976,card/one.NEF,card/two.NEF\n", "23.976,card/one.NEF,card/two.NEF",
        "\xEF\xBB\xBFOur pairs\r\n\r\nA;B;Frame Rate;Note\r\ncard\\one.nef;CARD\\two.nef;23,976;good\r\n;;;\r\n"}) {
    folder_.write("lab/list.csv", list);
    EXPECT_THAT(rows({}, "lab/list.csv"), ElementsAre("lab|23.976 one.NEF two.NEF")) << list;
  }
  folder_.write("lab/list.csv", "rate,a,b\n26,card/one.NEF,card/two.NEF\n24,card/one.NEF\n");
  EXPECT_THAT(rows({}, "lab/list.csv"), ElementsAre(HasSubstr("line 2"), HasSubstr("line 3")));
}

TEST_F(BatchPlan, RefusesAFolderWithoutPhotos) {
  add({"notes.txt"});
  EXPECT_THROW(rows(), InputError);
}

}  // namespace
}  // namespace screenproof
