#include <gmock/gmock.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/decoders.hpp"
#include "analysis/io/photo/exif.hpp"
#include "tests/support/paths.hpp"

#if __has_include(<libheif/heif.h>)
#include <dlfcn.h>
#include <libheif/heif.h>
#endif

namespace screenproof {
namespace {

Photo heif_photo_of(const std::string& bytes) { return read_photo(ScratchFolder().write("shot", bytes)); }

auto refuses_heif_with(const std::string& cause) {
  return testing::ThrowsMessage<InputError>(testing::AllOf(testing::HasSubstr("shot"), testing::HasSubstr(cause)));
}

TEST(PhotoHeif, NamesTheFormatWhenItCannotBeRead) {
  EXPECT_THAT(
      [] {
        heif_photo_of(
            std::string("\0\0\0\x10"
                        "ftypheic\0\0\0\0",
                        16));
      },
      refuses_heif_with("is a HEIF file"));
}

#if __has_include(<libheif/heif.h>)

// libheif is not linked, here either.
#define LIBHEIF(name) reinterpret_cast<decltype(&name)>(dlsym(dlopen("libheif.so.1", RTLD_LAZY), #name))

// 128x64, at half of the highest code, with the top left quarter at three quarters.
struct HeifShot {
  int bits = 8;
  int orientation = 1;
  heif_transfer_characteristics transfer = heif_transfer_characteristic_IEC_61966_2_1;

  heif_image* pixels() const {
    heif_image* image = nullptr;
    LIBHEIF(heif_image_create)(128, 64, heif_colorspace_YCbCr, heif_chroma_420, &image);
    for (const heif_channel channel : {heif_channel_Y, heif_channel_Cb, heif_channel_Cr}) {
      const int height = channel == heif_channel_Y ? 64 : 32;
      LIBHEIF(heif_image_add_plane)(image, channel, 2 * height, height, bits);
      int stride = 0;
      std::uint8_t* row = LIBHEIF(heif_image_get_plane)(image, channel, &stride);
      for (int y = 0; y < height; ++y, row += stride) {
        for (int x = 0; x < 2 * height; ++x) {
          const int code = (channel == heif_channel_Y && x < 64 && y < 32 ? 192 : 128) << (bits - 8);
          if (bits == 8) row[x] = code;
          if (bits > 8) reinterpret_cast<std::uint16_t*>(row)[x] = code;
        }
      }
    }
    return image;
  }

  // Cameras repeat the rotation in it.
  std::string exif() const {
    const CameraSettings settings{.make = "Simulated", .model = "phone", .exposure = Seconds(1)};
    const std::string jpeg = with_exif(encode_jpeg(Image<Rgb8>({8, 8}), 50), settings, orientation);
    return jpeg.substr(jpeg.find("Exif") + 6);
  }

  std::string bytes() const {
    heif_context* context = LIBHEIF(heif_context_alloc)();
    heif_encoder* encoder = nullptr;
    EXPECT_EQ(LIBHEIF(heif_context_get_encoder_for_format)(context, heif_compression_HEVC, &encoder).code,
              heif_error_Ok);
    LIBHEIF(heif_encoder_set_lossless)(encoder, 1);
    heif_color_profile_nclx* colour = LIBHEIF(heif_nclx_color_profile_alloc)();
    colour->transfer_characteristics = transfer;
    heif_image* image = pixels();
    LIBHEIF(heif_image_set_nclx_color_profile)(image, colour);
    heif_encoding_options* options = LIBHEIF(heif_encoding_options_alloc)();
    options->output_nclx_profile = colour;
    options->macOS_compatibility_workaround_no_nclx_profile = 0;
    options->image_orientation = static_cast<heif_orientation>(orientation);
    heif_image_handle* handle = nullptr;
    EXPECT_EQ(LIBHEIF(heif_context_encode_image)(context, image, encoder, options, &handle).code, heif_error_Ok);
    LIBHEIF(heif_context_add_exif_metadata)(context, handle, exif().data(), static_cast<int>(exif().size()));
    const ScratchFolder folder;
    const Path path = folder.write("made.heic", "-");
    LIBHEIF(heif_context_write_to_file)(context, path.c_str());
    LIBHEIF(heif_image_handle_release)(handle);
    LIBHEIF(heif_encoding_options_free)(options);
    LIBHEIF(heif_image_release)(image);
    LIBHEIF(heif_nclx_color_profile_free)(colour);
    LIBHEIF(heif_encoder_release)(encoder);
    LIBHEIF(heif_context_free)(context);
    return read_file(path, 1 << 20);
  }
};

class PhotoHeifFile : public testing::Test {
  void SetUp() override {
    if (!can_decode_heif()) GTEST_SKIP() << "built without libheif";
    if (LIBHEIF(heif_have_encoder_for_format)(heif_compression_HEVC) == 0)
      GTEST_SKIP() << "libheif has no HEVC encoder";
  }
};

TEST_F(PhotoHeifFile, ReadsEightAndTenBitsWithTheirExif) {
  for (const int bits : {8, 10}) {
    const Photo photo = heif_photo_of(HeifShot{.bits = bits}.bytes());
    EXPECT_EQ(photo.format, PhotoFormat::heif);
    EXPECT_EQ(photo.full_size, (PixelSize{128, 64}));
    EXPECT_NEAR(photo.channels[1](100, 50), std::pow((128 << (bits - 8)) / ((1 << bits) - 1.0), 2.2), 1e-3) << bits;
    EXPECT_EQ(photo.settings.model, "phone");
    EXPECT_EQ(photo.settings.exposure, Seconds(1));
  }
}

TEST_F(PhotoHeifFile, TurnsThePictureOnce) {
  const std::vector<std::pair<int, Point>> bright_corners{{2, {120, 8}}, {3, {120, 56}}, {6, {56, 8}}, {8, {8, 120}}};
  for (const auto& [orientation, corner] : bright_corners) {
    const Photo photo = heif_photo_of(HeifShot{.orientation = orientation}.bytes());
    EXPECT_EQ(photo.full_size.width, orientation < 5 ? 128 : 64) << orientation;
    EXPECT_GT(sample(photo.channels[1], corner), 0.5) << orientation;
  }
}

TEST_F(PhotoHeifFile, FollowsItsToneCurveAndRefusesHdr) {
  EXPECT_NEAR(heif_photo_of(HeifShot{.transfer = heif_transfer_characteristic_linear}.bytes()).channels[1](100, 50),
              128 / 255.0, 1e-3);
  const std::string hlg = HeifShot{.bits = 10, .transfer = heif_transfer_characteristic_ITU_R_BT_2100_0_HLG}.bytes();
  EXPECT_THAT([&] { heif_photo_of(hlg); }, refuses_heif_with("HDR photo (HLG)"));
}

TEST_F(PhotoHeifFile, RefusesAFileCutShort) {
  const std::string bytes = HeifShot{}.bytes();
  for (const std::size_t kept : {std::size_t{100}, bytes.find("mdat") + 20}) {
    EXPECT_THAT([&] { heif_photo_of(bytes.substr(0, kept)); }, refuses_heif_with("cut short")) << kept;
  }
}

#undef LIBHEIF
#endif

}  // namespace
}  // namespace screenproof
