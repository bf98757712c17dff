#pragma once

// A camera, in libgphoto2's terms. Runs use a tethered one through camera_setup.hpp and shot.hpp, and one that is fired
// by hand through hand_shots.hpp.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/error.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

// what() is an instruction to the operator.
class CameraError : public DeviceError {
 public:
  enum class Cause { not_found, claimed, no_permission, busy, card_full, no_focus, disconnected, other };
  // `detail` is what the camera or the library said.
  CameraError(Cause cause, const std::string& detail);
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

// libgphoto2 reports a USB device that may not be opened as a bare I/O error, like one that does not answer. So the
// device's own file is tried: `access_error` gives the errno of that, or 0.
CameraError::Cause cause_of_silence(const std::string& port,
                                    const std::function<int(const std::string&)>& access_error);

struct CameraSetting {
  std::string value;
  std::vector<std::string> choices;  // May be empty.
  bool read_only = false;
};

struct CameraFile {
  std::string folder;
  std::string name;
  bool operator==(const CameraFile&) const = default;
};

struct CameraEvent {
  enum class Kind { none, file_added, capture_complete, other };
  Kind kind = Kind::none;
  CameraFile file;
};

// Every failure is a CameraError.
class Camera {
 public:
  virtual ~Camera() = default;

  virtual std::string model() const = 0;
  // The operator sets and fires it, and only its files reach us. Their `folder` is one on this computer.
  virtual bool fired_by_hand() const { return false; }
  // Nothing if the camera has no setting of this name.
  virtual std::optional<CameraSetting> setting(const std::string& name) = 0;
  // A camera may accept the value and ignore it.
  virtual void change_setting(const std::string& name, const std::string& value) = 0;
  // May return before the exposure has begun, or after it has ended.
  virtual void release_shutter() = 0;
  virtual CameraEvent next_event(Seconds timeout) = 0;
  virtual std::string download(const CameraFile& file) = 0;
  virtual void remove(const CameraFile& file) = 0;
};

// As libgphoto2 names them. Either may be empty, to be found by looking.
struct CameraAddress {
  std::string model;
  std::string port;
};

}  // namespace screenproof
