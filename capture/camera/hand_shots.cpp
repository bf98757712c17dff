#include "capture/camera/hand_shots.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/core/strings.hpp"
#include "capture/camera/photo_files.hpp"

namespace screenproof {
namespace {

constexpr Seconds folder_poll{0.1};
constexpr Seconds usual_pause{4};     // A reaction to the request for the test shot, and the rounding of two stamps.
constexpr Seconds longest_pause{20};  // Beyond this, a prompter test shot is less trouble.
constexpr Seconds wait_for_first_raw{5};  // After the test shot's JPEG.
constexpr Seconds wait_for_better{15};    // After a file that does not serve.
constexpr Seconds longest_catching_up{60};

std::string shown_name(const Arrival& arrival) { return text_of(arrival.source.filename()); }

}  // namespace

HandShots::HandShots(Camera& camera, Operator& person, Clock& clock, Seconds exposure)
    : camera_(camera), person_(person), clock_(clock), exposure_(exposure), arrivals_(camera), pause_(usual_pause) {}

void HandShots::catch_up() {
  arrivals_.close_all();
  const Seconds deadline = clock_.now() + longest_catching_up;
  while (listen(Awaited::nothing) && clock_.now() < deadline) {
    person_.show_wait("Waiting for earlier files to finish arriving", Seconds(0));
  }
}

Delivery HandShots::await_test_shot(Seconds timeout, const std::function<void()>& ask) {
  camera_clock_.reset();
  sends_raw_ = false;
  has_asked_for_photos_ = false;
  has_handed_on_photos_ = false;
  pause_ = usual_pause;
  test_asked_ = clock_.now();
  ask();
  return await(Awaited::test_shot, 1, timeout);
}

Seconds HandShots::pause() const {
  return Seconds(std::ceil(std::min(pause_, camera_clock_.value().uncertainty()).count()));
}

Delivery HandShots::await_photos(std::size_t count, Seconds timeout) {
  has_asked_for_photos_ = true;
  Delivery delivery = await(Awaited::photos, count, timeout);
  if (pause_ > longest_pause) camera_clock_.reset();
  return delivery;
}

Delivery HandShots::await(Awaited awaited, std::size_t count, Seconds timeout) {
  arrivals_.close_all();
  asked_ = clock_.now();
  trouble_.clear();
  clock_may_be_back_ = false;
  Seconds patience = wait_for_better;
  Seconds shoot_at = asked_;
  if (awaited == Awaited::photos) {
    patience += camera_clock_.value().uncertainty();
    shoot_at += pause();
  }

  std::vector<Arrival*> usable;
  for (Seconds last_news = asked_; usable.size() < count;) {
    if (clock_.now() < shoot_at) {
      person_.show_wait("Do not shoot yet", shoot_at - clock_.now());
    } else if (awaited == Awaited::test_shot) {
      person_.show_wait("Waiting for the test shot", asked_ + timeout - clock_.now());
    } else {
      person_.show_wait("Shoot now. Waiting for " + counted(count, "photo"), asked_ + timeout - clock_.now());
    }
    const bool is_news = listen(awaited);
    if (awaited == Awaited::photos && !camera_clock_) return {.problem = trouble_};
    if (is_news) last_news = clock_.now();
    const Seconds quiet = clock_.now() - last_news;
    if (clock_.now() >= asked_ + timeout || (!trouble_.empty() && quiet > patience)) {
      usable = usable_arrivals(0, sends_raw_);
      break;
    }
    if (!is_news) {
      usable = usable_arrivals(count, sends_raw_ || (awaited == Awaited::test_shot && quiet < wait_for_first_raw));
    }
  }

  if (awaited == Awaited::test_shot && !usable.empty()) {
    const Arrival& newest = *usable.back();
    body_ = newest.settings;
    test_stamp_ = newest.stamp;
    // A newer photo that is not usable yet may be the true test shot.
    for (const Arrival& other : arrivals_.all()) {
      if (is_same_body(other.settings, body_)) test_stamp_ = std::max(test_stamp_, other.last_stamp);
    }
    camera_clock_.emplace(test_stamp_, test_asked_, started_by(newest) + (test_stamp_ - newest.stamp));
    person_.tell(fmt::format("  The test shot is {}.", shown_name(newest)));
    return {{{.photo = newest.copy, .released = test_asked_, .finished = newest.arrived}}};
  }
  return hand_on(usable, count, timeout);
}

// The first that were taken, so that nobody chooses among a burst. Each is named: its copy loses the name.
Delivery HandShots::hand_on(const std::vector<Arrival*>& usable, std::size_t count, Seconds timeout) {
  Delivery delivery;
  for (const Arrival* arrival : usable) {
    if (delivery.shots.size() == count) {
      person_.tell(fmt::format("  Not judged: {} is more than was asked for.", shown_name(*arrival)));
      continue;
    }
    person_.tell(fmt::format("  Using {}.", shown_name(*arrival)));
    has_handed_on_photos_ = true;
    const Seconds latest_start = std::min(camera_clock_->latest_start(arrival->stamp), started_by(*arrival));
    delivery.shots.push_back({.photo = arrival->copy,
                              .released = camera_clock_->earliest_start(arrival->stamp),
                              .finished = latest_start + exposure_});
  }
  if (delivery.shots.size() == count) return delivery;
  delivery.problem = trouble_;
  // No new test shot is asked for: with files this late, it could be an old photo.
  if (clock_may_be_back_ && usable.empty()) {
    delivery.problem +=
        ". If you took it as asked, the camera's clock has been put back: stop, and run the command again with an "
        "empty folder to watch";
  }
  delivery.is_undecodable = std::ranges::any_of(
      arrivals_.all(), [](const Arrival& arrival) { return arrival.is_open && !arrival.fault.value_or("").empty(); });
  if (trouble_.empty()) {
    delivery.problem = fmt::format("{} came from {} in {}", counted(usable.size(), "new photo"), camera_.model(),
                                   time_left_text(timeout));
    if (usable.empty()) delivery.problem += ". Check that the camera's program saves its files in that folder";
  }
  return delivery;
}

bool HandShots::listen(Awaited awaited) {
  person_.stop_if_interrupted();
  const CameraEvent event = camera_.next_event(folder_poll);
  if (event.kind == CameraEvent::Kind::file_added) take_in(event.file, awaited);
  return event.kind != CameraEvent::Kind::none;
}

void HandShots::take_in(const CameraFile& file, Awaited awaited) {
  Arrival* arrival = arrivals_.sort_in(file, clock_.now());
  if (arrival == nullptr) {
    trouble_ = file.name +
               " is cut short, or does not say when it was taken. Have the camera's own files delivered, "
               "with their EXIF data";
    return;
  }
  const bool is_ours = camera_clock_ && is_same_body(arrival->settings, body_);
  if (is_ours) {
    if (!has_asked_for_photos_ && arrival->last_stamp > test_stamp_) {
      // Nothing else has been asked for, so this may be the true test shot.
      test_stamp_ = arrival->last_stamp;
      camera_clock_.emplace(test_stamp_, test_asked_, started_by(*arrival));
    }
    camera_clock_->note_arrival(arrival->stamp, started_by(*arrival));
  }
  if (camera_clock_ && camera_clock_->is_contradicted()) {
    camera_clock_.reset();
    trouble_ = file.name +
               " came sooner than its time allows: the test shot was an old photo, or the camera's clock "
               "was changed";
    if (std::exchange(has_handed_on_photos_, false)) throw DiscreditedPhotos(trouble_);
    arrival->is_open = false;
    return;
  }
  if (awaited == Awaited::nothing) arrival->is_open = false;
  // For every file, since the second of RAW+JPEG may have the earlier stamp.
  if (arrival->is_open) {
    std::string doubt;
    if (awaited == Awaited::test_shot) {
      doubt = doubt_about_test_shot(*arrival);
    } else {
      doubt = doubt_about_photo(*arrival);
    }
    if (!doubt.empty()) {
      arrival->is_open = false;
      // One example serves for a card full of old photos.
      if (awaited == Awaited::photos || trouble_.empty()) {
        person_.tell(fmt::format("  Passed over: {} {}.", file.name, doubt));
      }
      trouble_ = fmt::format("{} {}", file.name, doubt);
    }
  }
  const bool is_test_shot = is_ours && arrival->last_stamp == test_stamp_;
  if (arrival->is_open) arrivals_.copy(file, *arrival);
  if (arrival->is_open && arrival->copy_is_raw) sends_raw_ = true;
  if (is_test_shot && has_raw_extension(path_from(file.name))) sends_raw_ = true;
}

std::string HandShots::doubt_about_test_shot(const Arrival& arrival) {
  for (const Arrival& earlier : arrivals_.all()) {
    if (earlier.stamp > arrival.stamp && is_same_body(earlier.settings, arrival.settings)) {
      return fmt::format(
          "is older than {}, which came before. If the camera's clock was put back, watch an empty folder",
          shown_name(earlier));
    }
  }
  return {};
}

std::string HandShots::doubt_about_photo(const Arrival& arrival) {
  if (!is_same_body(arrival.settings, body_)) return "is from another camera than the test shot";
  const Seconds too_early = asked_ - camera_clock_->earliest_start(arrival.stamp);
  if (too_early <= Seconds(0)) return {};
  if (camera_clock_->latest_start(arrival.stamp) < asked_) {
    clock_may_be_back_ = true;
    return "was taken before the screen was ready for it";
  }
  // Only one that the operator can have taken as told shows that the pause is too short.
  if (camera_clock_->latest_start(arrival.stamp) >= asked_ + pause()) pause_ = pause() + too_early + Seconds(1);
  return "may have been taken before the screen was ready for it";
}

// Nothing is decoded until `least` have come, so that the work cannot disturb the pattern during an exposure.
std::vector<Arrival*> HandShots::usable_arrivals(std::size_t least, bool raw_may_follow) {
  std::vector<Arrival*> found;
  for (Arrival& arrival : arrivals_.all()) {
    if (!arrival.is_open) continue;
    if (arrival.copy_is_raw || !raw_may_follow) {
      found.push_back(&arrival);
    } else if (least == 0) {
      trouble_ = shown_name(arrival) + " came without its RAW file";
    }
  }
  if (found.size() < least) return {};
  std::erase_if(found, [&](Arrival* arrival) {
    if (Arrivals::is_usable(*arrival)) return false;
    trouble_ = fmt::format("{} {}", shown_name(*arrival), arrival->fault.value_or("could not be read"));
    return true;
  });
  std::ranges::sort(found, {}, &Arrival::stamp);
  return found;
}

Seconds HandShots::started_by(const Arrival& arrival) const {
  return arrival.arrived - std::min(exposure_, arrival.settings.exposure.value_or(Seconds(0)));
}

}  // namespace screenproof
