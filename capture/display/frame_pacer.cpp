#include "capture/display/frame_pacer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/standards/pattern/text.hpp"

namespace screenproof {
namespace {

constexpr Milliseconds due_soon{50};
constexpr Milliseconds idle_step{10};
// Slower patterns are stills. Variable refresh would hold the panel at its lowest rate, where its luminance differs.
constexpr Milliseconds longest_moving_frame{100};

// The thread can be put off between two readings, which only ever adds to the difference.
Seconds lead_of_steady_clock(const Clock& clock) {
  constexpr int readings = 5;
  Seconds least = Seconds::max();
  for (int i = 0; i < readings; ++i) {
    const Seconds ours = clock.now();
    least = std::min<Seconds>(least, std::chrono::steady_clock::now().time_since_epoch() - ours);
  }
  return least;
}

SurfaceKind surface_for(const Pattern& pattern, const PatternWindow& window) {
  using Transfer = Signal::Transfer;
  const Signal& signal = pattern.signal;
  SurfaceKind kind = SurfaceKind::sdr_10_bit;
  if (signal.bits == 8) kind = SurfaceKind::sdr_8_bit;
  if (signal.transfer == Transfer::pq) kind = SurfaceKind::pq_10_bit;
  if (signal.transfer == Transfer::hlg) kind = SurfaceKind::hlg_10_bit;
  const bool depth_fits = kind == SurfaceKind::sdr_8_bit || signal.bits == 10;
  if (depth_fits && window.offers(kind)) return kind;

  const char* transfer = "SDR";
  if (signal.transfer == Transfer::pq) transfer = "HDR10";
  if (signal.transfer == Transfer::hlg) transfer = "HLG";
  std::string why = "Its code values would change on the way";
  if (signal.transfer != Transfer::sdr) why = "Shown as SDR its levels would be wrong";
  const std::string obstacle = window.info().hdr_obstacle;
  if (signal.transfer != Transfer::sdr && !obstacle.empty()) why += ". " + obstacle;
  throw DeviceError(fmt::format(
      "{0} needs {1}-bit {2} output, which this system does not offer on monitor \"{3}\". {4}. Or write the pattern to "
      "a "
      "file for a player or generator: screenproof pattern {0} --size {5}x{6} --export FILE",
      pattern.name, signal.bits, transfer, window.info().name, why, pattern.size.width, pattern.size.height));
}

void add_caption(Frame& frame, const std::string& text, const Pattern& pattern) {
  // Legible, and dim enough in PQ (about 100 cd/m2) not to heat or dazzle.
  const int full_scale = (1 << pattern.signal.bits) - 1;
  CodeRgb ink = gray_code(full_scale * 3 / 4);
  if (pattern.signal.transfer == Signal::Transfer::pq) ink = gray_code(full_scale / 2);
  const auto [width, height] = pattern.size;
  const int dot = text_dot_px(pattern.size);
  const int margin = 4 * dot;
  Frame lettering;
  const int text_height = add_text(lettering, text, {margin, 0, width - 2 * margin, height / 2}, dot, ink);
  const int top = height - text_height - 2 * margin;
  frame.patches.push_back({{0, top, width, height - top}, gray_code(0)});
  for (Patch patch : lettering.patches) {
    patch.area.y += top + margin;
    frame.patches.push_back(patch);
  }
}

}  // namespace

FramePacer::FramePacer(PatternWindow& window, Clock& clock, std::function<void(const FrameRecord&)> on_frame)
    : window_(window),
      clock_(clock),
      on_frame_(std::move(on_frame)),
      stamps_flips_(window.info().stamps_flips),
      steady_clock_lead_(lead_of_steady_clock(clock)) {}

void FramePacer::start(Pattern pattern) {
  window_.use_surface(surface_for(pattern, window_), pattern.metadata);
  clock_.sleep_for(window_.set_signal(pattern.frame(0).duration <= longest_moving_frame));
  pattern_ = std::move(pattern);
  next_index_ = 0;
  deadline_.reset();
  drawn_duration_.reset();
  step();
}

void FramePacer::set_caption(const std::string& text) {
  if (text == caption_) return;
  caption_ = text;
  drawn_duration_.reset();
  if (!deadline_) return start({.size = window_.info().size, .frame = [](std::size_t) { return Frame{}; }});
  if (*deadline_ - clock_.now() > due_soon) {
    draw((next_index_ + pattern_.frame_count - 1) % pattern_.frame_count);
    window_.present();
  } else {
    step();
  }
}

bool FramePacer::step() {
  if (pattern_.frame_count > 0 && !drawn_duration_) drawn_duration_ = draw(next_index_);
  if (pattern_.frame_count == 0 || (deadline_ && *deadline_ - clock_.now() > due_soon)) {
    clock_.sleep_for(idle_step);
    return false;
  }
  FrameRecord record{.index = next_index_, .duration = *drawn_duration_, .intended = deadline_.value_or(clock_.now())};
  clock_.wake_at(record.intended);
  window_.present();
  // Read afterwards, so that a stall inside the call counts against us too.
  record.presented = clock_.now();

  const bool stalled = record.presented - record.intended >= record.duration;
  deadline_ = record.intended + record.duration;
  if (stalled) deadline_ = record.presented + record.duration;
  next_index_ = (next_index_ + 1) % pattern_.frame_count;
  drawn_duration_.reset();
  note_when_shown(record);
  on_frame_(record);
  return true;
}

void FramePacer::note_when_shown(FrameRecord& record) {
  // At the top rate a flip takes a whole frame, so the next is drawn meanwhile. Without a stamp we must listen at once,
  // and leave the other half of the frame for drawing.
  if (stamps_flips_) drawn_duration_ = draw(next_index_);
  const std::optional<Seconds> shown = window_.wait_until_shown(std::min<Seconds>(record.duration / 2, due_soon));
  if (!shown) return;
  record.shown = *shown - steady_clock_lead_;
  record.is_stamped = stamps_flips_;
}

Seconds FramePacer::draw(std::size_t index) {
  Frame frame = pattern_.frame(index);
  if (!caption_.empty()) add_caption(frame, caption_, pattern_);
  window_.draw(frame);
  return frame.duration;
}

}  // namespace screenproof
