#include "capture/camera/connection.hpp"

#include "analysis/core/strings.hpp"
#include "capture/camera/busy_camera.hpp"
#include "capture/camera/watchdog_camera.hpp"

namespace screenproof {

std::unique_ptr<Camera> connect_camera(const std::function<std::unique_ptr<Camera>()>& open, Operator& person,
                                       Clock& clock) {
  // Longer than a 30 s exposure and its noise-reduction frame, or a large download over Wi-Fi.
  constexpr Seconds longest_call{90};
  // Several Sony bodies ignore an earlier release. libgphoto2 waits for them in its capture call, but not in the
  // trigger call that we use.
  constexpr Seconds sony_start_up{3};
  person.show_wait("Connecting to the camera", Seconds(0));
  std::unique_ptr<Camera> camera;
  retry_while_busy(person, clock, [&] { camera = std::make_unique<WatchdogCamera>(open, longest_call); });
  if (contains(lower_case(camera->model()), "sony"))
    count_down(person, clock, sony_start_up, "Letting the camera start");
  return camera;
}

}  // namespace screenproof
