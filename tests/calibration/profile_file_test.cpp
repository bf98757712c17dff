#include "calibration/profile_file.hpp"

#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"
#include "calibration/apply.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Path stored_profile() { return source_folder() / "tests/formats/profile-1.json"; }

std::string with_replaced(std::string_view from, std::string_view to) {
  std::string text = read_text(stored_profile());
  return text.replace(text.find(from), from.size(), to);
}

// Every site at the same signal, but for one that is stuck in the working pixel (24, 16).
Path even_photo(const ScratchFolder& folder, CameraSettings settings) {
  settings.make = "Simulated";
  settings.model = "measuring camera";
  Dng dng{.counts = Image<std::uint16_t>({96, 64}, 5010), .white_level = 10000, .settings = settings};
  dng.counts(48, 32) = 10000;
  return folder.write("even.dng", encode_dng(dng));
}

TEST(ProfileFile, AStoredVersion1ProfileStillOpensAndMeansTheSame) {
  const ScratchFolder folder;
  const CameraLoader loader = camera_loader(stored_profile());
  EXPECT_EQ(loader.profile["date"].text(), "2026-01-01");
  const LightMap map = loader.load({even_photo(folder, {.exposure = Seconds(1.0 / 60), .iso = 400, .f_number = 8})});

  const double light = 0.5 * (1 + 0.05 * 0.5 + 0.01 * 0.25) / (1.0 / 64 * 1.02 * 4 * 0.92 / 64);
  const double shading = 1 - 0.2 * 0.5 / 16;  // Half a pixel from the middle cell's centre.
  EXPECT_NEAR(map.luminance(23, 10) / (1.2 * light / shading), 1, 0.001);
  EXPECT_NEAR(map.z(23, 10) / map.x(23, 10), 2.0 / 1.8, 1e-4);
  EXPECT_NEAR(map.luminance(24, 16) / map.luminance(24, 10), 1, 0.01);
  EXPECT_TRUE(map.saturated.empty());
  EXPECT_THAT(map.warnings, testing::IsEmpty());
}

TEST(ProfileFile, SettingsThatWereNotCalibratedGiveAWarning) {
  const ScratchFolder folder;
  const LightMap map = camera_loader(stored_profile())
                           .load({even_photo(folder, {.exposure = Seconds(0.001), .iso = 800, .f_number = 4})});
  EXPECT_THAT(map.warnings,
              testing::ElementsAre(testing::AllOf(HasSubstr("ISO 800"), HasSubstr("f/4"), HasSubstr("1/1000 s"))));
}

TEST(ProfileFile, AnotherBodyOrLensIsRefused) {
  const CameraLoader loader = camera_loader(stored_profile());
  const std::vector<std::pair<CameraSettings, std::string>> others{
      {{.serial_number = "0002", .exposure = Seconds(1), .iso = 100, .f_number = 8}, "serial number 0002"},
      {{.exposure = Seconds(1), .iso = 100, .f_number = 8, .focal_length_mm = 35}, "35 mm"},
      {{.exposure = Seconds(1), .iso = 100}, "aperture"},
      {{.iso = 100, .f_number = 8}, "exposure time"}};
  for (const auto& other : others) {
    const ScratchFolder folder;
    EXPECT_THAT([&] { loader.load({even_photo(folder, other.first)}); },
                ThrowsMessage<InputError>(HasSubstr(other.second)));
  }
}

TEST(ProfileFile, WritingAndReadingChangesNothing) {
  const std::string written = profile_text(parse_profile(read_text(stored_profile()), "stored"));
  EXPECT_EQ(profile_text(parse_profile(written, "written")), written);
}

TEST(ProfileFile, DamageIsNamed) {
  const std::vector<std::array<std::string, 3>> edits{{"screenproof-profile", "something-else", "is not a profile"},
                                                      {"\"version\": 1", "\"version\": 2", "version 2"},
                                                      {"[17, 792]", "[17, 1536]", "bad_pixels"},
                                                      {"[17, 792]", "[792, 17]", "bad_pixels"},
                                                      {"[3, 1]", "[3, 2]", "flats.response.channels"},
                                                      {"[[0.8, 1, 0.8]", "[[0, 1, 0.8]", "flats.response.channels"},
                                                      {"[0.4, 1.1, -0.3]", "[0, 0, 0]", "colour.matrix"},
                                                      {"\"stray_light\": 0.002", "\"stray_light\": -1", "stray_light"},
                                                      {"\"date\"", "\"day\"", "date"}};
  for (const auto& edit : edits) {
    EXPECT_THAT([&] { parse_profile(with_replaced(edit[0], edit[1]), "edited"); },
                ThrowsMessage<InputError>(HasSubstr(edit[2])));
  }
}

TEST(ProfileFile, AFileCutShortAnywhereIsRefused) {
  const std::string text = read_text(stored_profile());
  for (std::size_t length = 0; length < text.rfind('}'); length += 13) {
    EXPECT_THROW(parse_profile(text.substr(0, length), "cut"), InputError) << length;
  }
}

}  // namespace
}  // namespace screenproof
