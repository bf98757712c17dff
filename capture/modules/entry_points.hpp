#pragma once

// What the loadable modules export. Each is one object with C linkage, which loader.cpp finds by its name.

#include <memory>
#include <string>
#include <vector>

#include "capture/camera/camera.hpp"
#include "capture/display/kms_request.hpp"
#include "capture/display/pattern_window.hpp"
#include "capture/display/variable_refresh.hpp"

namespace screenproof {

struct WindowModule {
  // `monitor` is a number from 1 or a part of a name; if empty, the first monitor is taken.
  std::unique_ptr<PatternWindow> (*open_window)(const std::string& monitor);
};

struct KmsModule {
  std::unique_ptr<PatternWindow> (*open_output)(const KmsRequest& request);
  // `connector` is named as under /sys/class/drm, such as "card0-DP-1".
  KernelRefreshState (*kernel_refresh_state)(const std::string& connector);
};

struct TetherModule {
  std::unique_ptr<Camera> (*open_camera)(const CameraAddress& address);
  std::vector<CameraAddress> (*list_cameras)();
};

}  // namespace screenproof
