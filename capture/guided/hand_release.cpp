#include "capture/guided/hand_release.hpp"

#include <fmt/core.h>

#include <utility>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/camera/setting_values.hpp"

namespace screenproof {
namespace {

// Enough to fetch a card, and within the two minutes for which the display remembers its frames.
constexpr Seconds time_to_deliver{100};
constexpr Seconds time_to_read{3};
constexpr int most_unanswered_requests = 3;

}  // namespace

HandRelease::HandRelease(Camera& camera, PatternDisplay& display, Operator& person, Clock& clock, Accept accept)
    : display_(display),
      person_(person),
      clock_(clock),
      accept_(std::move(accept)),
      shots_(camera, person, clock, adaptive_sync_cts.photos.exposure) {}

PatternShot HandRelease::take(const Path& stem, std::size_t count, const WantedSettings& wanted) {
  for (int unanswered = 0; spare_.empty();) {
    if (unanswered == most_unanswered_requests && !person_.attended()) {
      throw DeviceError(problem_ + ". Once that is mended, the same command carries on");
    }
    if (shots_.needs_test_shot() || !has_good_test_shot_) {
      problem_ = ask_for_test_shot(wanted);
    } else {
      problem_ = ask_for_photos(count, wanted);
    }
    if (!problem_.empty()) ++unanswered;
  }
  PatternShot photo = std::move(spare_.front());
  spare_.pop_front();
  const Path saved = path_from(text_of(stem) + text_of(photo.shot.photo.extension()));
  refuse_to_overwrite(saved);
  write_file(saved, read_file(photo.shot.photo, input_size(photo.shot.photo)));
  photo.shot.photo = saved;
  return photo;
}

// The operator cannot know beforehand when it will be asked for, and so cannot take it early.
std::string HandRelease::ask_for_test_shot(const WantedSettings& wanted) {
  instruct(
      fmt::format("Set the camera to {}. Let any earlier photos arrive, and do not shoot yet.", settings_text(wanted)));
  shots_.catch_up();
  const std::string request = "Take one test shot now, at once.";
  const Delivery delivery = shots_.await_test_shot(time_to_deliver, [&] {
    display_.set_caption(request);
    person_.tell("  " + request);
  });
  has_good_test_shot_ = !delivery.shots.empty() && accept_(examine_test_shot(delivery.shots.front().photo, wanted));
  return delivery.problem;
}

std::string HandRelease::ask_for_photos(std::size_t count, const WantedSettings& wanted) {
  shots_.catch_up();
  if (shots_.needs_test_shot()) return shots_.last_trouble();
  instruct(fmt::format("Set ISO {:g}. Once the screen is free of text, wait {:g} s, then take {}.",
                       standard_iso(wanted.iso.value()), shots_.pause().count(), counted(count, "photo")));
  display_.set_caption("");
  clock_.sleep_for(caption_fading);
  const Delivery delivery = shots_.await_photos(count, time_to_deliver);
  for (const Shot& shot : delivery.shots)
    spare_.push_back({shot, display_.frames_between(shot.released, shot.finished)});
  display_.set_caption("Checking the photos. Do not shoot. " + display_.info().stop_key + " stops the run.");
  return delivery.problem;
}

void HandRelease::instruct(const std::string& instruction) {
  std::string text = instruction;
  if (!problem_.empty()) text = fmt::format("{}. {}", std::exchange(problem_, {}), instruction);
  person_.confirm("  " + text);
  if (person_.attended()) return;
  display_.set_caption(text);
  count_down(person_, clock_, time_to_read, "Time to set the camera");
}

}  // namespace screenproof
