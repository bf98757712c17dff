#include "tests/devices/virtual_screen.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <thread>

#include "analysis/core/strings.hpp"

namespace screenproof {

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return true;
}

VirtualScreen::VirtualScreen(PixelSize size) : size_(size) {
  server_ = std::make_unique<Process>(std::vector<std::string>{
      "Xvfb", "-displayfd", "1", "-screen", "0", fmt::format("{}x{}x24", size.width, size.height), "-fbdir",
      text_of(folder_.path()), "-nolisten", "tcp", "-noreset", "-nocursor", "-extension", "GLX"});
  if (!eventually([&] { return server_->output_so_far().ends_with("\n"); })) {
    throw std::runtime_error("Xvfb did not start. The device tests need the packages xvfb and mesa-vulkan-drivers");
  }
  setenv("DISPLAY", fmt::format(":{}", trim(server_->output_so_far())).c_str(), 1);

  const Path path = folder_ / "Xvfb_screen0";
  const std::size_t bytes = std::filesystem::file_size(path);
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  void* mapped = mmap(nullptr, bytes, PROT_READ, MAP_SHARED, descriptor, 0);
  close(descriptor);
  if (mapped == MAP_FAILED) throw std::runtime_error("cannot map Xvfb's screen");
  file_ = {static_cast<unsigned char*>(mapped), bytes};
}

VirtualScreen::~VirtualScreen() {
  unsetenv("DISPLAY");
  munmap(file_.data(), file_.size());
  // Asked, not killed, so that it removes its socket.
  server_->signal(SIGTERM);
  server_->wait();
}

Image<std::uint32_t> VirtualScreen::pixels() const {
  // The file is an XWD image, which ends with the pixels.
  Image<std::uint32_t> image(size_);
  const std::span<std::uint32_t> all = image.pixels();
  std::memcpy(all.data(), file_.last(all.size_bytes()).data(), all.size_bytes());
  for (std::uint32_t *pixel = all.data(), *end = pixel + all.size(); pixel != end; ++pixel) *pixel &= 0xFFFFFF;
  return image;
}

bool VirtualScreen::comes_to_show(const Image<std::uint32_t>& wanted) const {
  return eventually(
      [&] { return std::memcmp(pixels().pixels().data(), wanted.pixels().data(), wanted.pixels().size_bytes()) == 0; });
}

}  // namespace screenproof
