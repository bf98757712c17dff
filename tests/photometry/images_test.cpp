#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/maps/map.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "analysis/photometry/samples/pattern_match.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "capture/simulated/simulated_meter.hpp"
#include "tests/photometry/readings_sheet.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class Images : public testing::Test {
 protected:
  Images() { save("screen.pf", map_of("warm-up")); }

  PanelLight light_of(std::string_view pattern) const {
    return {panel, *displayhdr_revision().pattern(pattern, {1920, 1080}, {.max_luminance = 660}), Seconds(0)};
  }
  LightMap map_of(std::string_view pattern, PixelSize size = {240, 160}) {
    return simulated_map(light_of(pattern), size, true, random);
  }
  void save(std::string_view name, const LightMap& map) const { folder.write(name, lmk_file_bytes(map)); }
  Result analyse() const { return displayhdr_result(folder.path(), options); }
  std::string outcome(std::string_view id) const { return outcome_of(analyse(), id); }

  ScratchFolder folder;
  SimulatedPanel panel{.edge_loss = 0.2};
  std::mt19937 random{1};
  DisplayHdrOptions options{.tier = "600"};
};

TEST_F(Images, GiveTheLightAtEachSpotsCentre) {
  save("Corner_Box.PCF", map_of("corner-box"));
  const Result result = analyse();
  const double corner = light_of("corner-box").at({0.084, 0.851}).y;
  EXPECT_NEAR(check_of(result, "corner-white").value.value(), corner, corner * 0.004);
  EXPECT_NEAR(check_of(result, "corner-black").value.value(), 0.07, 0.0003);
  EXPECT_TRUE(result.simulated);
  EXPECT_EQ(result.inputs.size(), 2);
  EXPECT_EQ(check_of(result, "resolution").status, Status::warn);
  EXPECT_THAT(result.figures, testing::Contains(testing::Field(&Figure::id, "map-corner-box")));
}

TEST_F(Images, MixWithRowsAndTakeTheirTimesFromThem) {
  for (const char* name : {"flash-1.pf", "flash-2.pf", "flash-2.pcf"}) save(name, map_of("flash"));
  save("corner-box.pf", map_of("corner-box"));
  folder.write("readings.csv", "pattern,Y,time_s,image\nflash,650\nflash,651\ncorner-box,,12,corner-box\n");
  EXPECT_EQ(outcome("flash"), "incomplete: has 4 of the 5 readings");
  EXPECT_THAT(outcome("unused"), HasSubstr("flash-2.pf (the same name as flash-2.pcf)"));
  EXPECT_THAT(outcome("corner-black"), HasSubstr("within 10 s"));
}

TEST_F(Images, OfAnotherPatternAreInvalid) {
  save("corner-box.pf", map_of("checker-full"));
  save("full-white.pf", map_of("white-patch"));
  save("patch-red.pcf", map_of("patch-blue"));
  save("flash.pf", map_of("full-black"));
  const Result result = analyse();
  EXPECT_THAT(outcome_of(result, "corner-black"), AllOf(StartsWith("invalid"), HasSubstr("does not show corner-box")));
  EXPECT_THAT(outcome_of(result, "full-white"), HasSubstr("does not show full-white"));
  EXPECT_THAT(outcome_of(result, "rgb-sum-patch"), HasSubstr("is blue"));
  EXPECT_THAT(outcome_of(result, "flash"), HasSubstr("is black"));
}

TEST_F(Images, WithBadPixelsAreInvalidOnlyWhereASpotHasThem) {
  for (const auto& [pixel, cause] : {std::pair{NAN, "not numbers"}, std::pair{INFINITY, "saturated"}}) {
    LightMap map = map_of("corner-box");
    map.x = map.z = Plane();
    map.luminance(120, 80) = pixel;
    save("corner-box.pf", map);
    EXPECT_THAT(outcome("corner-black"), AllOf(StartsWith("invalid"), HasSubstr(cause)));
    EXPECT_EQ(outcome("corner-white"), "pass");
  }
}

TEST_F(Images, LoseAHotPixelUnlessItWouldDecide) {
  const auto with_pixel = [&](float luminance) {
    LightMap map{.luminance = map_of("corner-box").luminance};
    map.luminance(120, 80) = luminance;
    save("corner-box.pf", map);
    return outcome("corner-black");
  };
  EXPECT_EQ(with_pixel(1), "pass");
  EXPECT_NEAR(check_of(analyse(), "corner-black").value.value(), 0.07, 0.0003);
  EXPECT_THAT(outcome("hot-pixels"), HasSubstr("1 hot or dead pixel of corner-box.pf"));
  EXPECT_THAT(with_pixel(80), AllOf(StartsWith("invalid"), HasSubstr("hot or dead pixels")));
  options.tier = "1000";
  EXPECT_THAT(with_pixel(-5), StartsWith("fail"));
}

TEST_F(Images, ThatAreCopiesServeOnce) {
  const LightMap flash = map_of("flash");
  for (const char* name : {"flash-1.pcf", "flash-2.pcf", "screen.pcf"}) save(name, flash);
  EXPECT_EQ(outcome("flash"), "incomplete: has 1 of the 5 readings");
  save("full-white.pcf", flash);
  for (const char* id : {"flash", "full-white"}) {
    EXPECT_THAT(outcome(id), AllOf(StartsWith("invalid"), HasSubstr("is the same measurement as")));
  }
}

TEST_F(Images, ClippedAllOverAreInvalidAndNotDim) {
  LightMap map{.luminance = map_of("flash").luminance};
  for (float& luminance : map.luminance.pixels()) luminance = luminance < 1 ? 0 : std::min(luminance, 400.0F);
  save("flash.pf", map);
  EXPECT_THAT(outcome("flash"), AllOf(StartsWith("invalid"), HasSubstr("saturated")));
}

TEST_F(Images, TooSmallOrWithoutTheScreenAreInvalid) {
  save("corner-box.pf", map_of("corner-box", {48, 32}));
  EXPECT_THAT(outcome("corner-white"), HasSubstr("is not the size"));
  save("screen.pf", map_of("warm-up", {48, 32}));
  EXPECT_THAT(outcome("corner-white"), StartsWith("invalid"));
  std::filesystem::remove(folder / "screen.pf");
  EXPECT_THAT(outcome("corner-white"), HasSubstr("nothing shows where the screen is"));
}

Plane drawn(const PatternLayout& layout, PixelSize size, Point shift = {}) {
  Plane plane(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      plane(x, y) = layout.is_lit(Point{(x + 0.5) / size.width, (y + 0.5) / size.height} + shift) ? 500 : 0.05F;
    }
  }
  return plane;
}

TEST_F(Images, MayBeCroppedToTheScreen) {
  const auto save_cropped = [&](const char* pattern, PixelSize size) {
    save(pattern + std::string(".pf"),
         {.luminance = drawn(layouts_accepted_for(PatternSet::displayhdr, pattern)[0], size)});
  };
  for (const char* pattern : {"screen", "corner-box"}) save_cropped(pattern, {160, 90});
  EXPECT_EQ(check_of(analyse(), "corner-white").value, 500);
  EXPECT_THAT(outcome("framing"), StartsWith("warn"));
  for (const char* pattern : {"screen", "corner-box"}) save_cropped(pattern, {32, 18});
  EXPECT_THAT(outcome("corner-white"), HasSubstr("and needs 25"));
}

TEST_F(Images, FromACameraNeedAProfileAndArriveAsBracketedSets) {
  folder.write("corner-box-exp1.dng", "short");
  folder.write("corner-box-exp2.DNG", "long");
  folder.write("corner-box-exp2.jpg", "preview");
  EXPECT_THAT([&] { analyse(); }, testing::ThrowsMessage<InputError>(HasSubstr("the instrument's profile")));
  LightMap merged = map_of("corner-box");
  merged.black_floor = 0.3;
  const auto load = [&](const std::vector<Path>& files) {
    LightMap map = merged;
    for (const Path& file : files) map.files.push_back(hash_input(file));
    return map;
  };
  options.instrument.camera = CameraLoader{load, {"profile.json", "0"}, Value::Object{{"camera", "Model 1"}}};
  const Result result = analyse();
  EXPECT_EQ(result.inputs.size(), 4);
  EXPECT_EQ(result.fields["profile"]["camera"].text(), "Model 1");
  EXPECT_THAT(outcome_of(result, "corner-black"), StartsWith("invalid: is only known to be below 0.3"));
}

TEST(PatternMatch, TellsEveryLayoutFromEveryOther) {
  std::vector<PatternLayout> layouts;
  for (const char* name : {"corner-box", "checker-50", "checker-4x3"})
    layouts.push_back(layouts_accepted_for(PatternSet::displayhdr, name)[0]);
  for (const char* name : {"checker-3x3-white", "checker-3x3-black", "checker-5x5-white", "checker-5x5-black"}) {
    layouts.push_back(layouts_accepted_for(PatternSet::iec, name)[0]);
  }
  for (int window = 1; window <= 10; ++window) layouts.push_back(window_layout(window / 10.0));
  for (std::size_t shown = 0; shown < layouts.size(); ++shown) {
    const Plane screen = drawn(layouts[shown], {480, 270}, {0.008, -0.008});
    EXPECT_EQ(pattern_mismatch(screen, {}, {}), "the screen is lit");
    for (std::size_t named = 0; named < layouts.size(); ++named) {
      EXPECT_EQ(pattern_mismatch(screen, layouts[named], {}).empty(), shown == named) << shown << " as " << named;
    }
  }
  EXPECT_NE(pattern_mismatch(drawn(layouts[1], {480, 270}, {0.04, 0}), layouts[1], {}), "");
}

TEST_F(Images, GiveOnlyABoundForABlackThatIsLostInTheirNoise) {
  for (const float offset : {-0.04F, 0.08F}) {  // Either side of the limit of 0.1, from a black of 0.07.
    LightMap map = map_of("corner-box");
    map.x = map.z = Plane();
    // Noise of 2 cd/m2, without a mean of its own.
    for (int y = 0; y < map.size().height; ++y) {
      for (int x = 0; x < map.size().width; ++x)
        map.luminance(x, y) += offset + 2 - 4 * static_cast<float>((x + y) % 2);
    }
    save("corner-box.pf", map);
    EXPECT_THAT(outcome("corner-black"), AllOf(StartsWith("invalid"), HasSubstr("only known to be below")));
  }
}

}  // namespace
}  // namespace screenproof
