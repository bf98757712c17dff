#include "capture/camera/folder_camera.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "capture/camera/photo_files.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_at_rest{0.5};           // Longer than the gaps in a healthy transfer.
constexpr std::size_t earlier_files_told = 8;  // A few shots of RAW+JPEG. A card can hold thousands.
constexpr int deepest_subfolder = 5;           // From where cards are mounted: USER/CARD/DCIM/100NIKON.
constexpr std::size_t largest_photo_bytes = std::size_t{1} << 30;

}  // namespace

FolderCamera::FolderCamera(Path folder, Clock& clock) : folder_(std::move(folder)), clock_(clock) {
  std::error_code failure;
  const std::filesystem::directory_iterator entries(folder_, failure);
  if (failure) {
    throw InputError(text_of(folder_), fmt::format("cannot be watched: {}. Name the folder in which the photos arrive",
                                                   failure.message()));
  }
  std::vector<std::pair<std::filesystem::file_time_type, Path>> by_age;
  for (const auto& [file, version] : list_photos()) {
    sightings_[file] = {version, clock_.now(), true};
    by_age.emplace_back(version.written, file);
  }
  std::ranges::sort(by_age, std::greater());
  by_age.resize(std::min(by_age.size(), earlier_files_told));
  for (const auto& [written, file] : by_age) sightings_.at(file).announced = false;
}

void FolderCamera::change_setting(const std::string& name, const std::string& /*value*/) {
  throw CameraError(CameraError::Cause::other, name + " cannot be set through a folder");
}

void FolderCamera::release_shutter() {
  throw CameraError(CameraError::Cause::other, "it cannot be fired through a folder");
}

CameraEvent FolderCamera::next_event(Seconds timeout) {
  bool is_changing = false;
  if (at_rest_.empty()) {
    clock_.sleep_for(timeout);
    is_changing = look();
  }
  if (!at_rest_.empty()) {
    const Path file = std::move(at_rest_.front());
    at_rest_.pop_front();
    return {CameraEvent::Kind::file_added, {text_of(file.parent_path()), text_of(file.filename())}};
  }
  if (is_changing) return {CameraEvent::Kind::other};
  return {};
}

std::string FolderCamera::download(const CameraFile& file) {
  return read_file(path_from(file.folder) / path_from(file.name), largest_photo_bytes);
}

// Anything may vanish while it is listed. What is missed is seen by the next look.
std::map<Path, FolderCamera::Version> FolderCamera::list_photos() const {
  namespace fs = std::filesystem;
  std::map<Path, Version> photos;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder_, fs::directory_options::skip_permission_denied, failure);
       !failure && entry != fs::recursive_directory_iterator(); entry.increment(failure)) {
    const bool is_hidden = text_of(entry->path().filename()).starts_with('.');
    if (is_hidden || entry.depth() >= deepest_subfolder) entry.disable_recursion_pending();
    if (is_hidden || !has_photo_extension(entry->path())) continue;
    // Asked of the file itself: Windows does not keep a folder's entries up to date while they are written.
    std::error_code no_size;
    std::error_code no_time;
    const Version version{fs::file_size(entry->path(), no_size), fs::last_write_time(entry->path(), no_time)};
    if (!no_size && !no_time && version.bytes > 0) photos[entry->path()] = version;
  }
  return photos;
}

bool FolderCamera::look() {
  bool is_changing = false;
  for (const auto& [file, version] : list_photos()) {
    Sighting& sighting = sightings_[file];
    if (sighting.version != version) sighting = {version, clock_.now()};
    if (sighting.announced) continue;
    sighting.announced = clock_.now() - sighting.since >= time_at_rest;
    if (sighting.announced) {
      at_rest_.push_back(file);
    } else {
      is_changing = true;
    }
  }
  std::ranges::sort(at_rest_, std::greater(), [&](const Path& file) { return sightings_.at(file).version.written; });
  return is_changing;
}

}  // namespace screenproof
