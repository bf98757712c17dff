#include <drm_fourcc.h>
#include <gmock/gmock.h>

#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/pattern/catalogue.hpp"
#include "analysis/standards/pattern/paint.hpp"
#include "capture/display/frame_log.hpp"
#include "capture/display/frame_pacer.hpp"
#include "capture/modules/loader.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/kms/stand_in_card.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr PixelSize native_size{320, 180};
constexpr FrameRateLimits refresh_limits{48, 144};

std::vector<std::uint32_t> words_of(const Frame& frame, int bits) {
  const auto image = paint_frame(frame, native_size, [&](CodeRgb code) {
    return static_cast<std::uint32_t>(code.red << 2 * bits | code.green << bits | code.blue);
  });
  return {image.pixels().begin(), image.pixels().end()};
}

Pattern hdr_ramps(double max_fall = 60) {
  Frame ramps{.background = {1, 512, 1023}};
  for (std::uint16_t code = 0; code < 1024; ++code) {
    const auto reversed = static_cast<std::uint16_t>(1023 - code);
    ramps.patches.push_back({{code % 256 - 2, code / 256 * 50, 1, 40}, {code, reversed, 7}});
  }
  return {.name = "ramps",
          .size = native_size,
          .signal = {.transfer = Signal::Transfer::pq, .bits = 10},
          .metadata = Hdr10Metadata{p3_d65_primaries, 1000, 0.05, 600, max_fall},
          .frame = [ramps](std::size_t) { return ramps; }};
}

class KmsOutput : public StandInCardTest {
 protected:
  void open(const std::string& monitor = "", std::string_view mode = "") {
    close();
    output = kms_module().open_output(kms_request(monitor, mode));
    pacer.emplace(*output, clock, [this](const FrameRecord& record) { frames.push_back(record); });
  }
  void close() {
    pacer.reset();
    output.reset();
  }
  void show(const Pattern& pattern) {
    if (!output) open();
    pacer->start(pattern);
  }
  static Pattern jitter() { return adaptive_sync_pattern("jitter-50", native_size, refresh_limits); }
  hdr_metadata_infoframe infoframe() {
    hdr_output_metadata sent{};
    kernel.blob(Kernel::connector, "HDR_OUTPUT_METADATA").copy(reinterpret_cast<char*>(&sent), sizeof sent);
    return sent.hdmi_metadata_type1;
  }

  InjectedClock clock;
  std::vector<FrameRecord> frames;
  std::unique_ptr<PatternWindow> output;
  std::optional<FramePacer> pacer;
};

TEST_F(KmsOutput, TakesTheNativeSizeAtItsHighestRateUnlessToldOtherwise) {
  open();
  EXPECT_EQ(output->info().size, native_size);
  EXPECT_EQ(output->info().mode_rate_hz, 144);
  EXPECT_EQ(output->info().connector, "card99-DP-2");
  open("dp-2", "320x180@59.94");
  EXPECT_EQ(output->info().mode_rate_hz, 60);
  open("simul", "640x360");
  EXPECT_EQ(output->info().mode_rate_hz, 30);
  EXPECT_THAT(failure_of([&] { open("1", "320x180@120"); }), HasSubstr("640x360@30, 320x180@60, 320x180@144"));
  EXPECT_THAT(failure_of([&] { open("DP-1"); }), HasSubstr("1 is \"Simulated\" on card99-DP-2"));
  for (const char* bad : {"320", "320x", "x180", "0x0", "320x180@", "320x180@inf", "320x180@60@60", "@"}) {
    EXPECT_THAT(failure_of([&] { open("", bad); }), HasSubstr("such as 2560x1440")) << bad;
  }
}

TEST_F(KmsOutput, EveryFrameIsWholeThoughOnlyItsChangesAreDrawn) {
  for (const char* name : {"jitter-23.976", "framedrop", "framedrop-random", "g2g"}) {
    const Pattern pattern = adaptive_sync_pattern(name, native_size, refresh_limits);
    show(pattern);
    for (std::size_t count = 0; count < 150; ++count) {
      ASSERT_TRUE(kernel.screen() == words_of(pattern.frame(count % pattern.frame_count), 8)) << name << " " << count;
      ASSERT_TRUE(pacer->step());
    }
  }
  EXPECT_EQ(kernel.mode_sets, 1);
}

TEST_F(KmsOutput, ACaptionLeavesNothingBehind) {
  const Pattern checker = catalogue_pattern("checker-5x5-white", {.size = native_size});
  show(checker);
  for (const char* text : {"One", "Another", "A third"}) pacer->set_caption(text);
  EXPECT_FALSE(kernel.screen() == words_of(checker.frame(0), 8));
  pacer->set_caption("");
  EXPECT_TRUE(kernel.screen() == words_of(checker.frame(0), 8));
}

TEST_F(KmsOutput, NothingLiesBetweenTheCodesAndTheCable) {
  show(jitter());
  for (const char* table : {"GAMMA_LUT", "DEGAMMA_LUT", "CTM"}) EXPECT_EQ(kernel.value(Kernel::controller, table), 0U);
  EXPECT_EQ(kernel.value(Kernel::cursor_plane, "FB_ID"), 0U);
  EXPECT_EQ(kernel.value(Kernel::connector, "Broadcast RGB"), 1U);  // Full.
  EXPECT_EQ(kernel.value(Kernel::connector, "max bpc"), 8U);
}

TEST_F(KmsOutput, Hdr10HasTenBitsBt2020AndItsMetadata) {
  show(hdr_ramps());
  EXPECT_TRUE(kernel.screen() == words_of(hdr_ramps().frame(0), 10));
  EXPECT_EQ(kernel.buffers.at(kernel.value(Kernel::primary_plane, "FB_ID") - 1).format, DRM_FORMAT_XRGB2101010);
  EXPECT_EQ(kernel.value(Kernel::connector, "max bpc"), 10U);
  EXPECT_EQ(kernel.value(Kernel::connector, "Colorspace"), 2U);  // BT2020_RGB.
  const hdr_metadata_infoframe sent = infoframe();
  EXPECT_EQ(sent.eotf, 2);
  EXPECT_THAT((std::vector<int>{sent.display_primaries[0].x, sent.display_primaries[1].y, sent.display_primaries[2].x,
                                sent.white_point.x, sent.white_point.y}),
              ElementsAre(34000, 34500, 7500, 15635, 16450));
  EXPECT_THAT((std::vector<int>{sent.max_display_mastering_luminance, sent.min_display_mastering_luminance,
                                sent.max_cll, sent.max_fall}),
              ElementsAre(1000, 500, 600, 60));
  show(hdr_ramps(600));
  EXPECT_EQ(infoframe().max_fall, 600);

  show(jitter());
  EXPECT_EQ(kernel.value(Kernel::connector, "HDR_OUTPUT_METADATA"), 0U);
  EXPECT_EQ(kernel.value(Kernel::connector, "Colorspace"), 0U);
  EXPECT_EQ(kernel.value(Kernel::controller, "ACTIVE"), 1U);
}

TEST_F(KmsOutput, TheMonitorGetsTimeToFollowANewSignalOnly) {
  show(hdr_ramps());
  const Seconds first_up = clock.now();
  EXPECT_GE(first_up, Seconds(1));
  show(hdr_ramps());
  EXPECT_EQ(clock.now(), first_up);
}

TEST_F(KmsOutput, Hdr10IsRefusedWhereAnyPartOfItIsMissing) {
  const auto refusal_with = [&](const char* name, const std::function<void(Kernel::Property&)>& change) {
    Kernel::Property& property = kernel.property(Kernel::connector, name);
    const Kernel::Property before = property;
    change(property);
    const std::string refusal = failure_of([&] { show(hdr_ramps()); });
    close();
    property = before;
    return refusal;
  };
  const auto remove = [](Kernel::Property& property) { property.object = 0; };
  EXPECT_THAT(refusal_with("Colorspace", remove), AllOf(HasSubstr("BT.2020"), HasSubstr("--export")));
  EXPECT_THAT(refusal_with("max bpc", remove), HasSubstr("cannot send 10 bits"));
  EXPECT_THAT(refusal_with("EDID", [&](auto& blob) { blob.value = kernel.add_blob(simulated_edid({}), true); }),
              HasSubstr("EDID does not declare"));
  EXPECT_THAT(refusal_with("EDID", [&](auto& blob) { blob.value = 0; }), HasSubstr("EDID does not declare"));
  EXPECT_EQ(kernel.flips, 0);
}

TEST_F(KmsOutput, VariableRefreshIsOnForMovingPatternsWhereTheMonitorCan) {
  const auto state = [] { return kms_module().kernel_refresh_state("card99-DP-2"); };
  show(jitter());
  EXPECT_EQ(state().enabled, true);
  show(hdr_ramps());
  EXPECT_EQ(state().enabled, false);
  kernel.property(Kernel::connector, "vrr_capable").value = 0;
  open();
  show(jitter());
  EXPECT_EQ(state().capable, false);
  EXPECT_EQ(state().enabled, false);
}

TEST_F(KmsOutput, TheLogHasEachFlipsOwnTime) {
  kernel.late_flip = 70;
  show(jitter());
  while (frames.size() < 100) pacer->step();
  EXPECT_NEAR((frames[99].shown.value() - frames[0].shown.value()).count(), 99 * 0.02, 1e-6);
  EXPECT_NEAR(worst_duration_error({frames.begin(), frames.begin() + 70}).count(), 0, 1e-3);
  // The program handed that frame over on time.
  EXPECT_NEAR(worst_duration_error(frames).count(), 3, 1e-3);
}

TEST_F(KmsOutput, TheConsoleComesBackAfterAShowAndAfterEachFailure) {
  show(hdr_ramps());
  close();
  EXPECT_EQ(kernel.settings(), console);

  kernel.highest_10_bit_clock = kernel.modes[1].clock;
  show(jitter());
  EXPECT_THAT(failure_of([&] { show(hdr_ramps()); }), AllOf(HasSubstr("320x180@144"), HasSubstr("--mode")));
  close();
  EXPECT_EQ(kernel.settings(), console);

  kernel.unplugged_at_flip = kernel.flips;
  EXPECT_THAT(failure_of([&] { show(jitter()); }), HasSubstr("takes no more frames"));
  close();
  EXPECT_EQ(kernel.settings(), console);
}

TEST_F(KmsOutput, HdrIsSwitchedOffEvenIfTheOldPictureIsGone) {
  const std::uint64_t old_picture = kernel.value(Kernel::primary_plane, "FB_ID");
  show(hdr_ramps());
  kernel.buffers.at(old_picture - 1).format = 0;
  close();
  EXPECT_EQ(kernel.value(Kernel::connector, "HDR_OUTPUT_METADATA"), 0U);
  EXPECT_EQ(kernel.value(Kernel::connector, "Colorspace"), 0U);
}

TEST_F(KmsOutput, ADesktopIsLeftAlone) {
  kernel.has_other_master = true;
  EXPECT_THAT(failure_of([&] { open(); }), HasSubstr("text console"));
  EXPECT_EQ(kms_module().kernel_refresh_state("card99-DP-2").enabled, false);
  EXPECT_EQ(kernel.settings(), console);
}

}  // namespace
}  // namespace screenproof
