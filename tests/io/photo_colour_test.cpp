#include <gmock/gmock.h>
#include <tiffio.h>
#include <zlib.h>

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/photo.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

std::string bytes_of_profile(cmsHPROFILE profile) {
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  std::string bytes(size, '\0');
  cmsSaveProfileToMem(profile, bytes.data(), &size);
  cmsCloseProfile(profile);
  return bytes;
}

constexpr cmsCIExyYTRIPLE prophoto_primaries{{0.7347, 0.2653, 1}, {0.1596, 0.8404, 1}, {0.0366, 0.0001, 1}};

std::string prophoto_profile(cmsToneCurve* curve) {
  const std::array<cmsToneCurve*, 3> curves{curve, curve, curve};
  const std::string bytes = bytes_of_profile(cmsCreateRGBProfile(cmsD50_xyY(), &prophoto_primaries, curves.data()));
  cmsFreeToneCurve(curve);
  return bytes;
}

std::string gamma_profile(double gamma) { return prophoto_profile(cmsBuildGamma(nullptr, gamma)); }

std::string gray_profile(double gamma) {
  cmsToneCurve* curve = cmsBuildGamma(nullptr, gamma);
  const std::string bytes = bytes_of_profile(cmsCreateGrayProfile(cmsD50_xyY(), curve));
  cmsFreeToneCurve(curve);
  return bytes;
}

// The same colours as a matrix profile, as a lookup table.
std::string as_table_profile(const std::string& bytes) {
  cmsHPROFILE matrix = cmsOpenProfileFromMem(bytes.data(), bytes.size());
  cmsHPROFILE lab = cmsCreateLab4Profile(nullptr);
  cmsHTRANSFORM to_lab =
      cmsCreateTransform(matrix, TYPE_RGB_16, lab, TYPE_Lab_16, INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_FORCE_CLUT);
  cmsHPROFILE table = cmsTransform2DeviceLink(to_lab, 4.3, cmsFLAGS_GUESSDEVICECLASS);
  cmsDeleteTransform(to_lab);
  cmsCloseProfile(matrix);
  cmsCloseProfile(lab);
  return bytes_of_profile(table);
}

std::string four_bytes(std::size_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16), static_cast<char>(value >> 8),
          static_cast<char>(value)};
}

std::string png_chunk_of(const std::string& name, const std::string& data) {
  const std::string body = name + data;
  return four_bytes(data.size()) + body +
         four_bytes(crc32(0, reinterpret_cast<const Bytef*>(body.data()), body.size()));
}

std::string profile_chunk(const std::string& profile) {
  uLongf size = compressBound(profile.size());
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(profile.data()),
           profile.size());
  return png_chunk_of("iCCP", std::string("icc\0\0", 5) + packed.substr(0, size));
}

constexpr PixelSize swatch_size{32, 32};
constexpr Rgb8 middle_gray{128, 128, 128};

std::string png_with(const std::string& chunks, Rgb8 colour = middle_gray) {
  constexpr std::size_t after_header = 33;
  return encode_png(Image<Rgb8>(swatch_size, colour)).insert(after_header, chunks);
}

std::string jpeg_with(const std::string& profile) {
  const std::string body = std::string("ICC_PROFILE\0\1\1", 14) + profile;
  return encode_jpeg(Image<Rgb8>(swatch_size, middle_gray), 95)
      .insert(2, "\xFF\xE2" + four_bytes(body.size() + 2).substr(2) + body);
}

// With a thumbnail in a SubIFD, as editors write.
std::string tiff_with(const std::string& profile) {
  const ScratchFolder folder;
  const Path path = folder.write("a.tif", "-");
  TIFF* tiff = TIFFOpen(path.c_str(), "w");
  const toff_t sub_ifd = 0;
  TIFFSetField(tiff, TIFFTAG_SUBIFD, 1, &sub_ifd);
  TIFFSetField(tiff, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
  for (const int side : {32, 8}) {
    TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, side == 8 ? FILETYPE_REDUCEDIMAGE : 0);
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, side);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, side);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, 3);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 16);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    std::vector<std::uint16_t> row(3 * side, 128 * 257);
    for (int y = 0; y < side; ++y) TIFFWriteScanline(tiff, row.data(), y);
    TIFFWriteDirectory(tiff);
  }
  TIFFClose(tiff);
  return read_file(path, 1 << 20);
}

Photo swatch_of(const std::string& bytes) { return read_photo(ScratchFolder().write("swatch", bytes), {8}); }

void expect_gray(const std::string& bytes, double light, double tolerance = 5e-4) {
  const Photo photo = swatch_of(bytes);
  EXPECT_FALSE(photo.tone_curve_known);
  for (const Plane& channel : photo.channels) EXPECT_NEAR(channel(3, 3), light, tolerance) << name_of(photo.format);
}

void expect_refused(const std::string& bytes, const std::string& cause) {
  EXPECT_THAT([&] { swatch_of(bytes); }, testing::ThrowsMessage<InputError>(
                                             testing::AllOf(testing::HasSubstr("swatch"), testing::HasSubstr(cause))));
}

double middle_gray_at(double gamma) { return std::pow(128 / 255.0, gamma); }

TEST(PhotoColour, OrdinaryProfilesKeepTheCodeValues) {
  const float untagged = swatch_of(png_with("")).channels[1](3, 3);
  for (const std::string& profile :
       {bytes_of_profile(cmsCreate_sRGBProfile()), gamma_profile(563 / 256.0), gray_profile(2.2)}) {
    expect_gray(png_with(profile_chunk(profile)), untagged, 0);
    expect_gray(jpeg_with(profile), untagged, 1e-6);
    EXPECT_EQ(swatch_of(tiff_with(profile)).applied_profile, "");
  }
  expect_gray(png_with(png_chunk_of("gAMA", four_bytes(45455))), untagged, 0);
  expect_gray(png_with(png_chunk_of("gAMA", four_bytes(100000)) + png_chunk_of("sRGB", {0})), untagged, 0);
}

TEST(PhotoColour, OtherProfilesGiveTheLightThatTheySay) {
  const std::array<double, 5> lightness{3, 1 / 1.16, 0.16 / 1.16, 100 / 903.3, 0.08};
  const std::vector<std::pair<std::string, double>> profiles{
      {gamma_profile(1), middle_gray_at(1)},
      {gamma_profile(1.8), middle_gray_at(1.8)},
      {gray_profile(1.8), middle_gray_at(1.8)},
      {prophoto_profile(cmsBuildParametricToneCurve(nullptr, 4, lightness.data())),
       std::pow((128 / 255.0 + 0.16) / 1.16, 3)}};
  for (const auto& [profile, light] : profiles) {
    for (const std::string& bytes : {png_with(profile_chunk(profile)), jpeg_with(profile), tiff_with(profile)}) {
      expect_gray(bytes, light);
    }
  }
}

TEST(PhotoColour, MatrixAndTableProfilesGiveSrgbPrimaries) {
  // Linear ProPhoto to linear sRGB, with Bradford's adaptation.
  const std::array<double, 9> matrix{2.0341, -0.7274, -0.3067, -0.2288, 1.2317, -0.0029, -0.0086, -0.1533, 1.1619};
  const std::array<double, 3> own{std::pow(150 / 255.0, 1.8), std::pow(128 / 255.0, 1.8), std::pow(90 / 255.0, 1.8)};
  for (const std::string& profile : {gamma_profile(1.8), as_table_profile(gamma_profile(1.8))}) {
    const Photo photo = swatch_of(png_with(profile_chunk(profile), {150, 128, 90}));
    EXPECT_EQ(photo.applied_profile, "ICC profile");
    for (int i = 0; i < 3; ++i) {
      EXPECT_NEAR(photo.channels[i](3, 3),
                  matrix[3 * i] * own[0] + matrix[3 * i + 1] * own[1] + matrix[3 * i + 2] * own[2], 0.003);
    }
  }
}

TEST(PhotoColour, FollowsAPngsGammaAndCodePoints) {
  expect_gray(png_with(png_chunk_of("gAMA", four_bytes(100000))), middle_gray_at(1));
  expect_gray(png_with(png_chunk_of("gAMA", four_bytes(55556))), middle_gray_at(1.8));
  expect_gray(png_with(png_chunk_of("cICP", {1, 8, 0, 1}) + profile_chunk(gamma_profile(1.8))), middle_gray_at(1));
}

TEST(PhotoColour, RefusesWhatDoesNotSayHowMuchLightACodeIs) {
  const std::string cut_profile = gamma_profile(1).substr(0, 300);
  for (const std::string& bytes :
       {png_with(profile_chunk(cut_profile)), jpeg_with(cut_profile), tiff_with(cut_profile)}) {
    expect_refused(bytes, "damaged colour profile");
  }
  expect_refused(jpeg_with(bytes_of_profile(cmsCreateLab4Profile(nullptr))), "not for RGB or gray");
  expect_refused(png_with(png_chunk_of("cICP", {9, 16, 0, 1})), "HDR photo (PQ)");
  expect_refused(png_with(png_chunk_of("gAMA", four_bytes(220000))), "cannot be right");
  std::string bad_sum = png_chunk_of("gAMA", four_bytes(100000));
  bad_sum.back() ^= 1;
  expect_refused(png_with(bad_sum), "gAMA");

  std::string lost_profile = tiff_with(gamma_profile(1));
  lost_profile.replace(lost_profile.find(std::string("\x73\x87\x07\0", 4)) + 8, 4, "\x7F\x7F\x7F\x7F");
  expect_refused(lost_profile, "colour profile cannot be read");
}

}  // namespace
}  // namespace screenproof
