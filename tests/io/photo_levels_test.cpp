#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "analysis/io/photo/photo.hpp"
#include "analysis/io/photo/sensor_levels.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using CountsOfLight = std::array<double, 3>;

constexpr CountsOfLight gray_counts(double green) { return {0.5 * green, green, 0.65 * green}; }

// A screen in a room, on a 14-bit sensor with photon and read noise.
struct LevelsScene {
  int true_black = 2048;
  int stated_black = 2048;
  CountsOfLight room = gray_counts(15);
  CountsOfLight screen = gray_counts(5000);
  double read_noise = 3;
  int clipping = 16383;
  int border_columns = 0;
  CountsOfLight border{};  // No light, if it is masked.
  int bar_px = 0;          // Zeros at the right and below, as some decoders leave.

  Photo read(const PhotoOptions& options = {}) const {
    const PixelSize size{432 + border_columns, 288};
    Dng dng{.counts = Image<std::uint16_t>(size),
            .black_level = stated_black,
            .neutral = gray_counts(1),
            .settings = {.make = "Simulated", .model = "test"},
            .border_columns = border_columns};
    std::mt19937 random(11);
    for (int y = 0; y < size.height - bar_px; ++y) {
      for (int x = 0; x < size.width - bar_px; ++x) {
        const int colour = sensor_colour_at(dng.layout, x, y);
        double light = room[colour];
        if (x < border_columns) light = border[colour];
        if (std::abs(x - border_columns - 216) < 150 && std::abs(y - 144) < 90) light = screen[colour];
        // Four uniform bytes add up to nearly normal noise, the same on every system.
        const std::uint32_t bits = random();
        const double normal = ((bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24) - 510.0) / 147.8;
        const double count = true_black + light + normal * std::sqrt(read_noise * read_noise + 0.4 * light);
        dng.counts(x, y) = static_cast<std::uint16_t>(std::clamp<long>(std::lround(count), 0, clipping));
      }
    }
    return read_photo(ScratchFolder().write("a.dng", encode_dng(dng)), options);
  }
};

double screen_over_room(const Photo& photo) {
  const auto mean_green = [&](int left, int top) {
    double sum = 0;
    for (int i = 0; i < 400; ++i) sum += photo.channels[1](left + i % 20, top + i / 20);
    return sum;
  };
  return mean_green(100, 60) / mean_green(2, 2);
}

TEST(PhotoLevels, ADarkRoomConfirmsTheBlackLevel) {
  const Photo photo = LevelsScene{}.read();
  EXPECT_EQ(photo.levels.black, BlackLevel::confirmed_by_picture);
  EXPECT_TRUE(photo.tone_curve_known);
  EXPECT_EQ(light_premise(photo).basis, Basis::measured);
  EXPECT_EQ(light_levels_check(photo, "clause 9.2").status, Status::pass);
  EXPECT_LT(pedestal_doubt(photo), 0.001);
}

TEST(PhotoLevels, CorrectsAWrongBlackLevelFromThePicture) {
  for (const int stated : {0, 1024, 1950, 2200, 2560}) {
    const Photo photo = LevelsScene{.stated_black = stated, .room = gray_counts(100)}.read();
    EXPECT_EQ(photo.levels.black, BlackLevel::corrected_from_picture) << stated;
    EXPECT_NEAR(photo.levels.found_black_counts, 2048, 5) << stated;
    EXPECT_NEAR(screen_over_room(photo), 50, 2.5) << stated;
    EXPECT_THAT(light_levels_check(photo, "clause 9.2").message, testing::HasSubstr("corrected"));
  }
}

TEST(PhotoLevels, DoesNotTakeALitRoomForAPedestal) {
  // Gray, tungsten, blue, green, and a dim purple.
  for (const CountsOfLight room :
       {gray_counts(900), {800, 900, 300}, {250, 700, 800}, {200, 900, 300}, {90, 70, 110}}) {
    const Photo photo = LevelsScene{.room = room}.read();
    EXPECT_EQ(photo.levels.black, BlackLevel::stated) << room[0];
    EXPECT_EQ(light_premise(photo).basis, Basis::stated);
    EXPECT_LT(pedestal_doubt(photo), 0.01) << room[0];
  }
}

TEST(PhotoLevels, RefusesAPedestalThatRoomLightHides) {
  Photo photo = LevelsScene{.stated_black = 0, .room = gray_counts(900)}.read();
  photo.channels = {};
  const Check check = light_levels_check(photo, "clause 9.2");
  EXPECT_EQ(check.status, Status::invalid);
  EXPECT_THAT(check.message, testing::AllOf(testing::HasSubstr("a.dng"), testing::HasSubstr("darker room")));
  EXPECT_EQ(light_premise(photo).basis, Basis::contradicted);
  EXPECT_NEAR(pedestal_doubt(photo), 1.5 * 2048 / 16383, 0.01);
}

// Here the floor is as noisy as if it were all light.
TEST(PhotoLevels, FindsAPedestalUnderStrongReadNoise) {
  EXPECT_NEAR((LevelsScene{.stated_black = 0, .read_noise = 29}.read().levels.found_black_counts), 2048, 15);
  EXPECT_EQ((LevelsScene{.stated_black = 0, .room = gray_counts(400), .read_noise = 29}.read().levels.black),
            BlackLevel::too_low);
}

TEST(PhotoLevels, RefusesAFloorThatWasCutOff) {
  EXPECT_EQ((LevelsScene{.true_black = -600, .stated_black = 0}.read().levels.black), BlackLevel::too_high);
  // Some cameras take the right level away themselves, and half of the noise with it.
  EXPECT_EQ((LevelsScene{.true_black = 0, .stated_black = 0, .room = {}}.read().levels.black),
            BlackLevel::confirmed_by_picture);
}

TEST(PhotoLevels, IsNotFooledByADecodersBars) {
  for (const int bar_px : {5, 17, 30}) {
    EXPECT_EQ((LevelsScene{.bar_px = bar_px}.read().levels.black), BlackLevel::confirmed_by_picture) << bar_px;
    EXPECT_NEAR((LevelsScene{.stated_black = 0, .bar_px = bar_px}.read().levels.found_black_counts), 2048, 5) << bar_px;
  }
}

TEST(PhotoLevels, TakesTheBlackLevelFromAMaskedBorder) {
  LevelsScene scene{.room = gray_counts(900), .border_columns = 32};
  EXPECT_EQ(scene.read().levels.black, BlackLevel::confirmed_by_border);
  scene.stated_black = 0;
  const Photo photo = scene.read();
  EXPECT_EQ(photo.levels.black, BlackLevel::corrected_from_border);
  EXPECT_NEAR(photo.levels.found_black_counts, 2048, 1);
  EXPECT_NEAR(screen_over_room(photo), 5000.0 / 900, 0.03);
}

TEST(PhotoLevels, DoesNotTakeAnyMarginForAMaskedOne) {
  const CountsOfLight room = gray_counts(300);
  EXPECT_EQ((LevelsScene{.room = room, .border_columns = 32, .border = room}.read().levels.black), BlackLevel::stated);
  // Dummy pixels, with an offset of their own.
  EXPECT_EQ((LevelsScene{.border_columns = 32, .border = {500, 500, 500}}.read().levels.found_black_counts), 2048);
}

TEST(PhotoLevels, LeavesDarkFramesAndFlatsAlone) {
  for (const CountsOfLight light : {CountsOfLight{200, 200, 200}, gray_counts(8000), CountsOfLight{3000, 3000, 3000}}) {
    EXPECT_EQ((LevelsScene{.room = light, .screen = light}.read().levels.found_black_counts), 2048) << light[0];
  }
  EXPECT_EQ((LevelsScene{.stated_black = 0}.read({.black_from_picture = false}).levels.found_black_counts), 0);
}

TEST(PhotoLevels, FindsWhereTheSensorReallyClips) {
  const Photo clipped = LevelsScene{.screen = gray_counts(12000), .clipping = 11500}.read();
  EXPECT_NEAR(clipped.levels.clipping_counts, 11500, 10);
  EXPECT_EQ(clipped.clipped(108, 72), 1);
  EXPECT_EQ(clipped.clipped(2, 2), 0);
  const Photo bright = LevelsScene{.screen = gray_counts(12000)}.read();
  EXPECT_EQ(bright.levels.clipping_counts, 16383);
  EXPECT_EQ(bright.clipped(108, 72), 0);
}

TEST(PhotoLevels, CountsWhatIsPastTheMakersLinearLimitAsClipped) {
  const Image<std::uint16_t> counts({24, 24}, 11000);
  SensorData sensor{.counts = counts.row(0),
                    .row_stride = 24,
                    .size = counts.size(),
                    .tile = Image<SensorData::Site>({1, 1}, {SensorData::every_channel, 2048}),
                    .white = 16383};
  // A limit under half of the range is a misread tag.
  for (const auto& [limit, is_clipped] : {std::pair{0, 0}, {10000, 1}, {12000, 0}, {4095, 0}}) {
    sensor.linear_limit = limit;
    EXPECT_EQ(bin_sensor_with_true_levels(sensor, {1, 1, 1}, {}).clipped(5, 5), is_clipped) << limit;
  }
}

}  // namespace
}  // namespace screenproof
