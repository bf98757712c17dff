#include "capture/guided/photo_session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/camera/camera_setup.hpp"
#include "capture/camera/photo_files.hpp"
#include "capture/display/frame_log.hpp"
#include "capture/display/variable_refresh.hpp"
#include "capture/guided/photo_folder.hpp"

namespace screenproof {
namespace {

constexpr Seconds display_settling{1.5};  // A driver turns variable refresh on only after some frames.
constexpr int most_refused_test_shots = 3;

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
  if (rig_.camera().fired_by_hand()) {
    if (hand_release_) hand_release_->drop_spare_photos();
    iso_ = standard_iso(iso);
    return iso_;
  }
  WantedSettings wanted{.iso = iso, .photo_decides = !iso_is_ignored_};
  if (shutter_reads_back_) wanted.exposure = adaptive_sync_cts.photos.exposure;
  if (!camera_is_set_) wanted = pattern_photo_settings(iso);
  const AppliedSettings applied = set_up_camera(rig_.camera(), rig_.person, rig_.clock, wanted);
  camera_is_set_ = true;
  shutter_reads_back_ = applied.exposure.has_value();
  bool is_news = false;
  for (const std::string& warning : applied.warnings) {
    if (!warn("camera-setup", "clause 9.2", warning)) continue;
    rig_.person.tell("Warning: " + warning + ".");
    is_news = true;
  }
  if (is_news && rig_.person.attended()) rig_.person.confirm("Check those settings on the camera's body.");
  iso_ = applied.iso.value_or(standard_iso(iso));
  return iso_;
}

void PhotoSession::show(const std::function<Pattern(PixelSize)>& make_pattern, const std::string& caption) {
  PatternDisplay& display = rig_.display();
  Pattern pattern = make_pattern(display.info().size);
  refuse_slow_mode(pattern, display.info());
  if (hand_release_) hand_release_->drop_spare_photos();
  display.show(std::move(pattern));
  const bool is_change = std::exchange(has_shown_pattern_, true);
  if (display.frames_between(rig_.clock.now(), rig_.clock.now()).empty()) {  // Someone else shows it.
    const std::string doubt =
        "Nobody confirmed that the pattern was changed between tests, and even frames look the same at any rate. "
        "Unless a program changed it in time, leave out --yes or give one --rate at a time";
    if (is_change && !rig_.person.attended() && warn("pattern-change", "clause 9.4", doubt)) {
      rig_.person.tell("Warning: " + doubt + ".");
    }
    return;
  }
  display.set_caption(caption);
  count_down(rig_.person, rig_.clock, display_settling, "Letting the display settle");
  refresh_ = display.variable_refresh();
  if (!is_in_doubt(*refresh_) || !warn("variable-refresh", "clause 3.11", refresh_->message)) return;
  rig_.person.confirm(refresh_->message + ". Until then, a test that does not pass counts as invalid.");
}

Take PhotoSession::take(const Path& stem, std::size_t count) {
  PatternShot photo;
  if (rig_.camera().fired_by_hand()) {
    photo = take_by_hand(stem, count);
  } else {
    photo = take_tethered(stem);
  }
  check_file(photo.shot.photo);
  if (photo.frames.empty()) return {photo.shot.photo, std::nullopt};
  write_file(frame_log_path(stem), frame_log_csv(photo.frames, photo.shot.released));
  return {photo.shot.photo, worst_duration_error(photo.frames)};
}

PatternShot PhotoSession::fire(const Path& stem) {
  PatternDisplay& display = rig_.display();
  display.set_caption("");
  rig_.clock.sleep_for(caption_fading);
  PatternShot photo;
  const auto after_exposure = [&](const Shot& exposed) {
    photo.frames = display.frames_between(exposed.released, exposed.finished);
    display.set_caption(fmt::format("Checking the photo. {} stops the run.", display.info().stop_key));
  };
  photo.shot = take_shot(rig_.camera(), rig_.person, rig_.clock, adaptive_sync_cts.photos.exposure, stem,
                         {after_exposure, stamps_});
  // After a shorter exposure, the next one could begin within the same second.
  const CameraSettings taken = recorded_settings(photo.shot.photo);
  if (taken.taken_at && taken.exposure >= Seconds(1)) stamps_.insert(*stamp_of(taken));
  return photo;
}

PatternShot PhotoSession::take_tethered(const Path& stem) {
  for (bool may_change_format = true;; may_change_format = false) {
    PatternShot photo = fire(stem);
    if (has_test_shot_) return photo;
    const TestShot test = examine_test_shot(photo.shot.photo, pattern_photo_settings(iso_));
    if (may_change_format && test.format != PhotoFormat::raw &&
        choose_plain_raw(rig_.camera(), rig_.person, rig_.clock)) {
      announce("  The test shot is no RAW file that can be decoded: retaking it with another image quality.");
    } else if (accept_test_shot(test)) {
      return photo;
    }
    set_aside(photo.shot.photo, "test");
    for (const Path& other : photo.shot.others) set_aside(other, "test");
  }
}

PatternShot PhotoSession::take_by_hand(const Path& stem, std::size_t count) {
  if (!hand_release_) {
    hand_release_.emplace(rig_.camera(), rig_.display(), rig_.person, rig_.clock,
                          [this](const TestShot& test) { return accept_test_shot(test); });
  }
  return hand_release_->take(stem, count, pattern_photo_settings(iso_));
}

// An operator who is asked once and changes nothing has overruled us, unless no photo could then be judged.
bool PhotoSession::accept_test_shot(const TestShot& shot) {
  std::vector<std::string> instructions = shot.instructions();
  std::erase_if(instructions, [&](const std::string& instruction) {
    return std::ranges::count(warnings_, instruction, &Check::message) > 0;
  });
  const bool may_ask = rig_.person.attended() && refused_test_shots_ < most_refused_test_shots;
  if (shot.is_useless() && !may_ask) throw DeviceError(join(instructions, ". "));
  if (may_ask && (shot.is_useless() || (!instructions.empty() && refused_test_shots_ == 0))) {
    ++refused_test_shots_;
    std::string way_out;
    if (!shot.is_useless()) way_out = ", and if you change nothing the run goes on with a warning";
    rig_.person.confirm(join(instructions, ". ") + ". The test shot is then taken again" + way_out + ".");
    return false;
  }
  for (const std::string& instruction : instructions) warn_of_camera(instruction);
  has_test_shot_ = true;
  return true;
}

void PhotoSession::warn_of_camera(const std::string& fault) {
  if (warn("camera-setup", "clause 9.2", fault)) rig_.person.tell("Warning: " + fault + ".");
}

void PhotoSession::announce(const std::string& text) {
  rig_.person.tell(text);
  rig_.display().set_caption(text);
}

// What the camera said over the cable is not always what it did.
void PhotoSession::check_file(const Path& photo) {
  constexpr double same_iso = 0.15;  // As a log ratio: less than a third of a stop.
  if (photo.extension() == ".jpg") warn_of_camera("The camera sends JPEG files. Set it to RAW on the body");
  const std::optional<double> iso = recorded_settings(photo).iso;
  if (!iso || !iso_ || std::abs(std::log(*iso / *iso_)) <= same_iso) return;
  iso_is_ignored_ = true;
  warn_of_camera("The photos are not at the ISO that the run wants. Turn Auto ISO off, and set the ISO on the body");
}

}  // namespace screenproof
