// Patterns with no desktop: we set the monitor's mode ourselves, and flip framebuffers by atomic commits.

#include <fmt/core.h>
#include <poll.h>
#include <xf86drm.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <utility>

#include "analysis/core/error.hpp"
#include "capture/modules/entry_points.hpp"
#include "capture/modules/kms/console_keys.hpp"
#include "capture/modules/kms/framebuffer.hpp"
#include "capture/modules/kms/last_resort.hpp"
#include "capture/modules/kms/signal_settings.hpp"

namespace screenproof {
namespace {

constexpr std::size_t framebuffer_count = 3;  // One on the screen, one waiting for it, and one being drawn.
constexpr Seconds longest_flip{5};
constexpr Seconds monitor_resync{2};  // Monitors go dark for a second or two when their signal changes.

class KmsOutput final : public PatternWindow {
 public:
  explicit KmsOutput(const KmsRequest& request) : pipeline_(find_pipeline(request)), card_(*pipeline_.card) {
    signal_.mode_blob = card_.make_blob(bytes_of(pipeline_.mode));
    // Closing the card brings the console's picture back, but would leave it in HDR and with variable refresh.
    const KmsChanges undoing = undoing_changes(pipeline_);
    restorer_.emplace(card_.descriptor(), [this, undoing, off = switched_off(pipeline_, undoing)] {
      if (card_.commit(undoing, DRM_MODE_ATOMIC_ALLOW_MODESET) != 0) card_.commit(off, DRM_MODE_ATOMIC_ALLOW_MODESET);
      keys_.restore();
    });
    keys_.take_over(request.reads_keys);
  }

  DisplayInfo info() const override {
    std::string name = pipeline_.connector_name;
    if (!pipeline_.monitor.name.empty()) name = fmt::format("{} ({})", pipeline_.monitor.name, name);
    return {.name = name,
            .size = size(),
            .mode_rate_hz = std::round(rate_hz_of(pipeline_.mode)),
            .offers_hdr10 = offers(SurfaceKind::pq_10_bit),
            .reports_shown_times = true,
            .route = DisplayRoute::kms,
            .hdr_obstacle = obstacle_to(pipeline_, SurfaceKind::pq_10_bit),
            .model = pipeline_.monitor.name,
            .connector = pipeline_.connector_name,
            .stamps_flips = true,
            .stop_key = "Ctrl-C"};
  }

  bool offers(SurfaceKind kind) const override { return obstacle_to(pipeline_, kind).empty(); }

  void use_surface(SurfaceKind kind, const std::optional<Hdr10Metadata>& metadata) override {
    if (kind != signal_.kind) is_set_ = false;
    signal_.kind = kind;
    if (const std::string bytes = hdr_metadata_bytes(kind, metadata); bytes != hdr_bytes_) {
      const std::uint32_t old_blob = std::exchange(signal_.hdr_blob, card_.make_blob(bytes));
      if (old_blob != 0) drmModeDestroyPropertyBlob(card_.descriptor(), old_blob);
      hdr_bytes_ = bytes;
      is_set_ = false;
    }
  }

  Seconds set_signal(bool variable_refresh) override {
    variable_refresh = variable_refresh && pipeline_.connector.value_of("vrr_capable") == 1U;
    if (is_set_ && variable_refresh == signal_.variable_refresh) return Seconds(0);
    signal_.variable_refresh = variable_refresh;
    // Removing a framebuffer that is on the screen turns the monitor off, so these live until they are replaced.
    std::vector<std::unique_ptr<Framebuffer>> replaced;
    const std::uint32_t format = framebuffer_format(pipeline_, signal_.kind).value();
    if (framebuffers_.empty() || framebuffers_.front()->format() != format) {
      for (std::size_t i = 0; i < framebuffer_count; ++i) {
        replaced.push_back(std::make_unique<Framebuffer>(card_, size(), format));
      }
      framebuffers_.swap(replaced);
    }
    draw({});
    wait_until_shown(longest_flip);
    const KmsChanges changes = signal_changes(pipeline_, signal_, take_drawn());
    if (const int failure = card_.commit(changes, DRM_MODE_ATOMIC_ALLOW_MODESET); failure != 0) {
      throw DeviceError(fmt::format(
          "the graphics driver refuses this signal at {} on {}: {}. Try a lower rate with --mode, or a faster cable",
          mode_text(pipeline_.mode), pipeline_.connector_name, std::strerror(failure)));
    }
    is_set_ = true;
    return monitor_resync;
  }

  void draw(const Frame& frame) override { framebuffers_.at(drawn_)->draw(frame); }

  void present() override {
    wait_until_shown(longest_flip);
    KmsChanges flip;
    flip.set(pipeline_.plane, "FB_ID", take_drawn());
    const int failure = card_.commit(flip, DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, this);
    if (failure != 0) fail_to_flip(std::strerror(failure));
    is_flipping_ = true;
  }

  // The kernel takes one flip at a time, so this waits for it whatever the time-out.
  std::optional<Seconds> wait_until_shown(Seconds /*timeout*/) override {
    const auto deadline = std::chrono::steady_clock::now() + longest_flip;
    drmEventContext handlers{.version = 2, .page_flip_handler = note_flip};
    while (is_flipping_) {
      constexpr int poll_ms = 100;
      pollfd card{.fd = card_.descriptor(), .events = POLLIN};
      if (poll(&card, 1, poll_ms) > 0 && drmHandleEvent(card.fd, &handlers) != 0) fail_to_flip(std::strerror(errno));
      if (is_flipping_ && std::chrono::steady_clock::now() > deadline) fail_to_flip("no answer");
    }
    return flipped_at_;
  }

  std::optional<WindowEvent> next_event() override { return keys_.next_event(); }

 private:
  // The stamp is on CLOCK_MONOTONIC, as steady_clock is, and tells when the frame's first line is sent.
  static void note_flip(int /*descriptor*/, unsigned /*sequence*/, unsigned seconds, unsigned microseconds,
                        void* data) {
    auto& output = *static_cast<KmsOutput*>(data);
    output.flipped_at_ = std::chrono::seconds(seconds) + std::chrono::microseconds(microseconds);
    output.is_flipping_ = false;
  }

  [[noreturn]] void fail_to_flip(std::string_view cause) const {
    throw DeviceError(
        fmt::format("{} takes no more frames: {}. Check that the monitor is on, and run the command again",
                    pipeline_.connector_name, cause));
  }

  PixelSize size() const { return {pipeline_.mode.hdisplay, pipeline_.mode.vdisplay}; }

  std::uint32_t take_drawn() { return framebuffers_.at(std::exchange(drawn_, (drawn_ + 1) % framebuffer_count))->id(); }

  KmsPipeline pipeline_;
  const Card& card_;
  ConsoleKeys keys_;
  KmsSignal signal_;
  std::string hdr_bytes_;
  bool is_set_ = false;  // The monitor gets `signal_`.
  std::vector<std::unique_ptr<Framebuffer>> framebuffers_;
  std::size_t drawn_ = 0;
  bool is_flipping_ = false;
  std::optional<Seconds> flipped_at_;
  std::optional<LastResort> restorer_;  // Last, so that the console is back before our framebuffers go.
};

std::unique_ptr<PatternWindow> open_kms_output(const KmsRequest& request) {
  return std::make_unique<KmsOutput>(request);
}

}  // namespace

extern "C" const KmsModule screenproof_kms_module{open_kms_output, read_kernel_refresh_state};

}  // namespace screenproof
