#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/io/file.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// One row of a batch: a jitter pair, a frame-drop photo, or files that cannot be made into either.
struct Job {
  enum class Test { jitter, framedrop };
  std::string display;
  Test test = Test::jitter;
  std::optional<double> rate_hz;  // The highest, for random frame drop.
  std::optional<double> random_min_hz;
  std::vector<Path> files;
  bool rate_is_inferred = false;  // From the order on a card.
  std::string problem;            // Why it cannot be run.
  std::optional<Corners> corners;
  std::optional<Path> flat;
  bool flat_is_optional = false;  // It was found near the photos, not listed.
};

struct PlanOptions {
  std::optional<std::vector<VideoRate>> card_rates;
  // For frame-drop photos whose names do not say.
  std::optional<double> max_rate_hz;
  std::optional<double> min_rate_hz;
};

struct Plan {
  std::vector<Job> jobs;
  std::vector<Path> unused_photos;
  std::vector<InputFile> lists;
  std::vector<Path> lists_in_a_code_page;
};

// Finds the work in folders of photos and in CSV lists, sorted by display, test and rate. Throws an InputError for
// a source that cannot be read or holds no photos.
Plan plan_batch(const std::vector<Path>& sources, const PlanOptions& options = {});

// Table 2-3 asks for a range that reaches down to it. The lines counted in the photo check it.
constexpr double usual_min_rate_hz = 48;

}  // namespace screenproof
