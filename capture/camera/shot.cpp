#include "capture/camera/shot.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>

#include "analysis/core/strings.hpp"
#include "capture/camera/busy_camera.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_to_store{15};        // Beyond the exposure, and a noise-reduction frame as long.
constexpr Seconds time_between_files{1.5};  // For the second file of RAW+JPEG.
constexpr Seconds usual_delay{0.5};         // Not worth a message.
constexpr Seconds listening_step{0.1};
constexpr std::size_t most_files = 3;  // Of one shot; more is a burst.

// By content first: a camera's names and labels can be wrong.
std::string extension_for(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("\xFF\xD8\xFF")) return ".jpg";
  if (bytes.starts_with("\x89PNG")) return ".png";
  std::string given = lower_case(text_of(path_from(name).extension()));
  for (const char* raw : {".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dng", ".iiq", ".nef", ".nrw", ".orf", ".pef",
                          ".raf", ".rw2", ".srw"}) {
    if (given == raw) return given;
  }
  if (bytes.starts_with("II*") || bytes.starts_with(std::string_view("MM\0*", 4))) return ".tif";
  return ".raw";
}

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

// Sets `shot.finished` at the first sign that the shutter has closed.
std::vector<CameraFile> await_files(Camera& camera, Operator& person, Clock& clock, Seconds exposure, Shot& shot) {
  std::vector<CameraFile> files;
  Seconds deadline = clock.now() + 2 * exposure + time_to_store;
  while (clock.now() < deadline && files.size() < most_files) {
    const Seconds exposure_left = shot.released + exposure - clock.now();
    if (files.empty() && exposure_left > Seconds(0)) {
      person.show_wait("Exposing", exposure_left);
    } else if (files.empty() && -exposure_left > usual_delay) {
      person.show_wait("Waiting for the camera to store the photo", deadline - clock.now());
    }
    CameraEvent event;
    try {
      event = camera.next_event(listening_step);
    } catch (const CameraError& failure) {
      // What has been announced may still be fetched; if not, the download says why.
      if (!files.empty()) break;
      if (failure.cause() != CameraError::Cause::busy) throw;
      clock.sleep_for(listening_step);
    }
    if (event.kind == CameraEvent::Kind::capture_complete && !files.empty()) break;
    if (event.kind != CameraEvent::Kind::file_added) continue;
    if (files.empty()) shot.finished = clock.now();
    if (std::find(files.begin(), files.end(), event.file) != files.end()) continue;
    files.push_back(event.file);
    deadline = clock.now() + time_between_files;
  }
  if (files.empty()) throw CameraError(CameraError::Cause::other, "it accepted the release, but no photo came");
  return files;
}

}  // namespace

Shot take_shot(Camera& camera, Operator& person, Clock& clock, Seconds exposure, const Path& stem,
               const std::function<void(const Shot&)>& after_exposure) {
  Shot shot;
  retry_while_busy(person, clock, [&] {
    person.stop_if_interrupted();
    drain_events(camera);
    person.show_wait("Exposing", exposure);
    shot.released = clock.now();
    camera.release_shutter();
  });
  const std::vector<CameraFile> files = await_files(camera, person, clock, exposure, shot);
  if (after_exposure) after_exposure(shot);

  std::vector<Path> saved;
  for (const CameraFile& file : files) {
    person.show_wait("Downloading the photo", Seconds(0));
    std::string bytes;
    retry_while_busy(person, clock, [&] { bytes = camera.download(file); });
    saved.push_back(save(stem, bytes, file.name, saved));
  }
  for (const CameraFile& file : files) {
    try {
      camera.remove(file);
    } catch (const CameraError&) {
      person.tell(fmt::format("{} is saved, but could not be deleted from the camera.", file.name));
    }
  }
  std::stable_partition(saved.begin(), saved.end(), [](const Path& path) { return path.extension() != ".jpg"; });
  shot.photo = saved.front();
  shot.others.assign(saved.begin() + 1, saved.end());
  return shot;
}

}  // namespace screenproof
