#pragma once

#include <atomic>
#include <deque>
#include <future>
#include <memory>
#include <mutex>

#include "capture/display/frame_pacer.hpp"
#include "capture/display/variable_refresh.hpp"

namespace screenproof {

// A window and its pacer on a thread of their own. That thread never waits for a lock, so neither the camera nor
// the analysis can hold a frame up. Call this from one thread.
class PacedDisplay final : public PatternDisplay {
 public:
  using OpenWindow = std::function<std::unique_ptr<PatternWindow>()>;
  using AskKernel = std::function<KernelRefreshState(const DisplayInfo&)>;

  // `refresh_is_confirmed`: the operator has seen on the monitor itself that variable refresh is on.
  PacedDisplay(Clock& clock, const OpenWindow& open_window, AskKernel ask_kernel = {},
               bool refresh_is_confirmed = false);
  PacedDisplay(const PacedDisplay&) = delete;
  PacedDisplay& operator=(const PacedDisplay&) = delete;
  ~PacedDisplay() override;

  DisplayInfo info() const override { return info_; }
  void show(Pattern pattern) override;
  void set_caption(const std::string& text) override;
  std::optional<WindowKey> take_key() override;
  bool close_requested() const override;
  std::vector<FrameRecord> frames_between(Seconds from, Seconds to) const override;
  Premise variable_refresh() const override;

 private:
  using Request = std::packaged_task<void(FramePacer&)>;

  void pace(const OpenWindow& open_window);
  // Runs on the pacing thread between two frames, after all that it has recorded so far is in `frames_`.
  void run_request(std::function<void(FramePacer&)> work) const;

  Clock& clock_;
  AskKernel ask_kernel_;
  bool refresh_is_confirmed_;
  DisplayInfo info_;
  Seconds pattern_start_{};
  std::atomic<bool> stopping_ = false;
  std::atomic<bool> close_requested_ = false;

  mutable std::mutex mutex_;  // Guards the next three.
  mutable Request request_;
  std::deque<FrameRecord> frames_;
  std::deque<WindowKey> keys_;

  std::shared_future<void> pacing_;  // Holds the failure that ended the thread.
};

}  // namespace screenproof
