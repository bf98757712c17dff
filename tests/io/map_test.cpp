#include "analysis/io/maps/map.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <tiffio.h>

#include <cmath>
#include <functional>
#include <random>
#include <sstream>

#include "analysis/core/error.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::optional<LightMap> parsed_map(const std::string& bytes) {
  std::istringstream stream(bytes);
  return parse_map(stream, "map");
}

void expect_map_refusal(const std::string& bytes, const char* cause) {
  EXPECT_THAT([&] { parsed_map(bytes); }, ThrowsMessage<InputError>(HasSubstr(cause)));
}

std::string bytes_of(const std::vector<float>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float)};
}

float ramp(int x, int y, int channel) { return static_cast<float>(x + 100 * y + 10000 * channel); }

struct TiffForm {
  int channels = 3;
  int bits = 32;
  bool planar = false;
  bool tiled = false;
  const char* mode = "w";
  int orientation = ORIENTATION_TOPLEFT;
  int pages = 1;
};

void write_tiff_page(TIFF* tiff, const TiffForm& form) {
  constexpr int width = 20;
  constexpr int height = 18;
  constexpr int tile = 16;
  for (const auto& [tag, value] : std::vector<std::pair<int, int>>{
           {TIFFTAG_IMAGEWIDTH, width},
           {TIFFTAG_IMAGELENGTH, height},
           {TIFFTAG_SAMPLESPERPIXEL, form.channels},
           {TIFFTAG_BITSPERSAMPLE, form.bits},
           {TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP},
           {TIFFTAG_PHOTOMETRIC, form.channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK},
           {TIFFTAG_PLANARCONFIG, form.planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG},
           {TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE},
           {TIFFTAG_ORIENTATION, form.orientation},
           {form.tiled ? TIFFTAG_TILEWIDTH : TIFFTAG_ROWSPERSTRIP, tile}}) {
    TIFFSetField(tiff, tag, value);
  }
  if (form.tiled) TIFFSetField(tiff, TIFFTAG_TILELENGTH, tile);
  const int samples = form.planar ? 1 : form.channels;
  const int block_width = form.tiled ? tile : width;
  for (int plane = 0, block = 0; plane < form.channels / samples; ++plane) {
    for (int top = 0; top < height; top += tile) {
      for (int left = 0; left < width; left += block_width, ++block) {
        std::vector<double> doubles;
        for (int i = 0; i < block_width * tile * samples; ++i) {
          doubles.push_back(
              ramp(left + i / samples % block_width, top + i / samples / block_width, plane + i % samples));
        }
        std::vector<float> floats(doubles.begin(), doubles.end());
        void* data = form.bits == 64 ? static_cast<void*>(doubles.data()) : floats.data();
        (form.tiled ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(tiff, block, data, floats.size() * form.bits / 8);
      }
    }
  }
  TIFFWriteDirectory(tiff);
}

std::string tiff_bytes(const TiffForm& form) {
  const ScratchFolder folder;
  TIFF* tiff = TIFFOpen((folder / "map.tif").c_str(), form.mode);
  for (int page = 0; page < form.pages; ++page) write_tiff_page(tiff, form);
  TIFFClose(tiff);
  return read_file(folder / "map.tif", 1 << 20);
}

TEST(FloatTiff, EveryLayoutGivesTheSamePixels) {
  for (const TiffForm& form :
       {TiffForm{}, TiffForm{.bits = 64}, TiffForm{.planar = true}, TiffForm{.tiled = true},
        TiffForm{.bits = 64, .planar = true, .tiled = true}, TiffForm{.mode = "wb"}, TiffForm{.mode = "w8"}}) {
    const LightMap map = parsed_map(tiff_bytes(form)).value();
    ASSERT_EQ(map.size(), (PixelSize{20, 18}));
    EXPECT_EQ(map.x(19, 17), ramp(19, 17, 0));
    EXPECT_EQ(map.luminance(3, 16), ramp(3, 16, 1));
    EXPECT_EQ(map.z(17, 2), ramp(17, 2, 2));
    EXPECT_EQ(map.max_luminance, ramp(19, 17, 1));
  }
  EXPECT_FALSE(parsed_map(tiff_bytes({.channels = 1}))->has_colour());
}

TEST(FloatTiff, AppliesItsOrientation) {
  const LightMap map = parsed_map(tiff_bytes({.channels = 1, .orientation = ORIENTATION_RIGHTTOP})).value();
  EXPECT_EQ(map.full_size, (PixelSize{18, 20}));
  EXPECT_EQ(map.luminance(17, 5), ramp(5, 0, 0));
}

TEST(FloatTiff, RefusesWhatItWouldMisread) {
  expect_map_refusal(tiff_bytes({.channels = 1, .pages = 3}), "several pages");
  expect_map_refusal(tiff_bytes({.channels = 2}), "2 channels");
  std::string damaged = tiff_bytes({});
  damaged.replace(20, 200, 200, 'x');
  expect_map_refusal(damaged, "damaged");
}

TEST(LmkBinary, ColourIsCieRgbWithBlueFirst) {
  const LightMap map = parsed_map("Typ=Pic98::TPlane<Pic98::TRGBFloatPixel>\r\nLines=1\r\nColumns=2\r\n\r\n\0"s +
                                  bytes_of({1, 0, 0, 0, 0, 1}))
                           .value();
  EXPECT_FLOAT_EQ(map.z(0, 0), 5.5943F);
  EXPECT_FLOAT_EQ(map.luminance(0, 0), 0.0601F);
  EXPECT_FLOAT_EQ(map.x(1, 0), 2.7689F);
  EXPECT_NEAR(parsed_map(lmk_file_bytes(map))->z(0, 0), 5.5943, 1e-5);
}

TEST(LmkBinary, TakesEitherLineEndAndRefusesAWrongLength) {
  const std::string pixels = bytes_of({0, 2, 3, 4});
  const std::string file = "Typ=Pic98::TPlane<float>\r\nLines=2\r\nColumns=2\r\nFirstLine=1\r\n\r\n\0"s + pixels;
  EXPECT_EQ(parsed_map(file)->luminance(0, 1), 3);
  EXPECT_EQ(parsed_map("Typ=Pic98::TPlane<float>\nLines=2\nColumns=2\n\n" + pixels)->luminance(0, 1), 3);
  for (std::size_t cut = 1; cut <= pixels.size(); ++cut)
    expect_map_refusal(file.substr(0, file.size() - cut), "as long as");
  expect_map_refusal(file + pixels, "as long as");
  expect_map_refusal("Typ=Pic98::TPlane<float>\r\nLines=900\r\nColumns=900\r\n\0"s, "cut short");
  expect_map_refusal("Typ=Pic98::TPlane<float>\r\nLines=30000\r\nColumns=30000\r\n\0"s, "over the limit");
}

TEST(LmkText, ReadsEachType) {
  EXPECT_EQ(parsed_map("float\r\n5\t6\t1\t3\r\n1,5\t2\t3\r\n4\t5\t6,25\r\n")->max_luminance, 6.25);
  EXPECT_FLOAT_EQ(parsed_map("rgbfloat\n1\t1\t1\t1\n0\t1\t0\n")->luminance(0, 0), 4.5907F);
  const LightMap counts = parsed_map("ushort\n1\t1\t1\t2\n7\t65535\n").value();
  EXPECT_TRUE(counts.may_be_counts);
  EXPECT_EQ(counts.saturated(1, 0), 1);
  expect_map_refusal("float\n1\t3\t1\t2\n1\t2\n3\t4\n", "should have 3 lines");
}

std::string matrix_text(const std::function<std::string(int, int)>& cell, const char* separator = ",", int rows = 6) {
  std::string text;
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < 10; ++x) text += cell(x, y) + (x == 9 ? "\n" : separator);
  }
  return text;
}

TEST(TextMatrix, IsTheSameHoweverItWasSaved) {
  const auto plain = [](int x, int y) { return fmt::format("{}.5", x * y); };
  const auto comma = [](int x, int y) { return fmt::format("{},5", x * y); };
  const auto numbered = [&](int x, int y) { return (x == 0 ? fmt::format("{},", y) : "") + plain(x, y); };
  for (const std::string& text :
       {matrix_text(plain), matrix_text(plain, "  "), matrix_text(comma, ";"), matrix_text(comma, "\t"),
        "\xEF\xBB\xBFLuminance, bench 2\n\n" + matrix_text(plain) + "\nEnd of export\n",
        matrix_text([&](int x, int y) { return '"' + comma(x, y) + '"'; }),
        ",0,1,2,3,4,5,6,7,8,9\n" + matrix_text(numbered), "0,1,2,3,4,5,6,7,8,9\n" + matrix_text(plain)}) {
    const std::optional<LightMap> map = parsed_map(text);
    ASSERT_TRUE(map) << text;
    EXPECT_EQ(map->size(), (PixelSize{10, 6})) << text;
    EXPECT_EQ(map->max_luminance, 45.5) << text;
  }
}

TEST(TextMatrix, NamesWhatItCannotRead) {
  const auto with = [](const char* odd) {
    return matrix_text([&](int x, int y) { return x == 3 && y == 2 ? odd : "7.5"; }, ";");
  };
  EXPECT_TRUE(std::isnan(parsed_map(with("NaN"))->luminance(3, 2)));
  EXPECT_EQ(parsed_map(with("inf"))->saturated(3, 2), 1);
  expect_map_refusal(with("oops"), "line 3, column 4");
  expect_map_refusal("oops" + with("7.5").substr(3), "line 1, column 1");
  expect_map_refusal(with("1,234"), "decimal mark");
  expect_map_refusal(with("7.5") + "7.5;7.5\n", "line 7 has 2 values");
}

TEST(TextMatrix, LeavesWaveformsAndReadingsAlone) {
  EXPECT_FALSE(parsed_map("time,volts\n0,1\n1,2\n2,3\n3,4\n4,5\n"));
  EXPECT_FALSE(parsed_map("t,a,b,c,d,e,f,g,h,i\n" + matrix_text([](int, int) { return "0.5"; })));
  EXPECT_FALSE(parsed_map(matrix_text([](int x, int) { return x == 3 ? "6" : "31"; })));  // A count, then six samples.
}

TEST(Radiance, GivesCandelasAfterEveryExposure) {
  const std::string header = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=2\n\tEXPOSURE=9\nEXPOSURE= 0.25\n\n";
  const std::string runs = "\2\2\0\x08\x88\x80\x88\x40\x88\x20\x88\x81"s;
  const std::string flat = "\x80\x40\x20\x81\1\1\1\7";
  const double expected = 179 * (0.265 * 128.5 + 0.670 * 64.5 + 0.065 * 32.5) / 128 / 0.5;
  for (const std::string& line : {runs, flat}) {
    EXPECT_NEAR(parsed_map(header + "-Y 1 +X 8\n" + line)->luminance(7, 0), expected, expected * 3e-4);
  }
  EXPECT_EQ(parsed_map(header + "+Y 2 +X 1\n\x80\x80\x80\x81\0\0\0\0"s)->luminance(0, 0), 0);
  EXPECT_NEAR(*parsed_map("#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\n\x10\x64\x10\x88")->max_luminance, 100.5,
              1e-4);
  expect_map_refusal(header + "-Y 2 +X 8\n" + runs, "cut short");
  expect_map_refusal(header + "-Y 1 +X 8\n\2\2\0\x08\x89\x80"s, "damaged");
}

LightMap round_trip(PixelSize size, const std::function<float(int, int)>& luminance) {
  LightMap map{.luminance = Plane(size)};
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) map.luminance(x, y) = luminance(x, y);
  }
  return parsed_map(lmk_file_bytes(map)).value();
}

TEST(LargeMaps, AreBinnedWithoutLosingThePeakOrABadPixel) {
  const LightMap map = round_trip({2701, 4}, [](int x, int y) { return y != 1 ? 1 : x == 4 ? 10 : x == 7 ? NAN : 1; });
  EXPECT_EQ(map.binning, 3);
  EXPECT_EQ(map.max_luminance, 10);
  EXPECT_EQ(map.luminance(1, 0), 2);
  EXPECT_TRUE(std::isnan(map.luminance(2, 0)));
  EXPECT_EQ(map.luminance(900, 1), 1);
}

TEST(Saturation, IsALevelTopInANoisyMap) {
  std::mt19937 random(1);
  const auto noisy = [&](int x, int) {
    return (x < 40 ? 1.0F : 500.0F) * (1 + static_cast<float>(random() % 1000) * 1e-5F);
  };
  EXPECT_TRUE(round_trip({80, 60}, noisy).saturated.empty());
  EXPECT_TRUE(round_trip({80, 60}, [](int x, int) { return x < 40 ? 0.1F * x : 500; }).saturated.empty());
  const LightMap clipped = round_trip({80, 60}, [&](int x, int y) { return std::min(noisy(x, y), 400.0F); });
  ASSERT_FALSE(clipped.saturated.empty());
  EXPECT_EQ(clipped.saturated(60, 30), 1);
  EXPECT_EQ(clipped.saturated(20, 30), 0);
}

TEST(Maps, DamageGivesAnInputErrorAtWorst) {
  std::mt19937 random(2);
  for (const Path& seed : list_files(source_folder() / "tests/fuzz/seeds/map", false)) {
    const std::string whole = read_file(seed, 1 << 20);
    ASSERT_TRUE(parsed_map(whole)) << seed;
    for (int round = 0; round < 200; ++round) {
      std::string bytes = whole.substr(0, round % 4 == 0 ? random() % whole.size() + 1 : whole.size());
      bytes[random() % bytes.size()] = static_cast<char>(random());
      try {
        parsed_map(bytes);
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), HasSubstr("map: "));
      }
    }
  }
}

TEST(TextMap, IsInTheUnitThatItsTitleOrFooterGives) {
  std::string pixels;
  for (int row = 0; row < 6; ++row) pixels += "10,10,10,10,10,10,10,10\n";
  EXPECT_NEAR(parsed_map("Luminance [fL]\n" + pixels).value().luminance(3, 3), 34.26, 0.01);
  EXPECT_NEAR(parsed_map(pixels + "Unit: mcd/m2\n").value().luminance(3, 3), 0.01, 1e-6);
  EXPECT_EQ(parsed_map("Units: mm\nAmbient: 3 lx\n" + pixels).value().luminance(3, 3), 10);
  expect_map_refusal("Unit,lx\n" + pixels, "the map is in lx");
  expect_map_refusal("Units: counts\n" + pixels, "the map is in counts");
}

}  // namespace
}  // namespace screenproof
