#include "capture/camera/arrivals.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "capture/camera/photo_files.hpp"
#include "capture/camera/test_shot.hpp"

namespace screenproof {
namespace {

Path path_of(const CameraFile& file) { return path_from(file.folder) / path_from(file.name); }

// Some programs give a file its full length first and fill it afterwards, and an uncompressed RAW then still decodes.
// Makers' own padding is far shorter than this share.
bool has_unfilled_end(std::string_view bytes) {
  constexpr std::size_t parts = 100;
  return bytes.substr(bytes.size() - bytes.size() / parts).find_first_not_of('\0') == std::string_view::npos;
}

bool has_stamp(const Arrival& arrival, Seconds stamp) { return stamp == arrival.stamp || stamp == arrival.last_stamp; }

// A body may stamp the two files of RAW+JPEG as it writes each.
bool is_other_half(const Arrival& arrival, const Path& file, Seconds stamp) {
  return arrival.source.stem() == file.stem() && has_raw_extension(arrival.source) != has_raw_extension(file) &&
         std::chrono::abs(arrival.stamp - stamp) <= Seconds(1);
}

void discard_copy(Arrival& arrival) {
  std::error_code ignored;
  if (!arrival.copy.empty()) std::filesystem::remove(arrival.copy, ignored);
  arrival.copy.clear();
}

}  // namespace

bool is_same_body(const CameraSettings& a, const CameraSettings& b) {
  const auto agree = [](const std::string& one, const std::string& other) {
    return one.empty() || other.empty() || one == other;
  };
  return agree(a.model, b.model) && agree(a.serial_number, b.serial_number);
}

Arrival* Arrivals::sort_in(const CameraFile& file, Seconds now) {
  const Path source = path_of(file);
  const CameraSettings settings = recorded_settings(source);
  const std::optional<Seconds> stamp = stamp_of(settings);
  if (!stamp) return nullptr;
  for (Arrival& arrival : arrivals_) {
    if (is_same_body(arrival.settings, settings) && has_stamp(arrival, *stamp)) return &arrival;
  }
  for (Arrival& arrival : arrivals_) {
    if (!is_same_body(arrival.settings, settings) || !is_other_half(arrival, source, *stamp)) continue;
    arrival.stamp = std::min(arrival.stamp, *stamp);
    arrival.last_stamp = std::max(arrival.last_stamp, *stamp);
    return &arrival;
  }
  return &arrivals_.emplace_back(Arrival{source, settings, *stamp, *stamp, now});
}

void Arrivals::copy(const CameraFile& file, Arrival& arrival) {
  std::string bytes;
  try {
    bytes = camera_.download(file);
  } catch (const InputError&) {
    return;  // It was renamed or is locked, and is announced again under its next name or length.
  }
  const Path copy = copies_.path() / fmt::format("{}{}", ++copies_made_, extension_for(bytes, file.name));
  const bool is_raw = has_raw_extension(copy);
  const bool is_unfilled = has_unfilled_end(bytes);
  std::size_t filled_bytes = bytes.size();
  if (is_unfilled) filled_bytes = 0;
  if (!arrival.copy.empty() && std::pair(is_raw, filled_bytes) < std::pair(arrival.copy_is_raw, arrival.copy_bytes)) {
    return;
  }
  write_file(copy, bytes);
  // The name may have gone to the next photo since the file was sorted in.
  const std::optional<Seconds> stamp = stamp_of(recorded_settings(copy));
  if (!stamp || !has_stamp(arrival, *stamp)) return;
  discard_copy(arrival);
  arrival.copy = copy;
  arrival.copy_is_raw = is_raw;
  arrival.copy_bytes = filled_bytes;
  arrival.fault.reset();
  if (is_unfilled) arrival.fault = "is only partly written";
}

bool Arrivals::is_usable(Arrival& arrival) {
  if (arrival.copy.empty()) return false;
  if (!arrival.fault) arrival.fault = decode_trial(arrival.copy).fault;
  return arrival.fault->empty();
}

void Arrivals::close_all() {
  for (Arrival& arrival : arrivals_) {
    arrival.is_open = false;
    discard_copy(arrival);
  }
}

}  // namespace screenproof
