#include "capture/guided/alignment.hpp"

#include <fmt/core.h>

#include "analysis/photo/jitter/jitter.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_to_adjust{5};

// The photo is judged as both of a pair, so that "good" means exactly what a run will accept. Only the checks that
// are about one photo are kept.
PhotoFindings judge_test_shot(const Path& photo, const VideoRate& rate, std::optional<double> aspect) {
  const PhotoFindings pair = jitter_outcome(photo, photo, {.rate = rate, .aspect = aspect}).findings;
  PhotoFindings shot{.photos = {pair.photos.front()}, .recommended_iso = pair.recommended_iso};
  for (const char* id : {"framing", "shape", "light", "focus", "exposure", "gray-level", "camera-settings"}) {
    if (const Check* check = pair.find_check(id)) shot.checks.push_back(*check);
  }
  return shot;
}

Result alignment_result(const PhotoFindings& last_shot, int shots, bool is_good, const PhotoSession& session) {
  Result result{
      .test = "align", .title = "Camera alignment", .simulated = last_shot.simulated(), .checks = last_shot.checks};
  if (is_good) result.message = "Good. Leave the camera as it is.";
  for (const Check& warning : session.warnings()) result.checks.push_back(warning);
  result.fields = Value::Object{{"recommended_iso", last_shot.recommended_iso}, {"shots", shots}};
  return result;
}

std::string advice_from(const PhotoFindings& shot) {
  std::string advice;
  for (const Check& check : shot.checks) {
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
    const PhotoFindings findings =
        judge_test_shot(session.take(folder / fmt::format("shot-{}", shot)).photo, rate, session.aspect());
    std::string advice = advice_from(findings);
    const bool is_good = advice.empty();
    if (is_good) advice = " good.";
    session.announce(fmt::format("Shot {}:{}", shot, advice));
    if (is_good || shot >= most_shots) return alignment_result(findings, shot, is_good, session);
    if (findings.recommended_iso) session.set_camera(*findings.recommended_iso);
    count_down(rig.person, rig.clock, time_to_adjust, "Time to adjust the camera");
  }
}

}  // namespace screenproof
