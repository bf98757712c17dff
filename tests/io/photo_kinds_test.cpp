#include <gmock/gmock.h>

#include <map>

#include "analysis/core/error.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/images/jpeg_errors.hpp"
#include "analysis/io/photo/exif.hpp"
#include "analysis/io/photo/maker_notes.hpp"
#include "analysis/io/photo/raw_kinds.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

std::string little_endian_bytes(std::uint32_t value, int size = 4) {
  std::string bytes;
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  return bytes;
}

// One directory of single LONG values, after the make.
std::string raw_headers(std::string signature, std::string make, const std::map<int, std::uint32_t>& fields) {
  make.resize(24);
  std::string bytes = signature + '\0' + little_endian_bytes(32) + make + little_endian_bytes(fields.size() + 1, 2);
  bytes += little_endian_bytes(271, 2) + little_endian_bytes(2, 2) + little_endian_bytes(24) + little_endian_bytes(8);
  for (const auto& [tag, value] : fields) {
    bytes +=
        little_endian_bytes(tag, 2) + little_endian_bytes(4, 2) + little_endian_bytes(1) + little_endian_bytes(value);
  }
  return bytes + std::string(200, '\0');
}

std::string cr3_track(char version, char width, char wavelet_levels) {
  std::string box(32, '\0');
  box[4] = version;
  box[10] = width;
  box[26] = wavelet_levels;
  return "CMP1" + box;
}

std::string cr3_headers(const std::string& tracks) { return std::string("\0\0\0\x18", 4) + "ftypcrx " + tracks; }

std::string raf_headers(char is_lossless) {
  std::string bytes = "FUJIFILMCCD-RAW ";
  bytes.resize(2200);
  bytes[103] = 120;
  return bytes + std::string{'I', 'S', is_lossless, 16, 14};
}

std::optional<std::string> kind_of(const std::string& bytes, int libraw_release) {
  return undecodable_raw_kind(ScratchFolder().write("raw", bytes), libraw_release);
}

Photo read_bytes_as_photo(const std::string& bytes) { return read_photo(ScratchFolder().write("file", bytes)); }

auto is_refused_as(const std::string& cause) { return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause)); }

TEST(RawKinds, NamesEachKindUntilLibRawDecodesIt) {
  struct Kind {
    std::string bytes;
    std::string words;
    int last_failing_release = 0;
  };
  const std::vector<Kind> kinds{
      {raw_headers("II*", "SONY", {{259, 7}, {262, 32803}}), "Sony lossless.*RAW File Type", 20},
      {raw_headers("II*", "SONY", {{258, 15}, {259, 7}, {262, 6}}), "size M or S", 21},
      {cr3_headers(cr3_track(2, 6, 0) + cr3_track(2, 32, 3)), "C-RAW", 20},
      {raf_headers(0), "lossy compressed RAF.*Lossless", 20},
      {raw_headers("IIR", "OM Digital Solutions", {}), "OM-1.*DNG", 20},
      {raw_headers("IIU", "Panasonic", {{0x2D, 8}}), "GH6", 21},
      {raw_headers("II*", "Any", {{259, 1}, {262, 32803}, {339, 3}, {50706, 0x401}}), "floating-point", 20},
      {raw_headers("II*", "Any", {{259, 52546}, {262, 34892}, {50706, 0x701}}), "JPEG XL", 99}};
  for (const Kind& kind : kinds) {
    EXPECT_THAT(kind_of(kind.bytes, kind.last_failing_release), testing::Optional(testing::ContainsRegex(kind.words)));
    if (kind.last_failing_release < 99) {
      EXPECT_EQ(kind_of(kind.bytes, kind.last_failing_release + 1), std::nullopt) << kind.words;
    }
    if (kind.last_failing_release < linked_libraw_release()) continue;
    EXPECT_TRUE(is_photo(ScratchFolder().write("raw", kind.bytes))) << kind.words;
    EXPECT_THAT([&] { read_bytes_as_photo(kind.bytes); }, is_refused_as("cannot decode")) << kind.words;
  }
}

TEST(RawKinds, LetsTheirDecodableKinPass) {
  for (const std::string& bytes :
       {raw_headers("II*", "SONY", {{259, 32767}, {262, 32803}}),
        raw_headers("II*", "SONY", {{258, 8}, {259, 7}, {262, 6}}),
        raw_headers("II*", "SONY", {{259, 7}, {262, 32803}, {50706, 0x401}}),
        raw_headers("IIU", "Panasonic", {{0x2D, 6}}), cr3_headers(cr3_track(2, 6, 3) + cr3_track(2, 32, 0)),
        cr3_headers(cr3_track(1, 32, 3)), raf_headers(1)}) {
    EXPECT_EQ(kind_of(bytes, 20), std::nullopt);
  }
}

TEST(RawKinds, FindsTheMissingTilesOfADng) {
  const auto lacks_data = [](std::uint32_t width, std::uint32_t offset, std::uint32_t compression) {
    const std::map<int, std::uint32_t> fields{{256, width}, {257, 8},      {259, compression}, {262, 32803},  {322, 8},
                                              {323, 8},     {324, offset}, {325, 128},         {50706, 0x401}};
    return dng_lacks_sensor_data(ScratchFolder().write("a.dng", raw_headers("II*", "Any", fields)));
  };
  EXPECT_FALSE(lacks_data(8, 200, 1));
  EXPECT_TRUE(lacks_data(8, 300, 1));   // It runs past the end.
  EXPECT_TRUE(lacks_data(16, 200, 1));  // The second is not listed.
  EXPECT_TRUE(lacks_data(8, 200, 7));   // It is all zeros.
}

std::string textured_jpeg(bool is_progressive) {
  jpeg_compress_struct codec{};
  jpeg_error_mgr errors{};
  codec.err = jpeg_std_error(&errors);
  jpeg_create_compress(&codec);
  unsigned char* buffer = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&codec, &buffer, &size);
  codec.image_width = codec.image_height = 32;
  codec.input_components = 3;
  codec.in_color_space = JCS_RGB;
  jpeg_set_defaults(&codec);
  if (is_progressive) jpeg_simple_progression(&codec);
  jpeg_start_compress(&codec, TRUE);
  for (std::size_t y = 0; y < 32; ++y) {
    std::array<JSAMPLE, 96> row{};
    for (std::size_t x = 0; x < row.size(); ++x) row[x] = static_cast<JSAMPLE>(x * x * (y + 3) / 7);
    JSAMPROW rows = row.data();
    jpeg_write_scanlines(&codec, &rows, 1);
  }
  jpeg_finish_compress(&codec);
  jpeg_destroy_compress(&codec);
  const std::string bytes(reinterpret_cast<char*>(buffer), size);
  std::free(buffer);
  return bytes;
}

TEST(JpegEnd, ReadsAFileThatLacksOnlyItsEndMarker) {
  for (const bool is_progressive : {false, true}) {
    const std::string bytes = textured_jpeg(is_progressive);
    const Photo whole = read_bytes_as_photo(bytes);
    for (const std::size_t lost : {1, 2}) {
      const Photo photo = read_bytes_as_photo(bytes.substr(0, bytes.size() - lost));
      EXPECT_TRUE(std::ranges::equal(photo.channels[1].pixels(), whole.channels[1].pixels())) << lost;
    }
    // The last two cut between scans, before and after the tables of the last.
    for (const std::size_t kept :
         {bytes.size() - 3, bytes.size() - 40, bytes.rfind("\xFF\xDA"), bytes.rfind("\xFF\xC4")}) {
      EXPECT_THAT([&] { read_bytes_as_photo(bytes.substr(0, kept)); }, is_refused_as("cut short")) << kept;
    }
  }
}

TEST(PhotoExif, KeepsTheSubSecondTimeAndWhetherThereIsOne) {
  Dng dng{.counts = Image<std::uint16_t>({48, 48}, 100), .settings = {.make = "Simulated", .model = "test"}};
  const std::string jpeg = encode_jpeg(Image<Rgb8>({8, 8}), 50);
  for (const auto& [fraction, is_given] : {std::pair{0.0, false}, {0.0, true}, {0.07, true}}) {
    dng.settings.taken_at = Seconds(1'767'225'600 + fraction);
    dng.settings.has_sub_second_time = is_given;
    for (const std::string& bytes : {encode_dng(dng), with_exif(jpeg, dng.settings)}) {
      const CameraSettings settings = read_bytes_as_photo(bytes).settings;
      EXPECT_EQ(settings.has_sub_second_time, is_given);
      EXPECT_NEAR(settings.taken_at.value().count(), dng.settings.taken_at->count(), 1e-4);
    }
  }
}

TEST(PhotoExif, ReadsUnsignedFractionsOverTwoToThe31) {
  std::string bytes = with_exif(encode_jpeg(Image<Rgb8>({8, 8}), 50), {.exposure = Seconds(0.5)});
  bytes.replace(bytes.find(little_endian_bytes(5000) + little_endian_bytes(10000)), 8,
                little_endian_bytes(3'000'000'000) + little_endian_bytes(4'000'000'000));
  EXPECT_EQ(read_bytes_as_photo(bytes).settings.exposure, Seconds(0.75));
}

MakerNoteLookup one_note(std::string group, std::uint16_t tag, std::vector<std::int64_t> values) {
  return [=](std::string_view wanted_group, std::uint16_t wanted_tag) {
    return wanted_group == group && wanted_tag == tag ? values : std::vector<std::int64_t>{};
  };
}

TEST(MakerNotes, GiveTheFocusMode) {
  EXPECT_EQ(noted_autofocus(one_note("CanonCs", 7, {3}), ""), false);
  EXPECT_EQ(noted_autofocus(one_note("CanonCs", 7, {256}), ""), true);
  EXPECT_EQ(noted_autofocus(one_note("CanonCs", 7, {137}), ""), std::nullopt);
  EXPECT_EQ(noted_autofocus(one_note("Sony2", 0x201B, {0}), "ILCE-7M4"), false);
  EXPECT_EQ(noted_autofocus(one_note("Sony2", 0x201B, {0}), "DSC-HX60V"), std::nullopt);
  EXPECT_EQ(noted_autofocus(one_note("Sony1", 0x201B, {3}), "ILCE-7M4"), true);
  EXPECT_EQ(noted_autofocus(one_note("OlympusCs", 0x301, {10, 16}), ""), false);
  EXPECT_EQ(noted_autofocus(one_note("PentaxDng", 0xD, {0x110}), ""), true);
  EXPECT_EQ(noted_autofocus(one_note("Fujifilm", 0x1021, {1}), ""), false);
}

TEST(MakerNotes, GiveTheStabilisation) {
  EXPECT_EQ(noted_stabilisation(one_note("CanonCs", 0x22, {258})), true);
  EXPECT_EQ(noted_stabilisation(one_note("Sony2", 0xB026, {0xFFFFFFFF})), std::nullopt);
  EXPECT_EQ(noted_stabilisation(one_note("OlympusCs", 0x604, {4})), true);
  EXPECT_EQ(noted_stabilisation(one_note("Pentax", 0x5C, {1, 4, 60, 70})), false);
  EXPECT_EQ(noted_stabilisation(one_note("Fujifilm", 0x1422, {2, 0, 0})), false);
  EXPECT_EQ(noted_stabilisation(one_note("Fujifilm", 0x1422, {1, 2, 0})), true);
}

}  // namespace
}  // namespace screenproof
