#include "tests/devices/wayland_desktop.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>

#include "tests/devices/virtual_screen.hpp"

namespace screenproof {

WaylandDesktop::WaylandDesktop(const std::string& outputs) {
  const Path config = folder_.write("config", "xwayland disable\nswaybg_command -\n" + outputs);
  std::vector<std::string> words{"sway", "--config", text_of(config)};
  // Sway does not run as root, so root starts it as nobody.
  if (constexpr int nobody = 65534; geteuid() == 0) {
    for (const Path& path : {folder_.path(), config}) {
      if (chown(path.c_str(), nobody, nobody) != 0) throw std::runtime_error("cannot hand a folder to sway");
    }
    words.insert(words.begin(), {"setpriv", fmt::format("--reuid={}", nobody), fmt::format("--regid={}", nobody),
                                 "--clear-groups", "--pdeathsig=TERM"});
  }
  setenv("XDG_RUNTIME_DIR", folder_.path().c_str(), 1);
  for (const char* name : {"SWAYSOCK", "I3SOCK", "WAYLAND_DISPLAY"}) unsetenv(name);
  server_ = std::make_unique<Process>(
      words, ProcessOptions{.environment = {"WLR_BACKENDS=headless", "WLR_HEADLESS_OUTPUTS=2", "WLR_RENDERER=pixman"}});
  if (!eventually([&] { return !socket_named("sway-ipc").empty() && !socket_named("wayland-").empty(); })) {
    throw std::runtime_error("sway did not start. The device tests need the packages sway and grim");
  }
  setenv("WAYLAND_DISPLAY", socket_named("wayland-").c_str(), 1);
  setenv("SDL_VIDEODRIVER", "wayland", 1);
  command("focus output HEADLESS-1");
}

WaylandDesktop::~WaylandDesktop() {
  unsetenv("WAYLAND_DISPLAY");
  server_->signal(SIGTERM);
  server_->wait();
}

Path WaylandDesktop::socket_named(std::string_view start) const {
  for (const auto& entry : std::filesystem::directory_iterator(folder_.path())) {
    if (entry.is_socket() && text_of(entry.path().filename()).starts_with(start)) return entry.path();
  }
  return {};
}

void WaylandDesktop::command(const std::string& words) const {
  const std::vector<std::string> call{"swaymsg", "--socket", text_of(socket_named("sway-ipc")), words};
  if (!eventually([&] { return run_process(call).exit_status == 0; }))
    throw std::runtime_error("sway refuses " + words);
}

bool WaylandDesktop::comes_to_show(const std::string& output, const Image<std::uint32_t>& wanted) const {
  std::string ppm = fmt::format("P6\n{} {}\n255\n", wanted.width(), wanted.height());
  for (const std::uint32_t pixel : wanted.pixels()) {
    for (const int shift : {16, 8, 0}) ppm += static_cast<char>(pixel >> shift);
  }
  return eventually([&] { return run_process({"grim", "-t", "ppm", "-o", output, "-"}).output == ppm; });
}

}  // namespace screenproof
