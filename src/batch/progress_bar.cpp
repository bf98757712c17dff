#include "src/batch/progress_bar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include "src/output/terminal.hpp"

namespace screenproof {

ProgressBar::ProgressBar(std::size_t total) : total_(total), on_terminal_(stderr_is_terminal()) { show(); }

ProgressBar::~ProgressBar() {
  if (on_terminal_) std::fputs("\r\x1b[K", stderr);
}

void ProgressBar::advance() {
  const std::scoped_lock lock(mutex_);
  done_ = std::min(done_ + 1, total_);
  show();
}

void ProgressBar::show() const {
  constexpr std::size_t width = 30;
  if (!on_terminal_ || total_ == 0) return;
  const std::string filled(done_ * width / total_, '#');
  std::fputs(fmt::format("\r[{:<{}}] {} of {}", filled, width, done_, total_).c_str(), stderr);
}

}  // namespace screenproof
