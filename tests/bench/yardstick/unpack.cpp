// The least that any tool built on LibRaw must spend: it unpacks the named files, one on each core, and no more.

#include <libraw/libraw.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <thread>
#include <vector>

int main(int argc, char** argv) {
  std::atomic<int> next_file = 1;
  std::atomic<bool> failed = false;
  const auto work = [&] {
    for (int file = next_file++; file < argc; file = next_file++) {
      const auto reader = std::make_unique<LibRaw>();
      if (reader->open_file(argv[file]) != LIBRAW_SUCCESS || reader->unpack() != LIBRAW_SUCCESS) failed = true;
    }
  };
  {
    std::vector<std::jthread> workers(std::max(1U, std::thread::hardware_concurrency()));
    for (std::jthread& worker : workers) worker = std::jthread(work);
  }
  return failed ? 1 : 0;
}
