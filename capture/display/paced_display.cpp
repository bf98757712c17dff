#include "capture/display/paced_display.hpp"

#include <algorithm>

namespace screenproof {
namespace {

constexpr Seconds frames_kept{120};
constexpr Milliseconds failure_poll{20};

template <typename Future>
bool is_ready(const Future& future, Milliseconds wait = {}) {
  return future.wait_for(wait) == std::future_status::ready;
}

}  // namespace

PacedDisplay::PacedDisplay(Clock& clock, const OpenWindow& open_window, AskKernel ask_kernel, bool refresh_is_confirmed)
    : clock_(clock), ask_kernel_(std::move(ask_kernel)), refresh_is_confirmed_(refresh_is_confirmed) {
  pacing_ = std::async(std::launch::async, [this, open_window] { pace(open_window); }).share();
  run_request([](FramePacer&) {});
}

PacedDisplay::~PacedDisplay() {
  stopping_ = true;
  pacing_.wait();
}

void PacedDisplay::pace(const OpenWindow& open_window) {
  const std::unique_ptr<PatternWindow> window = open_window();
  info_ = window->info();
  std::vector<FrameRecord> new_frames;
  std::vector<WindowKey> new_keys;
  FramePacer pacer(*window, clock_, [&](const FrameRecord& record) { new_frames.push_back(record); });
  while (!stopping_) {
    while (const std::optional<WindowEvent> event = window->next_event()) {
      if (*event == WindowEvent::close) {
        close_requested_ = true;
      } else {
        new_keys.push_back(*event == WindowEvent::next ? WindowKey::next : WindowKey::previous);
      }
    }
    Request request;
    if (const std::unique_lock lock(mutex_, std::try_to_lock); lock.owns_lock()) {
      request = std::move(request_);
      frames_.insert(frames_.end(), new_frames.begin(), new_frames.end());
      keys_.insert(keys_.end(), new_keys.begin(), new_keys.end());
      new_frames.clear();
      new_keys.clear();
      while (!frames_.empty() && frames_.back().presented - frames_.front().presented > frames_kept)
        frames_.pop_front();
    }
    if (request.valid()) request(pacer);
    pacer.step();
  }
}

void PacedDisplay::run_request(std::function<void(FramePacer&)> work) const {
  Request request(std::move(work));
  std::future<void> done = request.get_future();
  {
    const std::lock_guard lock(mutex_);
    request_ = std::move(request);
  }
  while (!is_ready(done, failure_poll)) {
    if (is_ready(pacing_)) pacing_.get();
  }
  done.get();
}

void PacedDisplay::show(Pattern pattern) {
  run_request([&](FramePacer& pacer) { pacer.start(std::move(pattern)); });
  pattern_start_ = clock_.now();
}

void PacedDisplay::set_caption(const std::string& text) {
  run_request([&](FramePacer& pacer) { pacer.set_caption(text); });
}

std::optional<WindowKey> PacedDisplay::take_key() {
  const std::lock_guard lock(mutex_);
  if (keys_.empty()) return std::nullopt;
  const WindowKey key = keys_.front();
  keys_.pop_front();
  return key;
}

bool PacedDisplay::close_requested() const {
  if (is_ready(pacing_)) pacing_.get();
  return close_requested_;
}

std::vector<FrameRecord> PacedDisplay::frames_between(Seconds from, Seconds to) const {
  // The frame that is up at `to` may be stalled right now, and only its successor can show that.
  run_request([](FramePacer& pacer) { pacer.step(); });
  run_request([](FramePacer&) {});
  const std::lock_guard lock(mutex_);
  const auto first_after = [&](Seconds time) {
    return std::partition_point(frames_.begin(), frames_.end(),
                                [&](const FrameRecord& record) { return record.presented <= time; });
  };
  const auto begin = first_after(from);
  const auto end = first_after(std::max(from, to));
  return {begin == frames_.begin() ? begin : begin - 1, end == frames_.end() ? end : end + 1};
}

Premise PacedDisplay::variable_refresh() const {
  constexpr Seconds span{2};
  const Seconds now = clock_.now();
  KernelRefreshState kernel{};
  if (ask_kernel_) kernel = ask_kernel_(info_);
  return variable_refresh_premise(info_, kernel, frames_between(std::max(pattern_start_, now - span), now),
                                  refresh_is_confirmed_);
}

}  // namespace screenproof
