#include <gmock/gmock.h>

#include "analysis/standards/bt814/pluge.hpp"
#include "analysis/standards/pattern/paint.hpp"
#include "tests/devices/key_press.hpp"
#include "tests/devices/virtual_screen.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr PixelSize pattern_screen_size{640, 360};

TEST(PatternCommand, PlugeLeadsThroughItsStepsToTheBareSignal) {
  const VirtualScreen screen(pattern_screen_size);
  const auto bare =
      paint_frame(pluge_pattern(pattern_screen_size, Signal::Transfer::sdr, 8).frame(0), pattern_screen_size,
                  [](CodeRgb colour) { return std::uint32_t{colour.green} * 0x010101U; });
  Process pattern({text_of(program_path()), "pattern", "pluge-sdr", "--step", "2"});
  ASSERT_TRUE(eventually([&] {
    const Image<std::uint32_t> shown = screen.pixels();
    const bool is_up = shown(320, 180) == bare(320, 180) && shown(0, 359) == bare(0, 359);
    return is_up && !std::equal(shown.row(0), shown.row(60), bare.row(0));
  }));
  press_key("Return");
  EXPECT_TRUE(screen.comes_to_show(bare));
  press_key("Escape");
  const ProcessOutcome outcome = pattern.wait();
  EXPECT_EQ(outcome.exit_status, 0);
  EXPECT_THAT(outcome.output, HasSubstr("darker stripes"));
}

TEST(PatternCommand, WithoutHdr10ItPointsToTheExport) {
  const VirtualScreen screen(pattern_screen_size);
  const ProcessOutcome outcome = run_screenproof({"pattern", "white-patch", "--duration", "0.1"});
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_THAT(outcome.errors, testing::AllOf(HasSubstr("HDR10"), HasSubstr("--export")));
}

}  // namespace
}  // namespace screenproof
