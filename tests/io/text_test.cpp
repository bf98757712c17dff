#include "analysis/io/text/text.hpp"

#include <gmock/gmock.h>

#include <random>

#include "analysis/core/error.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/table.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using namespace std::string_literals;

TEST(Text, DecodesEveryUsualEncodingAlike) {
  for (const std::string& bytes : {"a\xC2\xB2,1\n"s,
                                   "\xEF\xBB\xBF"
                                   "a\xC2\xB2,1\r\n"s,
                                   "a\xB2,1\r"s,
                                   "\xFF\xFE"
                                   "a\0\xB2\0,\0"
                                   "1\0\n\0"s,
                                   "\xFE\xFF\0a\0\xB2\0,\0"
                                   "1\0\n"s,
                                   "a\0\xB2\0,\0"
                                   "1\0\n\0"s}) {
    EXPECT_EQ(decode_text(bytes), "a\xC2\xB2,1\n");
  }
}

TEST(Text, ReadsNumbersAsEachCountryWritesThem) {
  for (const char* text : {"1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "+1.2345E3"})
    EXPECT_EQ(parse_number(text), 1234.5) << text;
  for (const char* text : {"", "nan", "inf", "1e999", "12abc", "1.2.3,4,5"})
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  EXPECT_EQ(parse_number("1,234", DecimalMark::point), std::nullopt);
}

TEST(Text, TakesNoBreakSpacesAndAUnitAfterANumber) {
  for (const char* text : {"\u202F+1\u00A0234,5\u202F", "1\u2009234.5\u2007"}) EXPECT_EQ(parse_number(text), 1234.5);
  for (const auto& [text, unit] : {std::pair{"1,5\u202Fcd/m²", "cd/m²"}, std::pair{"1.5mV", "mV"},
                                   std::pair{"15e-1 cd/m2", "cd/m2"}, std::pair{"1.5", ""}}) {
    EXPECT_EQ(parse_number_with_unit(text).value().number, 1.5) << text;
    EXPECT_EQ(parse_number_with_unit(text).value().unit, unit);
  }
  for (const char* text : {"12abc", "3 Mar", "V", "5 MV", "1 2 V"}) EXPECT_FALSE(parse_number_with_unit(text)) << text;
}

TEST(Table, ConvertsACellsOwnUnitOrRefusesIt) {
  const TextTable table = parse_table("a;b;c;d\n950 mW;1.5 W;2 V;1,234 W\n", "t.csv");
  EXPECT_DOUBLE_EQ(table.number_in(table.rows[1], 0, "W"), 0.95);
  EXPECT_DOUBLE_EQ(table.number_in(table.rows[1], 1, "mW"), 1500);
  for (const auto& [column, cause] : {std::pair{2, "is in V, and its column in W"}, std::pair{3, "thousands"}}) {
    const auto read = [&table, at = column] { table.number_in(table.rows[1], at, "W"); };
    EXPECT_THAT(read, testing::ThrowsMessage<InputError>(testing::HasSubstr(cause)));
  }
}

TEST(Table, FindsTheSeparatorBelowATitle) {
  const TextTable table = parse_table("Bench 2, March\n\nPattern;Point;Y\n\"a;b\";center;612,5\n", "t.csv");
  ASSERT_EQ(table.rows.size(), 3);
  EXPECT_EQ(table.rows[2].cell(0), "a;b");
  EXPECT_EQ(table.number(table.rows[2], 2), 612.5);
  EXPECT_THAT([&] { table.number(table.rows[2], 1); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("t.csv: line 4")));
}

TEST(Table, AnyTextSurvivesWritingAndReading) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    std::string text = "x";
    for (int i = 0; i < 8; ++i) text += "ab,;\"\n 1"[random() % 8];
    text += "x";
    const std::string line = csv_line({"first", text, "last"});
    EXPECT_EQ(parse_table("a,b,c\n" + line + line, "t").rows.at(1).cell(1), text);
  }
}

TEST(Table, KeepsFormulasAsTextButNumbersAsNumbers) { EXPECT_EQ(csv_line({"=1+1", "@x", -2.5}), "'=1+1,'@x,-2.5\n"); }

TEST(Json, RefusesDeepNestingAndNamesTheFile) {
  EXPECT_THAT([] { parse_json(std::string(100'000, '['), "deep.json"); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("deep.json")));
}

TEST(ResultJson, ReadsBackWhatItWrote) {
  Result part{.test = "jitter",
              .simulated = true,
              .checks = {{"cadence", Status::fail, 8.3, 0.5, "ms", "Table 2-1", "uneven"}}};
  part.inputs = {{"a.nef", "00"}};
  part.fields.set("rate", 23.976);
  part.invocation = {"jitter", {{"a", "a.nef", true}, {"rate", "24"}}};
  const std::string text =
      json_text(result_json({.test = "batch", .parts = {part, error_result("jitter", "cut short")}}, "."));
  EXPECT_EQ(json_text(result_json(result_from_json(parse_json(text, "r"), "r"), ".")), text);
}

TEST(ResultJson, RefusesALaterSchemaAndHalfAResult) {
  for (const char* text : {R"({"schema": 2})", R"({"schema": 1, "test": "jitter"})", "[]"}) {
    EXPECT_THROW(result_from_json(parse_json(text, "r"), "r"), InputError) << text;
  }
}

// FIPS 180-2, appendix B.1.
TEST(File, HashesWithSha256) {
  EXPECT_EQ(hash_input(ScratchFolder().write("f", "abc")).sha256,
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST(File, AnOutputThatIsNotCommittedLeavesTheOldOne) {
  const ScratchFolder folder;
  const Path path = folder.write("result", "old");
  OutputFile(path).write("new");
  EXPECT_EQ(read_file(path, 10), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(File, ListsAFolderThatLinksToItself) {
  const ScratchFolder folder;
  folder.write("a/photo", "x");
  std::filesystem::create_directory_symlink(folder.path(), folder / "a/loop");
  std::filesystem::create_symlink("knot", folder / "knot");
  EXPECT_THAT(list_files(folder.path(), true), testing::Contains(folder / "a/photo").Times(1));
}

}  // namespace
}  // namespace screenproof
