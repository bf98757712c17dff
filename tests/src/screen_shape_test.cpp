#include "src/cli/screen_shape.hpp"

#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

TEST(ScreenShape, IsReadAsPeopleWriteIt) {
  for (const char* text : {"16:9", "16/9", "16x9", "16 X 9", "16×9", "1.78", "1,78", "1,778", "1.78:1", "1920x1080"})
    EXPECT_NEAR(parse_aspect(text).value_or(0), 16.0 / 9, 0.003) << text;
  for (const char* text : {"", "wide", "16:0", "16:", "-16:9", "-16:-9", "169", "16:9:1", "nan"})
    EXPECT_FALSE(parse_aspect(text)) << text;
}

TEST(ScreenShape, ComesFromAnEdidsResolutionOrElseItsSize) {
  Edid edid;
  EXPECT_FALSE(reported_aspect(edid));
  edid.size = {{600, 400}, ""};
  EXPECT_EQ(reported_aspect(edid), 1.5);
  edid.native_resolution = {{1920, 1200}, ""};
  EXPECT_EQ(reported_aspect(edid), 1.6);
}

TEST(ScreenShape, AnOptionNeverOutvotesTheEdid) {
  const ScratchFolder folder;
  const Path edid = folder.write("edid.bin", simulated_edid({.resolution = {3440, 1440}}));
  const auto with_aspect = [&](const char* text) {
    return given_shape_from(Arguments({{"aspect", text}, {"edid", text_of(edid), true}})).aspect;
  };
  for (const char* text : {"21:9", "9:21", "2.39"}) EXPECT_EQ(with_aspect(text), 3440.0 / 1440) << text;
  EXPECT_THROW(with_aspect("16:9"), InputError);
}

}  // namespace
}  // namespace screenproof
