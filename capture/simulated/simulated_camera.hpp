#pragma once

#include <deque>
#include <functional>
#include <map>

#include "capture/camera/camera.hpp"
#include "capture/clock.hpp"

namespace screenproof {

struct SimulatedExposure {
  Seconds start{};  // On the clock.
  Seconds duration{};
  double f_number = 0;
  double iso = 0;
  bool raw = false;
  unsigned number = 0;  // Counts the camera's shots, from 1.
};

// A camera body with the usual settings, in thirds of a stop, which starts on the wrong ones.
class SimulatedCamera final : public Camera {
 public:
  // Returns a DNG file's bytes for a raw exposure, else a JPEG's.
  using Render = std::function<std::string(const SimulatedExposure&)>;

  SimulatedCamera(Clock& clock, Render render);

  std::string model() const override { return "Simulated camera"; }
  std::optional<CameraSetting> setting(const std::string& name) override;
  void change_setting(const std::string& name, const std::string& value) override;
  void release_shutter() override;
  CameraEvent next_event(Seconds timeout) override;
  std::string download(const CameraFile& file) override { return card_.at(file.name); }
  void remove(const CameraFile& file) override { card_.erase(file.name); }

 private:
  Clock& clock_;
  Render render_;
  std::map<std::string, CameraSetting> settings_;
  std::map<std::string, std::string> card_;
  std::deque<CameraEvent> events_;
  unsigned shots_ = 0;
};

}  // namespace screenproof
