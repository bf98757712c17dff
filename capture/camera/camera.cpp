#include "capture/camera/camera.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstdio>

namespace screenproof {
namespace {

std::string instruction_for(CameraError::Cause cause) {
  using Cause = CameraError::Cause;
  switch (cause) {
    case Cause::not_found:
      return "no camera answers. Switch it on, wake it, check the cable, and set its USB mode to PTP or PC Remote. "
             "`screenproof capture --list-cameras` shows what is connected";
    case Cause::claimed:
      return "another program holds the camera, usually the desktop, which has mounted it. Free it with "
             "`gio mount -s gphoto2`, and close any other tethering program";
    case Cause::no_permission:
      return "you may not open the camera's USB device. Install libgphoto2's udev rules, or join the group plugdev, "
             "and plug the camera in again";
    case Cause::busy:
      return "the camera stays busy. Leave its menus and playback, let it finish writing, or switch it off and on; "
             "then run the same command again";
    case Cause::card_full:
      return "the camera's memory card is full, locked or missing. Make room on it or put in another, and run the "
             "same command again";
    case Cause::no_focus:
      return "the camera would not fire because it found no focus. Switch to manual focus, and run the same command "
             "again";
    case Cause::disconnected:
      return "the connection to the camera was lost. Check its cable and battery, turn its auto power-off off, and "
             "run the same command again: it carries on from here";
    case Cause::other:
      break;
  }
  return "the camera failed. Check that its mode dial is on M, that focus is manual and that its card has room; "
         "then run the same command again";
}

std::string with_detail(const std::string& instruction, const std::string& detail) {
  if (detail.empty()) return instruction;
  return instruction + " (" + detail + ")";
}

}  // namespace

CameraError::CameraError(Cause cause, const std::string& detail)
    : DeviceError(with_detail(instruction_for(cause), detail)), cause_(cause) {}

CameraError::Cause cause_of_silence(const std::string& port,
                                    const std::function<int(const std::string&)>& access_error) {
  unsigned bus = 0;
  unsigned device = 0;
  if (std::sscanf(port.c_str(), "usb:%3u,%3u", &bus, &device) != 2) return CameraError::Cause::not_found;
  const int error = access_error(fmt::format("/dev/bus/usb/{:03}/{:03}", bus, device));
  if (error == EACCES || error == EPERM) return CameraError::Cause::no_permission;
  return CameraError::Cause::not_found;
}

}  // namespace screenproof
