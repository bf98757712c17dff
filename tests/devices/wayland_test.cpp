#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "analysis/standards/pattern/catalogue.hpp"
#include "analysis/standards/pattern/paint.hpp"
#include "capture/modules/loader.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/devices/own_home.hpp"
#include "tests/devices/wayland_desktop.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr const char* beside_hidpi =
    "output HEADLESS-1 mode 320x180 position 0 0\noutput HEADLESS-2 mode 640x400 scale 2 position 320 0\n";

Image<std::uint32_t> quarter_window(PixelSize size) {
  return paint_frame(catalogue_pattern("window-5", {.size = size}).frame(0), size,
                     [](CodeRgb colour) { return std::uint32_t{colour.green} * 0x010101U; });
}

std::vector<std::string> show_quarter_window(const std::string& monitor) {
  return {text_of(program_path()), "pattern", "window-5", "--monitor", monitor, "--duration", "120"};
}

using Wayland = OwnHomeTest;

TEST_F(Wayland, APatternHasItsMonitorsOwnPixelsBesideAnotherScale) {
  const WaylandDesktop desktop(beside_hidpi);
  EXPECT_THAT(run_screenproof({"pattern", "window-5", "--monitor", "1", "--duration", "0.1"}).output,
              HasSubstr("at 320x180"));
  const Process plain(show_quarter_window("1"));
  ASSERT_TRUE(desktop.comes_to_show("HEADLESS-1", quarter_window({320, 180})));
  // A first frame of the wrong size is shrunk to fit. Only the next, a second later, is enlarged and cropped.
  std::this_thread::sleep_for(std::chrono::milliseconds(1500));
  EXPECT_TRUE(desktop.comes_to_show("HEADLESS-1", quarter_window({320, 180})));
  const Process scaled(show_quarter_window("2"));
  EXPECT_TRUE(desktop.comes_to_show("HEADLESS-2", quarter_window({640, 400})));
}

TEST_F(Wayland, TheWindowKnowsItsMonitorsModelAndConnector) {
  const WaylandDesktop desktop(beside_hidpi);
  const DisplayInfo info = window_module().open_window("2")->info();
  EXPECT_EQ(info.route, DisplayRoute::wayland);
  EXPECT_EQ(info.model, "headless");
  EXPECT_EQ(info.connector, "HEADLESS-2");
  EXPECT_THAT(info.hdr_obstacle, HasSubstr("--kms"));
}

TEST_F(Wayland, AScaleThatWouldResampleThePatternIsRefused) {
  const WaylandDesktop desktop("output HEADLESS-1 mode 320x180 scale 1.7\n");
  EXPECT_THAT(failure_of([] { window_module().open_window("1"); }), HasSubstr("scale to 100%"));
}

TEST_F(Wayland, AHiddenWindowEndsTheShowAndSaysWhy) {
  const WaylandDesktop desktop("output * mode 320x180\n");
  // `timeout` kills a program that hangs.
  std::vector<std::string> words = show_quarter_window("1");
  words.insert(words.begin(), {"timeout", "--signal=KILL", "40"});
  Process pattern(words);
  ASSERT_TRUE(desktop.comes_to_show("HEADLESS-1", quarter_window({320, 180})));
  desktop.command("workspace elsewhere");
  const ProcessOutcome outcome = pattern.wait();
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("hidden"));
}

TEST_F(Wayland, SigtermEndsAProgramWhoseWindowIsHidden) {
  const WaylandDesktop desktop("output * mode 320x180\n");
  // With --foreground, `timeout` passes the signal on once. A second one would end even a program that hangs.
  Process pattern({"timeout", "--foreground", "--signal=KILL", "40", text_of(program_path()), "pattern", "flicker-60",
                   "--min-rate", "48", "--max-rate", "60", "--monitor", "1"});
  ASSERT_TRUE(desktop.comes_to_show("HEADLESS-1", Image<std::uint32_t>({320, 180}, 0x7F7F7F)));
  desktop.command("workspace elsewhere");
  ASSERT_TRUE(desktop.comes_to_show("HEADLESS-1", Image<std::uint32_t>({320, 180}, 0x3F3F3F)));
  pattern.signal(SIGTERM);
  EXPECT_THAT(pattern.wait().exit_status, testing::AnyOf(0, 2));
}

}  // namespace
}  // namespace screenproof
