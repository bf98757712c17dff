#include "capture/display/connector.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

// An EDID 1.4 base block that holds only a name.
std::string edid_named(const std::string& name) {
  std::string bytes(128, '\0');
  bytes.replace(1, 6, 6, '\xFF');
  bytes.replace(18, 2, "\x01\x04");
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

}  // namespace
}  // namespace screenproof
