#include "analysis/standards/bt814/pluge.hpp"

#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "tests/support/painted.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Transfer = Signal::Transfer;

int last_x(const Patch& patch) { return patch.area.x + patch.area.width - 1; }
int last_y(const Patch& patch) { return patch.area.y + patch.area.height - 1; }

// Sb to Sg of Table 4.
std::vector<int> sample_numbers(PixelSize size) {
  const std::vector<Patch> p = pluge_pattern(size, Transfer::sdr, 10).frame(0).patches;
  return {p.at(0).area.x, last_x(p.at(19)), p.at(20).area.x, last_x(p.at(20)), p.at(21).area.x, last_x(p.at(22))};
}

// Lb to Li of Tables 5 and 6, counting the picture's rows from `first`.
std::vector<int> line_numbers(PixelSize size, int first) {
  const std::vector<Patch> p = pluge_pattern(size, Transfer::pq, 10).frame(0).patches;
  std::vector<int> rows{p.at(21).area.y,  p.at(0).area.y,  last_y(p.at(21)), p.at(20).area.y,
                        last_y(p.at(20)), p.at(22).area.y, last_y(p.at(19)), last_y(p.at(22))};
  for (int& row : rows) row += first;
  return rows;
}

// Higher, black, lighter and darker.
std::vector<int> levels(Transfer transfer, int bits) {
  const Image<int> image = painted_levels(pluge_pattern({192, 108}, transfer, bits));
  return {image(96, 54), image(0, 0), image(140, 40), image(140, 70)};
}

// A to H' of Table 1.
std::vector<int> sdtv_levels(SdtvUse use, int bits) {
  const Image<int> image = painted_levels(sdtv_pluge_pattern({720, 480}, use, bits));
  return {image(190, 240), image(500, 120), image(500, 200), image(500, 280), image(500, 360),
          image(0, 0),     image(160, 240), image(140, 240), image(220, 240), image(244, 240)};
}

TEST(Pluge, SdtvLevelsReproduceTable1) {
  EXPECT_THAT(sdtv_levels(SdtvUse::operational, 10), ElementsAre(64, 940, 616, 372, 196, 64, 48, 64, 80, 64));
  EXPECT_THAT(sdtv_levels(SdtvUse::operational, 8), ElementsAre(16, 235, 154, 93, 49, 16, 12, 16, 20, 16));
  EXPECT_THAT(sdtv_levels(SdtvUse::subjective, 10), ElementsAre(64, 940, 616, 372, 196, 680, 40, 360, 88, 384));
  EXPECT_THAT(sdtv_levels(SdtvUse::subjective, 8), ElementsAre(16, 235, 154, 93, 49, 170, 10, 90, 22, 96));
}

TEST(Pluge, LevelsReproduceTables2And3) {
  EXPECT_THAT(levels(Transfer::sdr, 8), ElementsAre(235, 16, 20, 12));
  EXPECT_THAT(levels(Transfer::sdr, 10), ElementsAre(940, 64, 80, 48));
  EXPECT_THAT(levels(Transfer::sdr, 12), ElementsAre(3760, 256, 320, 192));
  EXPECT_THAT(levels(Transfer::pq, 10), ElementsAre(399, 64, 80, 48));
  EXPECT_THAT(levels(Transfer::hlg, 12), ElementsAre(1596, 256, 320, 192));
  EXPECT_THROW(levels(Transfer::pq, 8), UsageError);
  EXPECT_THROW(sdtv_levels(SdtvUse::operational, 12), UsageError);
}

TEST(Pluge, SamplesReproduceTable4) {
  EXPECT_THAT(sample_numbers({1920, 1080}), ElementsAre(312, 599, 888, 1031, 1320, 1607));
  EXPECT_THAT(sample_numbers({3840, 2160}), ElementsAre(624, 1199, 1776, 2063, 2640, 3215));
  EXPECT_THAT(sample_numbers({7680, 4320}), ElementsAre(1248, 2399, 3552, 4127, 5280, 6431));
}

TEST(Pluge, LinesReproduceTables5And6) {
  EXPECT_THAT(line_numbers({1920, 1080}, 42), ElementsAre(366, 387, 509, 510, 653, 654, 776, 797));
  EXPECT_THAT(line_numbers({3840, 2160}, 0), ElementsAre(648, 690, 935, 936, 1223, 1224, 1469, 1511));
  EXPECT_THAT(line_numbers({7680, 4320}, 0), ElementsAre(1296, 1380, 1871, 1872, 2447, 2448, 2939, 3023));
}

TEST(Pluge, TheSamePictureGivesTable5sInterlacedLines) {
  const std::vector<std::pair<int, int>> table{{183, 746}, {194, 756}, {254, 817}, {255, 818},
                                               {326, 889}, {327, 890}, {388, 950}, {398, 961}};
  constexpr std::array<bool, 8> starts_an_area{true, true, false, true, false, true, false, false};
  const std::vector<int> rows = line_numbers({1920, 1080}, 0);
  for (std::size_t i = 0; i < table.size(); ++i) {
    const int first_field_row = 2 * (table[i].first - 21);
    const int second_field_row = 2 * (table[i].second - 584) + 1;
    const auto [upper, lower] = std::minmax(first_field_row, second_field_row);
    EXPECT_EQ(rows[i], starts_an_area[i] ? upper : lower);
  }
}

TEST(Pluge, ThePatchIs27CandelasInBothSystems) {
  EXPECT_NEAR(hlg_patch_luminance(1000), 27, 0.5);
  EXPECT_NEAR(pq_lifted_luminance((399.0 - 64) / 876, 0, 1000), 27, 0.5);
  EXPECT_NEAR(hlg_system_gamma(2000), 1.33, 0.005);
  EXPECT_NEAR(hlg_patch_luminance(2000), 36.4, 0.05);
}

TEST(Pluge, ALiftRaisesBlackAndKeepsThePeak) {
  EXPECT_NEAR(pq_lifted_luminance(pq_from_luminance(600), 0.03, 600), 600, 1e-6);
  EXPECT_DOUBLE_EQ(pq_lifted_luminance(0, 0.03, 600), luminance_from_pq(0.03));
  EXPECT_EQ(pq_lifted_luminance(0.01, -0.02, 600), 0);
}

TEST(Pluge, ABrightRoomLowersTheGammaAndADarkOneDoesNot) {
  EXPECT_NEAR(hlg_bright_room_gamma(1000, 50), 1.124, 1e-9);
  EXPECT_DOUBLE_EQ(hlg_bright_room_gamma(1000, 1), 1.2);
}

TEST(Pluge, StepsFollowAnnex3WithTheFiguresWorkedOut) {
  EXPECT_THAT(pluge_steps(Transfer::hlg, {.peak_luminance = 2000, .ambient_luminance = 50}),
              ElementsAre(HasSubstr("1.33"), HasSubstr("36.4 cd/m2"), HasSubstr("1.25"), HasSubstr("stripes")));
  EXPECT_THAT(pluge_steps(Transfer::sdr, {.peak_luminance = 100}),
              ElementsAre(HasSubstr("100 cd/m2"), HasSubstr("stripes")));
  EXPECT_THAT(join(pluge_steps(Transfer::pq, {.peak_luminance = 1000, .black_lift = 0.02}), " "), HasSubstr("0.9734"));
}

TEST(Pluge, InstructionsStayClearOfTheSignal) {
  for (const Pattern& plain :
       {pluge_pattern({640, 360}, Transfer::pq, 12), sdtv_pluge_pattern({720, 480}, SdtvUse::operational, 8)}) {
    const Frame frame = with_instruction(plain, std::string(90, 'm') + " " + std::string(90, 'w')).frame(0);
    const std::size_t own = plain.frame(0).patches.size();
    ASSERT_GT(frame.patches.size(), own);
    for (std::size_t i = own; i < frame.patches.size(); ++i) ASSERT_LT(last_y(frame.patches[i]), plain.size.height / 6);
  }
}

}  // namespace
}  // namespace screenproof
