#pragma once

#include <functional>
#include <memory>

#include "capture/camera/camera.hpp"

namespace screenproof {

// Some of libgphoto2's loops wait on a camera for ever. This runs each call on a thread of its own, and gives the
// camera up as disconnected if one takes longer than `timeout`.
class WatchdogCamera final : public Camera {
 public:
  WatchdogCamera(const std::function<std::unique_ptr<Camera>()>& open, Seconds timeout);
  WatchdogCamera(const WatchdogCamera&) = delete;
  WatchdogCamera& operator=(const WatchdogCamera&) = delete;
  ~WatchdogCamera() override;

  std::string model() const override { return model_; }
  std::optional<CameraSetting> setting(const std::string& name) override;
  void change_setting(const std::string& name, const std::string& value) override;
  void release_shutter() override;
  CameraEvent next_event(Seconds timeout) override;
  std::string download(const CameraFile& file) override;
  void remove(const CameraFile& file) override;

 private:
  using Slot = std::unique_ptr<Camera>;

  // `work` must own what it uses: it may outlive this object.
  template <typename Work>
  auto watched(Work work);

  Seconds timeout_;
  std::shared_ptr<Slot> camera_ = std::make_shared<Slot>();  // Null once given up.
  std::string model_;
};

}  // namespace screenproof
