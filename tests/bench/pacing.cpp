// How closely the pacer meets its deadlines on this machine, against a loop that only sleeps until them. There is
// no window, so this is the part of the error that is ours; a run's frame logs hold the whole of it.

#include <fmt/core.h>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "capture/display/paced_display.hpp"

namespace screenproof {
namespace {

constexpr PixelSize screen{1920, 1080};
constexpr double rate_hz = 144;
constexpr Seconds span{4};

class NoWindow final : public PatternWindow {
 public:
  DisplayInfo info() const override { return {.size = screen}; }
  bool offers(SurfaceKind /*kind*/) const override { return true; }
  void use_surface(SurfaceKind /*kind*/, const std::optional<Hdr10Metadata>& /*metadata*/) override {}
  void draw(const Frame& /*frame*/) override {}
  void present() override {}
  std::optional<Seconds> wait_until_shown(Seconds /*timeout*/) override { return std::nullopt; }
  std::optional<WindowEvent> next_event() override { return std::nullopt; }
};

std::vector<double> paced_errors_ms(Clock& clock) {
  PacedDisplay display(clock, [] { return std::make_unique<NoWindow>(); });
  display.show(framedrop_pattern(screen, rate_hz));
  clock.sleep_for(span);
  std::vector<double> errors_ms;
  for (const FrameRecord& frame : display.frames_between(Seconds(0), clock.now())) {
    errors_ms.push_back(Milliseconds(frame.presented - frame.intended).count());
  }
  return errors_ms;
}

std::vector<double> sleeping_errors_ms(Clock& clock) {
  std::vector<double> errors_ms;
  const Seconds start = clock.now();
  for (int frame = 1; frame <= span.count() * rate_hz; ++frame) {
    const Seconds deadline = start + Seconds(frame / rate_hz);
    clock.sleep_for(deadline - clock.now());
    errors_ms.push_back(Milliseconds(clock.now() - deadline).count());
  }
  return errors_ms;
}

}  // namespace
}  // namespace screenproof

int main() {
  using namespace screenproof;
  SteadyClock clock;
  const std::vector<double> paced = paced_errors_ms(clock);
  const std::vector<double> slept = sleeping_errors_ms(clock);
  fmt::print("pacing error over {} frames at {:g} Hz (aim: a median under 0.1 ms when idle)\n", paced.size(), rate_hz);
  for (const auto& [name, fraction] : {std::pair("median", 0.5), std::pair("99th percentile", 0.99)}) {
    const double ours_ms = quantile(paced, fraction);
    const double plain_ms = quantile(slept, fraction);
    fmt::print("  {:<16} {:.4f} ms, {:.3f} times that of sleeping alone ({:.4f} ms)\n", name, ours_ms,
               ours_ms / plain_ms, plain_ms);
  }
}
