#include "capture/guided/photo_session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/io/photo/photo.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/camera/camera_setup.hpp"
#include "capture/display/frame_log.hpp"
#include "capture/display/variable_refresh.hpp"
#include "capture/guided/photo_folder.hpp"

namespace screenproof {
namespace {

constexpr Seconds display_settling{1.5};  // A driver turns variable refresh on only after some frames.
constexpr Seconds caption_fading{0.25};

void refuse_slow_mode(const Pattern& pattern, const DisplayInfo& display) {
  Seconds shortest = Seconds::max();
  for (std::size_t i = 0; i < pattern.frame_count; ++i) shortest = std::min(shortest, pattern.frame(i).duration);
  if (is_too_fast_for_mode(shortest, display)) {
    throw DeviceError(fmt::format("\"{}\" is driven at {:g} Hz, but {} needs {:.5g} Hz. {}, and run the command again",
                                  display.name, display.mode_rate_hz, pattern.name, 1 / shortest.count(),
                                  faster_mode_advice(display)));
  }
}

}  // namespace

bool PhotoSession::warn(std::string id, std::string_view clause, const std::string& message) {
  if (std::any_of(warnings_.begin(), warnings_.end(), [&](const Check& c) { return c.message == message; }))
    return false;
  warnings_.push_back(
      {.id = std::move(id), .status = Status::warn, .clause = adaptive_sync_cts.clause(clause), .message = message});
  return true;
}

std::optional<double> PhotoSession::set_camera(double iso) {
  WantedSettings wanted{.exposure = adaptive_sync_cts.photos.exposure, .iso = iso};
  if (!camera_is_set_) wanted = {adaptive_sync_cts.photos.exposure, adaptive_sync_cts.photos.f_number, iso, true, true};
  const AppliedSettings applied = set_up_camera(rig_.camera(), rig_.person, rig_.clock, wanted);
  camera_is_set_ = true;
  bool is_news = false;
  for (const std::string& warning : applied.warnings) {
    if (!warn("camera-setup", "clause 9.2", warning)) continue;
    rig_.person.tell("Warning: " + warning + ".");
    is_news = true;
  }
  if (is_news && rig_.person.attended()) rig_.person.confirm("Check those settings on the camera's body.");
  iso_ = applied.iso;
  return iso_;
}

void PhotoSession::show(const std::function<Pattern(PixelSize)>& make_pattern, const std::string& caption) {
  PatternDisplay& display = rig_.display();
  Pattern pattern = make_pattern(display.info().size);
  refuse_slow_mode(pattern, display.info());
  display.show(std::move(pattern));
  if (display.frames_between(rig_.clock.now(), rig_.clock.now()).empty()) return;  // Someone else shows it.
  display.set_caption(caption);
  count_down(rig_.person, rig_.clock, display_settling, "Letting the display settle");
  refresh_ = display.variable_refresh();
  if (!is_in_doubt(*refresh_) || !warn("variable-refresh", "clause 3.11", refresh_->message)) return;
  rig_.person.confirm(refresh_->message + ". Until then, a test that does not pass counts as invalid.");
}

Take PhotoSession::take(const Path& stem) {
  PatternDisplay& display = rig_.display();
  display.set_caption("");
  rig_.clock.sleep_for(caption_fading);
  std::vector<FrameRecord> frames;
  const Shot shot = take_shot(rig_.camera(), rig_.person, rig_.clock, adaptive_sync_cts.photos.exposure, stem,
                              [&](const Shot& exposed) {
                                frames = display.frames_between(exposed.released, exposed.finished);
                                display.set_caption("Downloading and checking the photo. Escape stops the run.");
                              });
  check_file(shot.photo);
  if (frames.empty()) return {shot.photo, std::nullopt};
  write_file(frame_log_path(stem), frame_log_csv(frames, shot.released));
  return {shot.photo, worst_duration_error(frames)};
}

void PhotoSession::announce(const std::string& text) {
  rig_.person.tell(text);
  rig_.display().set_caption(text);
}

// What the camera said over the cable is not always what it did.
void PhotoSession::check_file(const Path& photo) {
  constexpr double same_iso = 0.15;  // As a log ratio: less than a third of a stop.
  std::vector<std::string> faults;
  if (photo.extension() == ".jpg") faults.emplace_back("The camera sends JPEG files. Set it to RAW on the body");
  try {
    const std::optional<double> iso = read_camera_settings(photo).iso;
    if (iso && iso_ && std::abs(std::log(*iso / *iso_)) > same_iso) {
      faults.emplace_back("The photos are not at the ISO that the camera reports. Turn Auto ISO off on the body");
    }
  } catch (const InputError&) {
    // Judging the photo says what is wrong with it.
  }
  for (const std::string& fault : faults) {
    if (warn("camera-setup", "clause 9.2", fault)) rig_.person.tell("Warning: " + fault + ".");
  }
}

}  // namespace screenproof
