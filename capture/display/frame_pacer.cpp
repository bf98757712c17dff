#include "capture/display/frame_pacer.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/standards/pattern/text.hpp"

namespace screenproof {
namespace {

constexpr Milliseconds due_soon{50};
constexpr Milliseconds idle_step{10};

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

void FramePacer::start(Pattern pattern) {
  window_.use_surface(surface_for(pattern, window_), pattern.metadata);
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
  // The other half of the frame is left for drawing the next.
  if (window_.wait_until_shown(std::min<Seconds>(record.duration / 2, due_soon))) record.shown = clock_.now();

  const bool stalled = record.presented - record.intended >= record.duration;
  deadline_ = record.intended + record.duration;
  if (stalled) deadline_ = record.presented + record.duration;
  next_index_ = (next_index_ + 1) % pattern_.frame_count;
  drawn_duration_.reset();
  on_frame_(record);
  return true;
}

Seconds FramePacer::draw(std::size_t index) {
  Frame frame = pattern_.frame(index);
  if (!caption_.empty()) add_caption(frame, caption_, pattern_);
  window_.draw(frame);
  return frame.duration;
}

}  // namespace screenproof
