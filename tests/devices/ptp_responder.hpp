#pragma once

// A camera that speaks PTP/IP (CIPA DC-005 over ISO 15740) on a loopback port of its own, for the real libgphoto2.

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <vector>

#include "capture/camera/camera.hpp"

namespace screenproof {

namespace ptp {

enum Property : std::uint16_t {
  image_quality = 0x5004,  // As a Nikon Z: 4 is JPEG Fine, 7 is NEF, 8 to 13 are both.
  white_balance = 0x5005,  // As a Nikon: 0x8010 is Cloudy.
  f_number = 0x5007,       // Times 100.
  focus_mode = 0x500A,     // 1 is manual; as a Nikon, 0x8010 is AF-S.
  exposure_time = 0x500D,  // In 0.1 ms.
  iso = 0x500F,
};

constexpr std::uint16_t store_full = 0x200C;
constexpr std::uint16_t nikon_out_of_focus = 0xA002;

struct File {
  std::string name;
  std::string bytes;
};

struct Script {
  // The files of the camera's nth shot, from 1, at this ISO. Runs on the responder's thread.
  std::function<std::vector<File>(int shot, int iso)> expose;
  bool nikon = false;      // Adds image quality, white balance, and Nikon's capture and event operations.
  bool to_buffer = false;  // A Nikon that keeps one photo in its buffer, and none on its card.
  std::set<Property> missing;
  std::set<Property> read_only;
  std::set<Property> ignored;  // Accepts a value, and keeps the old one.
  int busy_releases = 0;       // Answers this many releases with "busy".
  std::uint16_t refusal = 0;   // Answers every release with this code.
  int drop_at_download = 0;    // Cuts the connection half way through the nth download.
  int drop_after_release = 0;  // Cuts it after accepting the nth release.
  std::function<void(const File&)> on_delete;
  std::string nikon_model = "Nikon Z6";  // libgphoto2 chooses its labels by it.
};

}  // namespace ptp

class PtpResponder {
 public:
  explicit PtpResponder(ptp::Script script);
  PtpResponder(const PtpResponder&) = delete;
  PtpResponder& operator=(const PtpResponder&) = delete;
  ~PtpResponder();

  CameraAddress address() const;
  std::uint32_t value(ptp::Property property) const;
  // As an operator does with a dial.
  void set_on_body(ptp::Property property, std::uint32_t value);
  int shots() const { return shots_; }
  std::size_t files_on_card() const;

 private:
  struct Request;
  struct Reply;
  struct Setting {
    int bytes = 0;
    std::uint32_t value = 0;
    std::vector<std::uint32_t> choices;
  };

  void serve();
  void serve_session();
  int accept_connection();
  Reply answer(const Request& request);
  Reply answer_property(const Request& request);
  Reply answer_object(const Request& request);
  Reply release();
  void expose();
  std::string device_info() const;

  ptp::Script script_;
  int listener_ = -1;
  int port_ = 0;
  int commands_ = -1;
  int events_ = -1;
  int downloads_ = 0;
  std::uint32_t last_handle_ = 0;
  std::vector<std::pair<std::uint16_t, std::uint32_t>> polled_events_;  // A Nikon is asked for its events.
  std::atomic<int> shots_ = 0;
  std::atomic<bool> stopping_ = false;

  mutable std::mutex mutex_;  // Guards the next two.
  std::map<std::uint16_t, Setting> settings_;
  std::map<std::uint32_t, ptp::File> card_;

  std::thread thread_;
};

}  // namespace screenproof
