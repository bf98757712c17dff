#pragma once

// Sorts the files of a camera that is fired by hand into exposures, by what is in them. Names and the order of arrival
// count for nothing: the RAW and the JPEG of one exposure, and any copy of either, are one arrival.

#include <deque>
#include <optional>
#include <string>

#include "analysis/io/photo/photo.hpp"
#include "capture/camera/camera.hpp"
#include "capture/temporary_folder.hpp"

namespace screenproof {

struct Arrival {
  Path source;  // The first file, where the user has it.
  CameraSettings settings;
  Seconds stamp{};  // The earliest of its files'.
  Seconds last_stamp{};
  Seconds arrived{};
  bool is_open = true;  // It may still become one of the run's photos.

  Path copy;  // Our own, of the best file so far: RAW before any other, and then the longer.
  bool copy_is_raw = false;
  std::size_t copy_bytes = 0;
  std::optional<std::string> fault;  // Why the copy cannot be used, or empty if it can; nothing until it is decoded.
};

class Arrivals {
 public:
  explicit Arrivals(Camera& camera) : camera_(camera) {}

  // The arrival that the file belongs to, which may be new. Null if the file does not say when it was taken.
  Arrival* sort_in(const CameraFile& file, Seconds now);
  // Copies the file if it betters the arrival's copy. The user's own may be renamed or overwritten at any time.
  void copy(const CameraFile& file, Arrival& arrival);
  // Whether the copy is whole and can be decoded; if not, its `fault` says why.
  static bool is_usable(Arrival& arrival);

  std::deque<Arrival>& all() { return arrivals_; }
  // Closes every arrival, and removes their copies.
  void close_all();

 private:
  Camera& camera_;
  TemporaryFolder copies_;
  int copies_made_ = 0;
  std::deque<Arrival> arrivals_;
};

// As far as the files tell.
bool is_same_body(const CameraSettings& a, const CameraSettings& b);

}  // namespace screenproof
