#pragma once

// Any camera, fired by hand, whose files another program or a card reader puts into a folder. The folder and those
// below it are only ever read. They are polled, since notifications differ between systems and miss network shares.
//
// A file is announced once it has stopped changing, and again whenever it has changed since. That does not make it
// whole, new or wanted: hand_shots.hpp decides. Of the files that are there at the start, only the newest few are
// announced, to show how far the camera's clock had come.

#include <cstdint>
#include <deque>
#include <map>

#include "analysis/io/file.hpp"
#include "capture/camera/camera.hpp"
#include "capture/clock.hpp"

namespace screenproof {

class FolderCamera final : public Camera {
 public:
  // Throws an InputError if there is no such folder. Later it may come and go, as a card does.
  FolderCamera(Path folder, Clock& clock);

  std::string model() const override { return "the camera that delivers to " + text_of(folder_); }
  bool fired_by_hand() const override { return true; }
  std::optional<CameraSetting> setting(const std::string& /*name*/) override { return std::nullopt; }
  void change_setting(const std::string& name, const std::string& value) override;
  void release_shutter() override;
  // `other` while some file is still being written.
  CameraEvent next_event(Seconds timeout) override;
  // Throws an InputError if the file has gone.
  std::string download(const CameraFile& file) override;
  // The files are the user's, and stay.
  void remove(const CameraFile& /*file*/) override {}

 private:
  struct Version {
    std::uintmax_t bytes = 0;
    std::filesystem::file_time_type written;
    bool operator==(const Version&) const = default;
  };
  struct Sighting {
    Version version;
    Seconds since{};
    bool announced = false;
  };

  std::map<Path, Version> list_photos() const;
  // True if some file has yet to come to rest.
  bool look();

  Path folder_;
  Clock& clock_;
  std::map<Path, Sighting> sightings_;  // Kept when a file goes, so that a card that returns brings nothing new.
  std::deque<Path> at_rest_;            // The newest first: a card can bring thousands at once.
};

}  // namespace screenproof
