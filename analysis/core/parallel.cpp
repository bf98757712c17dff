#include "analysis/core/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace screenproof {
namespace {

// The thread sanitizer cannot see how a prebuilt TBB hands work over, and reports every task. Under it, the same
// work runs on plain threads.
#ifdef __SANITIZE_THREAD__
constexpr bool uses_plain_threads = true;
#else
constexpr bool uses_plain_threads = false;
#endif

void run_on_plain_threads(std::size_t count, int threads, const IndexedWork& work) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::thread> workers(std::min<std::size_t>(count, threads));
  for (std::thread& worker : workers) {
    worker = std::thread([&] {
      for (std::size_t index = next++; index < count; index = next++) work(index);
    });
  }
  for (std::thread& worker : workers) worker.join();
}

class FirstFailure {
 public:
  // Once an item has failed, those after it are not started.
  void attempt(const IndexedWork& work, std::size_t index) {
    try {
      if (index < index_) work(index);
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (index > index_) return;
      index_ = index;
      failure_ = std::current_exception();
    }
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::mutex mutex_;
  std::atomic<std::size_t> index_ = static_cast<std::size_t>(-1);
  std::exception_ptr failure_;
};

}  // namespace

void for_each_in_parallel(std::size_t count, const IndexedWork& work) {
  FirstFailure failure;
  const auto attempt = [&](std::size_t index) { failure.attempt(work, index); };
  if (uses_plain_threads) {
    run_on_plain_threads(count, 2, attempt);
  } else {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, attempt); });
  }
  failure.rethrow();
}

void for_each_in_pipeline(std::size_t count, int at_once, const IndexedWork& work, const IndexedWork& progress) {
  FirstFailure failure;
  std::mutex counting;
  std::size_t done = 0;
  const auto attempt = [&](std::size_t index) {
    failure.attempt(work, index);
    const std::scoped_lock lock(counting);
    if (progress) progress(++done);
  };
  std::size_t started = 0;
  const auto next_index = [&](tbb::flow_control& flow) {
    if (started < count) return started++;
    flow.stop();
    return std::size_t{0};
  };
  if (uses_plain_threads) {
    run_on_plain_threads(count, at_once, attempt);
  } else {
    // Isolated, since OpenCV's own loops wait in TBB too.
    const auto alone = [&](std::size_t index) { tbb::this_task_arena::isolate([&] { attempt(index); }); };
    tbb::parallel_pipeline(at_once, tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, next_index) &
                                        tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel, alone));
  }
  failure.rethrow();
}

void with_threads(std::optional<int> threads, const std::function<void(int)>& work) {
  const int count = threads.value_or(tbb::info::default_concurrency());
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, count);
  work(count);
}

}  // namespace screenproof
