#pragma once

#include <cstddef>
#include <mutex>

namespace screenproof {

// On standard error, if that is a terminal, until it is destroyed. Threads may share one.
class ProgressBar {
 public:
  explicit ProgressBar(std::size_t total);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void advance();

 private:
  void show() const;

  std::mutex mutex_;
  std::size_t done_ = 0;
  std::size_t total_;
  bool on_terminal_;
};

}  // namespace screenproof
