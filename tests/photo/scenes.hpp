#pragma once

#include <gmock/gmock.h>

#include "analysis/photo/jitter/jitter.hpp"
#include "capture/simulated/box_photos.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

inline VideoRate fps(double hz) { return *video_rate_near(hz); }

inline BoxScene jpeg_scene() {
  BoxScene scene;
  scene.bench.sensor.file = BenchSensor::File::jpeg;
  return scene;
}

inline Result judged_files(const std::string& a, const std::string& b, const JitterOptions& options) {
  const ScratchFolder folder;
  return judge_jitter(folder.write("a", a), folder.write("b", b), options);
}

inline Result judged_pair(const BoxScene& scene, double hz = 24) {
  return judged_files(jitter_photo(scene, fps(hz), 0).bytes, jitter_photo(scene, fps(hz), 1).bytes, {.rate = fps(hz)});
}

inline std::string findings_of(const Result& result) {
  std::string text;
  for (const Check& check : result.checks)
    text += "\n" + check.id + " " + std::string(name_of(check.status)) + ": " + check.message;
  return text;
}

inline std::optional<Basis> basis_of(const Result& result, std::string_view id) {
  for (const Premise& premise : result.premises) {
    if (premise.id == id) return premise.basis;
  }
  return std::nullopt;
}

// The check has this status, its message holds `words`, and the verdict follows from it.
inline testing::AssertionResult decided_by(const Result& result, std::string_view id, Status status,
                                           std::string_view words = "") {
  const Check* check = result.find_check(id);
  const bool matches = check != nullptr && check->status == status && check->message.find(words) != std::string::npos &&
                       name_of(result.verdict()) == name_of(status == Status::warn ? Status::pass : status);
  return matches ? testing::AssertionSuccess() : testing::AssertionFailure() << findings_of(result);
}

}  // namespace screenproof
