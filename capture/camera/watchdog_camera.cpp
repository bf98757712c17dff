#include "capture/camera/watchdog_camera.hpp"

#include <fmt/core.h>

#include <csignal>
#include <future>
#include <thread>

namespace screenproof {
namespace {

// Ctrl-C must not break into a transfer, and a dropped connection must not end the program.
void block_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGPIPE}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

}  // namespace

template <typename Work>
auto WatchdogCamera::watched(Work work) {
  if (!camera_) throw CameraError(CameraError::Cause::disconnected, "");
  std::packaged_task<std::invoke_result_t<Work, Slot&>()> task([camera = camera_, work] {
    block_signals();
    return work(*camera);
  });
  auto answer = task.get_future();
  std::thread worker(std::move(task));
  if (answer.wait_for(timeout_) != std::future_status::ready) {
    worker.detach();
    camera_.reset();
    throw CameraError(CameraError::Cause::disconnected, fmt::format("no answer for {:g} s", timeout_.count()));
  }
  worker.join();
  return answer.get();
}

WatchdogCamera::WatchdogCamera(const std::function<std::unique_ptr<Camera>()>& open, Seconds timeout)
    : timeout_(timeout) {
  model_ = watched([open](Slot& camera) {
    camera = open();
    return camera->model();
  });
}

WatchdogCamera::~WatchdogCamera() {
  try {
    watched([](Slot& camera) { camera.reset(); });
  } catch (const std::exception&) {
    // A camera that does not answer cannot be closed, and nothing depends on it any more.
  }
}

std::optional<CameraSetting> WatchdogCamera::setting(const std::string& name) {
  return watched([name](Slot& camera) { return camera->setting(name); });
}

void WatchdogCamera::change_setting(const std::string& name, const std::string& value) {
  watched([name, value](Slot& camera) { camera->change_setting(name, value); });
}

void WatchdogCamera::release_shutter() {
  watched([](Slot& camera) { camera->release_shutter(); });
}

CameraEvent WatchdogCamera::next_event(Seconds timeout) {
  return watched([timeout](Slot& camera) { return camera->next_event(timeout); });
}

std::string WatchdogCamera::download(const CameraFile& file) {
  return watched([file](Slot& camera) { return camera->download(file); });
}

void WatchdogCamera::remove(const CameraFile& file) {
  watched([file](Slot& camera) { camera->remove(file); });
}

}  // namespace screenproof
