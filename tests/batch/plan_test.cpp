#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/batch/batch.hpp"
#include "analysis/batch/names.hpp"
#include "analysis/batch/notation.hpp"
#include "analysis/core/error.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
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
    for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) isos.insert(isos.end(), 2, rate.iso);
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

  std::vector<std::string> flats(std::string_view source = "lab") const {
    std::vector<std::string> found;
    for (const Job& job : plan_batch({folder_ / source}, {}).jobs)
      found.push_back(job.flat ? text_of(job.flat->lexically_relative(folder_ / "lab")) : "");
    return found;
  }

  Job only_job_listed_as(const std::string& list) const {
    return plan_batch({folder_.write("lab/list.csv", list)}, {}).jobs.at(0);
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
  EXPECT_EQ(
      rows({.card_rates = std::vector(adaptive_sync_cts.jitter.rates.rbegin(), adaptive_sync_cts.jitter.rates.rend())})
          .size(),
      10);
  EXPECT_THAT(rows({.card_rates = std::vector{adaptive_sync_cts.jitter.rates[0], adaptive_sync_cts.jitter.rates[1]}}),
              ElementsAre(HasSubstr("20 photos")));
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

TEST_F(BatchPlan, TakesTheNearestFlatOfTheSameDisplay) {
  add({"flat.nef", "x/24/a.nef", "x/24/b.nef", "x/25/a.nef", "x/25/b.nef", "x/25/Flat_2.jpg", "x/flat.jpg",
       "x/RAW/flat.nef", "y/24/a.nef", "y/24/b.nef", "z 24fps/a.nef", "z 24fps/b.nef", "z 24fps/flat-gray.nef"});
  EXPECT_THAT(flats(), ElementsAre("x/RAW/flat.nef", "x/25/Flat_2.jpg", "", "z 24fps/flat-gray.nef"));
  EXPECT_THAT(flats("lab/x/24"), ElementsAre("x/RAW/flat.nef"));
  EXPECT_THAT(flats("lab/y"), ElementsAre(""));
  const Plan plan = plan_batch({folder_ / "lab"}, {});
  EXPECT_TRUE(plan.jobs[0].flat_is_optional);
  EXPECT_THAT(plan.unused_photos, ElementsAre(folder_ / "lab/flat.nef"));
}

TEST_F(BatchPlan, GivesAFlatAmongSeveralDisplaysToTheOneThatItNames) {
  add({"left_24_1.nef", "left_24_2.nef", "right_24_1.nef", "right_24_2.nef", "flat.nef", "flat_right.nef"});
  EXPECT_THAT(flats(), ElementsAre("", "flat_right.nef"));
  folder_.write("lab/list.csv", "one,24,left_24_1.nef,left_24_2.nef\ntwo,24,right_24_1.nef,right_24_2.nef\n");
  EXPECT_THAT(flats("lab/list.csv"), ElementsAre("", ""));
  folder_.write("lab/list.csv", "24,left_24_1.nef,left_24_2.nef\n");
  EXPECT_THAT(flats("lab/list.csv"), ElementsAre("flat.nef"));
}

TEST_F(BatchPlan, ReadsCornersAndAFlatHoweverTheyAreListed) {
  add({"a.nef", "b.nef", "gray.nef"});
  const std::string semicolon_row = "24,a.nef,b.nef,gray.nef,10.5;20;900;21;901;500;11;501\n";
  for (const std::string& list : std::vector<std::string>{
           "rate,a,b,corners,flat\n24,a.nef,b.nef,\"10.5,20,900,21,901,500,11,501\",gray.nef",
           "corners,rate,a,b,flat\n10.5,20,900,21,901,500,11,501,24,a.nef,b.nef,gray.nef",
           "rate,a,b,Flat,Corners\n24,a.nef,b.nef,gray.nef,(10.5,20) (900,21) (901,500) (11,501)",
           "rate,a,b,flat,corners\n" + semicolon_row + semicolon_row + semicolon_row + semicolon_row,
           "rate;flat;a;b;corners\n24;gray.nef;a.nef;b.nef;10,5 20 900 21 901 500 11 501",
           "rate;a;b;corners;flat\n24;a.nef;b.nef;[[10.5, 20], [900, 21], [901, 500], [11, 501]];gray.nef",
           "rate;a;b;corners;;;;;;;;flat\n24;a.nef;b.nef;10,5;20;900;21;901;500;11;501;gray.nef",
           "rate,a,b,x1,y1,x2,y2,x3,y3,x4,y4,flat\n24,a.nef,b.nef,10.5,20,900,21,901,500,11,501,gray.nef",
           "x1,x2,x3,x4,rate,y1,y2,y3,y4,flat,a,b\n10.5,900,901,11,24,20,21,500,501,gray.nef,a.nef,b.nef",
           "rate,a,b,flat,corners\n24,a.nef,b.nef,gray.nef,10.5\u00A020 900\u00A021 901 500 11 501",
           "rate\ta\tb\tTL\tTR\tBR\tBL\tflat\n24\ta.nef\tb.nef\t10.5,20\t900,21\t901,500\t11,501\tgray.nef"}) {
    const Job job = only_job_listed_as(list);
    ASSERT_EQ(job.problem, "") << list;
    EXPECT_EQ(job.rate_hz, 24) << list;
    EXPECT_EQ(corners_text(job.corners.value_or(Corners{})), "10.5,20,900,21,901,500,11,501") << list;
    EXPECT_EQ(job.flat, folder_ / "lab/gray.nef") << list;
    EXPECT_FALSE(job.flat_is_optional);
  }
}

TEST_F(BatchPlan, ReadsCornersWithoutAHeaderAndForFrameDrop) {
  const Job pair = only_job_listed_as("24,a.nef,b.nef,flat.nef,10,20,900,21,901,500,11,501");
  EXPECT_TRUE(pair.problem.empty() && pair.corners && pair.flat);
  const Job drop = only_job_listed_as("rate,a,b,flat,corners\nframedrop 144,a.nef,,g.nef,50 60 900 61 901 500 51 501");
  EXPECT_TRUE(drop.problem.empty() && drop.corners && !drop.flat);
  EXPECT_EQ(drop.rate_hz, 144);
}

TEST_F(BatchPlan, RefusesCornersThatAreNotEightNumbers) {
  for (const char* corners : {"1 2 3", "10,5 20 900 21 901 500 11", "1;2;3;4;5;6;7;8;9", "see notes"}) {
    EXPECT_THAT(only_job_listed_as(std::string("rate;a;b;corners\n24;a.nef;b.nef;") + corners).problem,
                HasSubstr("line 2 needs eight numbers"));
  }
}

TEST_F(BatchPlan, RefusesAFolderWithoutPhotos) {
  add({"notes.txt"});
  EXPECT_THROW(rows(), InputError);
}

}  // namespace
}  // namespace screenproof
