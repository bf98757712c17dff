#include "analysis/io/photo/photo.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

constexpr PixelSize test_photo_size{240, 180};

// Red, green and blue at 0.2, 0.4 and 0.6 of white, and twice as bright in the top left quarter.
Dng coloured_dng(SensorLayout layout) {
  const int samples = layout == SensorLayout::linear_rgb ? 3 : 1;
  Dng dng{.counts = Image<std::uint16_t>({test_photo_size.width * samples, test_photo_size.height}),
          .layout = layout,
          .black_level = 1000,
          .white_level = 11000};
  dng.settings = {.make = "Simulated",
                  .model = "test",
                  .exposure = Seconds(1),
                  .iso = 125,
                  .f_number = 5.6,
                  .taken_at = Seconds(1'767'225'600)};
  for (int y = 0; y < dng.counts.height(); ++y) {
    for (int x = 0; x < dng.counts.width(); ++x) {
      const int brightness = x / samples < 120 && y < 90 ? 2 : 1;
      dng.counts(x, y) =
          static_cast<std::uint16_t>(std::min(11000, 1000 + 2000 * brightness * (sensor_colour_at(layout, x, y) + 1)));
    }
  }
  return dng;
}

template <typename Pixel>
Image<Pixel> quartered_image(Pixel usual, Pixel top_left) {
  Image<Pixel> image(test_photo_size, usual);
  for (int y = 0; y < 90; ++y) std::fill_n(image.row(y), 120, top_left);
  return image;
}

Photo photo_of(const std::string& bytes, const PhotoOptions& options = {}) {
  return read_photo(ScratchFolder().write("no-extension", bytes), options);
}

float green_at(const Photo& photo, double x, double y) {
  return sample(photo.channels[1], {x * photo.size().width, y * photo.size().height});
}

auto refuses_with(std::string_view cause) {
  return testing::ThrowsMessage<InputError>(
      testing::AllOf(testing::HasSubstr("no-extension"), testing::HasSubstr(std::string(cause))));
}

TEST(ReadPhoto, BinsEverySensorLayoutToLinearLight) {
  using enum SensorLayout;
  for (const SensorLayout layout : {rggb, bggr, grbg, gbrg, x_trans, monochrome, linear_rgb}) {
    for (const int working_side : {900, 40}) {
      Dng dng = coloured_dng(layout);
      dng.compressed = working_side == 900;
      const Photo photo = photo_of(encode_dng(dng), {working_side});
      SCOPED_TRACE(testing::Message() << "layout " << static_cast<int>(layout) << ", binning " << photo.binning);
      EXPECT_EQ(photo.full_size, test_photo_size);
      const PixelSize size = photo.size();
      for (int channel = 0; channel < 3; ++channel) {
        EXPECT_NEAR(photo.channels[channel](size.width - 2, size.height - 2),
                    layout == monochrome ? 0.4 : 0.2 * (channel + 1), 1e-5);
      }
      EXPECT_EQ(photo.clipped(2, 2), layout == monochrome ? 0 : 1);
      EXPECT_EQ(photo.clipped(size.width - 2, 2), 0);
    }
  }
}

TEST(ReadPhoto, GivesTheSettingsThePreviewAndTheBalance) {
  Dng dng = coloured_dng(SensorLayout::rggb);
  dng.neutral = {0.5, 1, 0.8};
  dng.baseline_exposure_stops = 1;
  dng.preview = Image<Rgb8>({320, 240}, {100, 150, 160});
  const Photo photo = photo_of(encode_dng(dng));
  EXPECT_EQ(photo.format, PhotoFormat::raw);
  EXPECT_EQ(photo.settings.exposure, Seconds(1));
  EXPECT_EQ(photo.settings.iso, 125);
  EXPECT_EQ(photo.settings.taken_at, dng.settings.taken_at);
  EXPECT_NEAR(photo.white_balance[0], 2, 1e-4);
  EXPECT_NEAR(photo.baseline_gain, 2, 1e-4);
  EXPECT_NEAR(photo.preview(9, 9), 130, 1.5);
}

TEST(ReadPhoto, DoesNotTakeAnExposureOfZeroForOneSecond) {
  Dng dng = coloured_dng(SensorLayout::rggb);
  dng.settings.exposure.reset();
  EXPECT_EQ(photo_of(encode_dng(dng)).settings.exposure, std::nullopt);
}

TEST(ReadPhoto, DecodesRenderedFilesWithGamma22) {
  const Image<Rgb8> narrow = quartered_image<Rgb8>({128, 128, 128}, {255, 255, 255});
  const Image<Rgb16> wide = quartered_image<Rgb16>({32896, 32896, 32896}, {65535, 65535, 65535});
  const CameraSettings nikon{.make = "NIKON CORPORATION", .model = "NIKON Z 6"};
  for (const std::string& bytes : {encode_jpeg(narrow, 95), encode_png(narrow), encode_png(wide), encode_tiff(narrow),
                                   with_exif(encode_tiff(wide), nikon)}) {
    for (const int working_side : {900, 40}) {
      const Photo photo = photo_of(bytes, {working_side});
      EXPECT_NE(photo.format, PhotoFormat::raw);
      EXPECT_NEAR(green_at(photo, 0.8, 0.8), std::pow(128 / 255.0, 2.2), 1e-4) << name_of(photo.format);
      EXPECT_EQ(photo.clipped(2, 2), 1);
    }
  }
}

// Where the stored top left corner ends up, for EXIF's orientations 1 to 8.
TEST(ReadPhoto, AppliesEveryOrientation) {
  const std::array<Point, 8> corners{
      {{0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.1, 0.9}, {0.1, 0.1}, {0.9, 0.1}, {0.9, 0.9}, {0.1, 0.9}}};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    Dng dng = coloured_dng(SensorLayout::rggb);
    dng.orientation = orientation;
    const std::string jpeg =
        with_exif(encode_jpeg(quartered_image<Rgb8>({100, 100, 100}, {240, 240, 240}), 90), dng.settings, orientation);
    for (const Photo& photo : {photo_of(encode_dng(dng)), photo_of(jpeg)}) {
      EXPECT_GT(green_at(photo, corners[orientation - 1].x, corners[orientation - 1].y), 0.7) << orientation;
      EXPECT_EQ(photo.full_size.width, orientation < 5 ? 240 : 180);
    }
  }
}

TEST(ReadPhoto, RefusesEveryFormatCutShort) {
  Image<Rgb8> noise(test_photo_size);
  for (std::size_t i = 0; i < noise.pixels().size(); ++i)
    noise.pixels()[i].green = static_cast<std::uint8_t>(i * i / 7);
  Dng with_preview = coloured_dng(SensorLayout::rggb);
  with_preview.preview = noise;
  for (const std::string& bytes :
       {encode_jpeg(noise, 90), encode_png(noise), encode_tiff(noise), encode_dng(with_preview)}) {
    for (const double part : {0.1, 0.5, 0.9}) {
      EXPECT_THAT(
          [&] { photo_of(bytes.substr(0, static_cast<std::size_t>(part * static_cast<double>(bytes.size())))); },
          refuses_with("cut"));
    }
  }
}

TEST(ReadPhoto, RefusesSensorDataThatRunsPastTheEnd) {
  std::string bytes = encode_dng(coloured_dng(SensorLayout::rggb));
  const std::string_view strip_at_8("\x11\x01\x04\x00\x01\x00\x00\x00\x08\x00", 10);
  bytes[bytes.rfind(strip_at_8) + 9] = '\x70';
  EXPECT_THAT([&] { photo_of(bytes); }, refuses_with("cut short"));
}

TEST(ReadPhoto, TellsHowToAvoidHighEfficiencyNef) {
  std::string bytes = encode_dng(coloured_dng(SensorLayout::rggb));
  bytes.replace(8 + 6, 15, "CONTACT_INTOPIX");
  EXPECT_THAT([&] { photo_of(bytes); }, refuses_with("Lossless"));
}

TEST(ReadPhoto, RefusesMoreThan300MegapixelsFromTheHeader) {
  std::string bytes = encode_jpeg(Image<Rgb8>(test_photo_size), 90);
  bytes.replace(bytes.find("\xFF\xC0") + 5, 4, "\x4E\x20\x4E\x20");
  EXPECT_THAT([&] { photo_of(bytes); }, refuses_with("300 megapixels"));
}

TEST(ReadPhoto, RefusesWhatIsNoPhoto) {
  EXPECT_THAT([] { photo_of("Dear reader"); }, refuses_with("not a photo"));
  EXPECT_THAT([] { photo_of(""); }, refuses_with("empty"));
}

}  // namespace
}  // namespace screenproof
