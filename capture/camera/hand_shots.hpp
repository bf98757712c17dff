#pragma once

// The photos of a camera that is fired by hand.
//
// Files come late, twice and out of order, and photos of 23.976 and 24 fps look alike. So a photo counts only if its
// stamp proves that it began after the screen was ready for it, and if it arrived while the screen still was. The
// proof rests on one assumption: the newest photo that came for the test shot was taken after that was asked for.
// A photo from before the test shot was asked for is found out if a newer one had come already, or as soon as a
// later one arrives sooner than it could have. Photos that were handed on before then have no proof left.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "capture/camera/arrivals.hpp"
#include "capture/camera/camera_clock.hpp"
#include "capture/camera/shot.hpp"

namespace screenproof {

struct Delivery {
  std::vector<Shot> shots;      // In the order taken. Their files last until the next wait.
  std::string problem;          // Why there are fewer than were asked for.
  bool is_undecodable = false;  // A file came, but cannot be read.
};

// The test shot has been found out, after photos were handed on by its stamp. They may be old ones too.
class DiscreditedPhotos : public DeviceError {
 public:
  explicit DiscreditedPhotos(const std::string& cause) : DeviceError(cause) {}
};

class HandShots {
 public:
  HandShots(Camera& camera, Operator& person, Clock& clock, Seconds exposure);

  // Passes over whatever has come so far. Call it before each request.
  void catch_up();
  // Why the last file that was passed over did not count.
  const std::string& last_trouble() const { return trouble_; }

  bool needs_test_shot() const { return !camera_clock_; }
  // For the one photo that `ask` asks for.
  Delivery await_test_shot(Seconds timeout, const std::function<void()>& ask);

  // How long after the screen is ready a photo should be taken, for its stamp to prove that.
  Seconds pause() const;
  // For photos of what the screen has shown since this call began, and shows until it returns. This and `catch_up`
  // may throw DiscreditedPhotos.
  Delivery await_photos(std::size_t count, Seconds timeout);

 private:
  enum class Awaited { nothing, test_shot, photos };

  Delivery await(Awaited awaited, std::size_t count, Seconds timeout);
  Delivery hand_on(const std::vector<Arrival*>& usable, std::size_t count, Seconds timeout);
  // False if nothing is happening.
  bool listen(Awaited awaited);
  void take_in(const CameraFile& file, Awaited awaited);
  // Each returns why an arrival does not count, or nothing.
  std::string doubt_about_test_shot(const Arrival& arrival);
  std::string doubt_about_photo(const Arrival& arrival);
  std::vector<Arrival*> usable_arrivals(std::size_t least, bool raw_may_follow);
  Seconds started_by(const Arrival& arrival) const;

  Camera& camera_;
  Operator& person_;
  Clock& clock_;
  Seconds exposure_;
  Arrivals arrivals_;

  std::optional<CameraClock> camera_clock_;
  CameraSettings body_;
  Seconds test_asked_{};
  Seconds test_stamp_{};
  bool has_asked_for_photos_ = false;  // Since the test shot.
  bool has_handed_on_photos_ = false;  // Likewise.
  bool sends_raw_ = false;
  Seconds pause_;

  // Of the present wait.
  Seconds asked_{};
  std::string trouble_;
  bool clock_may_be_back_ = false;
};

}  // namespace screenproof
