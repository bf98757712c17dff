#include "tests/support/photo_cases.hpp"

#include <fmt/core.h>

#include "analysis/core/statistics.hpp"
#include "analysis/io/json/json.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

Value expected_verdict(const std::string& path, const PhotoTrial& trial) {
  if (trial.truth && trial.doubt.empty()) return Value::Object{{"path", path}, {"is", name_of(*trial.truth)}};
  Value::Array right{"pass", "fail", "invalid"};
  if (trial.truth) right = {name_of(*trial.truth), "invalid"};
  return Value::Object{{"path", path}, {"is", right}, {"one_of", true}};
}

Value true_corners(const PhotoTrial& trial) {
  Value::Array corners;
  for (const Point corner : trial.corners)
    corners.emplace_back(Value::Array{round_to(corner.x, 1), round_to(corner.y, 1)});
  return corners;
}

Value true_durations(const JitterTrial& trial) {
  Value::Array zones;
  for (std::size_t zone = 0; zone < trial.shown[0].size(); ++zone)
    zones.emplace_back(
        Value::Array{round_to(trial.shown[0][zone].count(), 3), round_to(trial.shown[1][zone].count(), 3)});
  return zones;
}

std::string explanation(const PhotoTrial& trial) {
  return trial.in_words() + (trial.doubt.empty() ? "" : "; a retake is right too, for " + trial.doubt);
}

void write_lone_case(const Path& folder, const PhotoTrial& trial, const Value::Array& arguments,
                     const Value& shown_ms) {
  constexpr double corner_tolerance = 0.01;  // Of the diagonal.
  Value::Array expected{expected_verdict("verdict", trial)};
  if (trial.truth && trial.doubt.empty()) {
    const double within_px = round_to(corner_tolerance * length(trial.corners[2] - trial.corners[0]), 1);
    expected.emplace_back(
        Value::Object{{"path", "photos.0.corners"}, {"is", true_corners(trial)}, {"within", within_px}});
  }
  write_file(folder / "case.json", json_text(Value::Object{{"args", arguments},
                                                           {"expect", expected},
                                                           {"why", explanation(trial)},
                                                           {"corners", true_corners(trial)},
                                                           {"shown_ms", shown_ms}}));
}

}  // namespace

void write_jitter_case(unsigned seed, const Path& folder) {
  const JitterTrial trial = field_jitter_trial(seed, folder);
  write_lone_case(
      folder, trial,
      {"jitter", text_of(trial.files[0].filename()), text_of(trial.files[1].filename()), "--rate", trial.rate.name},
      true_durations(trial));
}

void write_set_case(unsigned seed, const Path& folder) {
  const std::vector<JitterTrial> set = field_jitter_set(seed, folder / "display");
  Value::Array expected;
  Value::Array explanations;
  Value::Array shown_ms;
  for (const JitterTrial& trial : set) {
    expected.push_back(expected_verdict(fmt::format("results.{}.verdict", expected.size()), trial));
    explanations.emplace_back(fmt::format("{} fps: {}", trial.rate.name, explanation(trial)));
    shown_ms.push_back(true_durations(trial));
  }
  write_file(folder / "case.json", json_text(Value::Object{{"args", Value::Array{"batch", "display"}},
                                                           {"expect", expected},
                                                           {"why", explanations},
                                                           {"corners", true_corners(set.front())},
                                                           {"shown_ms", shown_ms}}));
}

void write_framedrop_case(unsigned seed, const Path& folder) {
  const FramedropTrial trial = field_framedrop_trial(seed, folder);
  Value::Array arguments{"framedrop", text_of(trial.file.filename()), "--rate", fmt::format("{}", trial.rate_hz)};
  if (trial.random_min_hz)
    arguments.insert(arguments.end(), {"--random", "--min-rate", fmt::format("{}", *trial.random_min_hz)});
  Value::Array shown_ms;
  for (const Milliseconds shown : trial.shown) shown_ms.emplace_back(round_to(shown.count(), 3));
  write_lone_case(folder, trial, arguments, shown_ms);
}

}  // namespace screenproof
