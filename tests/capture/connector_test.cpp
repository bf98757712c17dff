#include "capture/display/connector.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

// An EDID 1.4 base block that holds only a name and a size.
std::string edid_named(const std::string& name, char width_cm = 0, char height_cm = 0) {
  std::string bytes(128, '\0');
  bytes.replace(1, 6, 6, '\xFF');
  bytes.replace(18, 2, "\x01\x04");
  bytes[21] = width_cm;
  bytes[22] = height_cm;
  if (!name.empty()) {
    bytes[75] = '\xFC';
    bytes.replace(77, 13, (name + "\n" + std::string(13, ' ')).substr(0, 13));
  }
  bytes[127] = static_cast<char>(-std::accumulate(bytes.begin(), bytes.end(), 0));
  return bytes;
}

TEST(Connector, IsFoundByTheMonitorsNameOnlyWhereThatIsUnambiguous) {
  const ScratchFolder drm;
  drm.write("card0-eDP-1/edid", edid_named(""));
  drm.write("card0-DP-1/edid", "");
  drm.write("card0-DP-2/edid", edid_named("PANEL 27Q"));
  drm.write("card1-DP-3/edid", edid_named("TWIN"));
  drm.write("card1-DP-4/edid", edid_named("TWIN"));
  const auto found = [&](std::string name) { return find_connector({.name = std::move(name)}, drm.path()); };
  EXPECT_EQ(found("PANEL 27Q 27\""), drm / "card0-DP-2");
  EXPECT_EQ(found("eDP-1 14\""), drm / "card0-eDP-1");
  EXPECT_EQ(found("TWIN 24\""), std::nullopt);
  EXPECT_EQ(found("DP-2"), std::nullopt);
  EXPECT_EQ(found("screen"), std::nullopt);
  EXPECT_EQ(find_connector({.name = "TWIN"}, drm / "absent"), std::nullopt);
}

// What Mutter 43 tells of an output: a description by vendor and inches, the product's name or code, and no connector.
TEST(Connector, IsFoundUnderGnomesNames) {
  const ScratchFolder drm;
  drm.write("card0-eDP-1/edid", edid_named("", 31, 17));
  drm.write("card0-eDP-1/modes", "1920x1080\n1280x720\n");
  drm.write("card0-DP-1/edid", edid_named("DELL S2721", 60, 34));
  drm.write("card0-DP-2/edid", edid_named("DELL S2721DGF", 60, 34));
  drm.write("card0-DP-2/modes", "2560x1440\n");
  const auto found = [&](std::string name, std::string model, PixelSize size, int width_mm, int height_mm) {
    return find_connector({.name = name, .size = size, .model = model, .width_mm = width_mm, .height_mm = height_mm},
                          drm.path());
  };
  EXPECT_EQ(found("Dell Inc. 27\"", "DELL S2721DGF", {2560, 1440}, 600, 340), drm / "card0-DP-2");
  EXPECT_EQ(found("Built-in display", "0x14c9", {1920, 1080}, 310, 170), drm / "card0-eDP-1");
  EXPECT_EQ(found("Built-in display", "0x14c9", {2560, 1600}, 310, 170), std::nullopt);
  EXPECT_EQ(found("Acer 27\"", "XV272U", {2560, 1440}, 600, 340), std::nullopt);
}

TEST(Connector, TwinsAreToldApartByTheirConnectorOrByWhichIsOn) {
  const ScratchFolder drm;
  drm.write("card0-DP-1/edid", edid_named("TWIN"));
  drm.write("card0-DP-2/edid", edid_named("TWIN"));
  drm.write("card1-DP-2/edid", edid_named("OTHER"));
  EXPECT_EQ(find_connector({.model = "TWIN", .connector = "DP-2"}, drm.path()), drm / "card0-DP-2");
  EXPECT_EQ(find_connector({.model = "TWIN"}, drm.path()), std::nullopt);
  drm.write("card0-DP-1/enabled", "enabled\n");
  drm.write("card0-DP-2/enabled", "disabled\n");
  EXPECT_EQ(find_connector({.model = "TWIN"}, drm.path()), drm / "card0-DP-1");
}

}  // namespace
}  // namespace screenproof
