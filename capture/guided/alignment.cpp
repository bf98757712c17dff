#include "capture/guided/alignment.hpp"

#include <fmt/core.h>

#include "analysis/photo/jitter/jitter.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_to_adjust{5};

// The photo is judged as both of a pair, so that "good" means exactly what a run will accept. Only the checks that
// are about one photo are kept.
Result judge_test_shot(const Path& photo, const VideoRate& rate, std::optional<double> aspect) {
  const Result pair = judge_jitter(photo, photo, {.rate = rate, .aspect = aspect});
  Result result{.test = "align", .title = "Camera alignment", .simulated = pair.simulated};
  for (const char* id : {"framing", "shape", "light", "focus", "exposure", "gray-level", "camera-settings"}) {
    if (const Check* check = pair.find_check(id)) result.checks.push_back(*check);
  }
  result.fields.set("recommended_iso", pair.fields["recommended_iso"]);
  return result;
}

std::string advice_from(const Result& result) {
  std::string advice;
  for (const Check& check : result.checks) {
    const bool is_thin_border = check.id == "framing" && check.status == Status::warn;
    if (check.status == Status::invalid || is_thin_border) advice += fmt::format("\n  {}.", check.message);
  }
  return advice;
}

}  // namespace

Result run_alignment(const PhotoRig& rig, const std::function<Pattern(PixelSize)>& pattern, const VideoRate& rate,
                     const Path& folder, int most_shots) {
  PhotoSession session(rig);
  session.set_camera(rate.iso);
  session.show(pattern, "Aligning the camera");
  for (int shot = 1;; ++shot) {
    Result result = judge_test_shot(session.take(folder / fmt::format("shot-{}", shot)).photo, rate, session.aspect());
    const std::string advice = advice_from(result);
    session.announce(fmt::format("Shot {}:{}", shot, advice.empty() ? " good." : advice));
    if (advice.empty() || shot >= most_shots) {
      if (advice.empty()) result.message = "Good. Leave the camera as it is.";
      result.fields.set("shots", shot);
      result.checks.insert(result.checks.end(), session.warnings().begin(), session.warnings().end());
      return result;
    }
    if (const Value& iso = result.fields["recommended_iso"]; iso.is_number()) session.set_camera(iso.number());
    count_down(rig.person, rig.clock, time_to_adjust, "Time to adjust the camera");
  }
}

}  // namespace screenproof
