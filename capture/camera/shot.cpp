#include "capture/camera/shot.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "analysis/core/strings.hpp"
#include "capture/camera/busy_camera.hpp"
#include "capture/camera/camera_setup.hpp"
#include "capture/camera/photo_files.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_to_store{15};  // Beyond the exposure, and a noise-reduction frame as long.
// For a second file that the camera's settings do not promise. A RAW file is the larger, and is missed more.
constexpr Seconds time_for_unpromised_raw{4};
constexpr Seconds time_for_unpromised_jpeg{1.5};
constexpr Seconds longest_shutter_lag{0.5};  // With manual focus, and neither self-timer nor exposure delay.
constexpr Seconds usual_delay{0.5};          // Not worth a message.
constexpr Seconds listening_step{0.1};
constexpr std::size_t most_files = 3;  // Of one shot; more is a burst.

// So that a power cut cannot lose what the camera no longer has.
void flush_to_disk(const Path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  int failure = 0;
  if (descriptor < 0 || fsync(descriptor) != 0) failure = errno;
  if (descriptor >= 0) close(descriptor);
  // Some file systems cannot be asked.
  if (failure != 0 && failure != EINVAL) throw OutputError(text_of(path), std::strerror(failure));
}

Path save(const Path& stem, std::string_view bytes, const std::string& name_on_camera,
          const std::vector<Path>& saved_already) {
  const std::string extension = extension_for(bytes, name_on_camera);
  Path path = path_from(text_of(stem) + extension);
  if (std::find(saved_already.begin(), saved_already.end(), path) != saved_already.end()) {
    path = path_from(fmt::format("{}.{}{}", text_of(stem), saved_already.size() + 1, extension));
  }
  refuse_to_overwrite(path);
  write_file(path, bytes);
  flush_to_disk(path);
  flush_to_disk(std::filesystem::absolute(path).parent_path());
  return path;
}

class TetheredShot {
 public:
  TetheredShot(Camera& camera, Operator& person, Clock& clock, Seconds exposure, const ShotOptions& options)
      : camera_(camera), person_(person), clock_(clock), exposure_(exposure), options_(options) {}

  Shot take(const Path& stem) {
    promised_ = expected_file_kinds(camera_, person_, clock_);
    release();
    collect(stem);
    if (saved_.empty()) throw CameraError(CameraError::Cause::other, "it accepted the release, but no photo came");
    for (const CameraFile& file : fetched_) {
      try {
        camera_.remove(file);
      } catch (const CameraError&) {
        person_.tell(fmt::format("{} is saved, but could not be deleted from the camera.", file.name));
      }
    }
    std::stable_partition(saved_.begin(), saved_.end(), [](const Path& path) { return path.extension() != ".jpg"; });
    std::stable_partition(saved_.begin(), saved_.end(), has_raw_extension);
    shot_.photo = saved_.front();
    shot_.others.assign(saved_.begin() + 1, saved_.end());
    return shot_;
  }

 private:
  // The first file is announced only after libgphoto2 has downloaded it, so the end of the exposure is reckoned from
  // the release. For a Nikon, the release itself returns only once the body is ready again.
  void release() {
    retry_while_busy(person_, clock_, [&] {
      person_.stop_if_interrupted();
      drain_events(camera_);
      person_.show_wait("Exposing", exposure_);
      shot_.released = clock_.now();
      camera_.release_shutter();
    });
    shot_.finished = clock_.now();
    const bool waited_it_out =
        contains(lower_case(camera_.model()), "nikon") && shot_.finished - shot_.released >= exposure_;
    if (!waited_it_out) shot_.finished += longest_shutter_lag + exposure_;
  }

  void collect(const Path& stem) {
    Seconds deadline = clock_.now() + 2 * exposure_ + time_to_store;
    while (clock_.now() < deadline && saved_.size() < most_files) {
      const Seconds exposure_left = shot_.released + exposure_ - clock_.now();
      if (saved_.empty() && exposure_left > Seconds(0)) {
        person_.show_wait("Exposing", exposure_left);
      } else if (-exposure_left > usual_delay) {
        person_.show_wait("Waiting for the camera to store the photo", deadline - clock_.now());
      }
      CameraEvent event;
      try {
        event = camera_.next_event(listening_step);
      } catch (const CameraError& failure) {
        if (failure.cause() != CameraError::Cause::busy) {
          if (saved_.empty()) throw;
          return;
        }
        clock_.sleep_for(listening_step);
      }
      // Some bodies say that the capture is complete between its two files.
      if (event.kind == CameraEvent::Kind::capture_complete && !saved_.empty() && !time_for_missing_file()) return;
      if (event.kind != CameraEvent::Kind::file_added || std::ranges::count(fetched_, event.file) > 0) continue;
      if (fetch(event.file, stem)) deadline = clock_.now() + time_for_missing_file().value_or(time_for_unpromised_jpeg);
    }
  }

  // Nothing if the shot seems to have all of its files.
  std::optional<Seconds> time_for_missing_file() const {
    if (saved_.size() > 1) return std::nullopt;
    if (promised_ == FileKinds::raw_and_rendered) return time_to_store;
    if (promised_ == FileKinds::rendered || has_raw_extension(saved_.front())) return std::nullopt;
    return time_for_unpromised_raw;
  }

  // False for a file of an earlier shot.
  bool fetch(const CameraFile& file, const Path& stem) {
    const Seconds announced = clock_.now();
    person_.show_wait("Downloading the photo", Seconds(0));
    std::string bytes;
    retry_while_busy(person_, clock_, [&] { bytes = camera_.download(file); });
    const Path path = save(stem, bytes, file.name, saved_);
    fetched_.push_back(file);
    if (!options_.earlier_stamps.empty()) {
      const std::optional<Seconds> stamp = stamp_of(recorded_settings(path));
      if (stamp && options_.earlier_stamps.contains(*stamp)) {
        set_aside(path, "late");
        person_.tell(fmt::format("  Passed over: by its time, {} belongs to an earlier shot.", file.name));
        return false;
      }
    }
    saved_.push_back(path);
    if (saved_.size() > 1) return true;
    shot_.finished = std::min(shot_.finished, announced);
    if (options_.after_exposure) options_.after_exposure(shot_);
    return true;
  }

  Camera& camera_;
  Operator& person_;
  Clock& clock_;
  Seconds exposure_;
  const ShotOptions& options_;
  FileKinds promised_ = FileKinds::unknown;
  Shot shot_;
  std::vector<CameraFile> fetched_;
  std::vector<Path> saved_;  // Of this shot.
};

}  // namespace

Shot take_shot(Camera& camera, Operator& person, Clock& clock, Seconds exposure, const Path& stem,
               const ShotOptions& options) {
  return TetheredShot(camera, person, clock, exposure, options).take(stem);
}

}  // namespace screenproof
