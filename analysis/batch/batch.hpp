#pragma once

// Every jitter pair and frame-drop photo in folders, for any number of displays:
//
//   const BatchOutcome outcome = judge_batch(plan_batch({"photos"}));
//   for (const DisplaySummary& display : outcome.displays) show(display.name, display.verdict);
//
// Planning decodes no photo. It takes each one's display and rate from a list, from the names on its path, or from the
// order of the shots on a card. Judging then holds those against the photos. What cannot be paired or read is an error
// in its own row, and the other rows go on.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/core/setting.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/io/file.hpp"
#include "analysis/photo/jitter/jitter_set.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

// One row of a batch: a jitter pair, a frame-drop photo, or files that cannot be made into either.
struct Job {
  enum class Test { jitter, framedrop };
  std::string display;
  Test test = Test::jitter;
  std::optional<double> rate_hz;        // The highest, for random frame drop.
  std::optional<double> random_min_hz;  // Only for random frame drop.
  std::vector<Path> files;
  bool rate_is_inferred = false;  // From the order on a card.
  std::string problem;            // Why it cannot be run.
  std::optional<Corners> corners;
  std::optional<Path> flat;
  bool flat_is_optional = false;  // It was found near the photos, not listed.
};

// Table 2-3 asks for a range that reaches down to it. The lines counted in the photo check it.
constexpr double usual_min_rate_hz = 48;

struct PlanOptions {
  // The order of the pairs on a card. By default the standard's ten rates, rising.
  std::optional<std::vector<VideoRate>> card_rates;
  // For frame-drop photos whose names do not say.
  std::optional<double> max_rate_hz;
  std::optional<double> min_rate_hz;
};
constexpr Setting card_rates_setting{"rates", "the option card_rates"};
constexpr Setting batch_max_rate_setting{"max-rate", "the option max_rate_hz"};

struct Plan {
  std::vector<Job> jobs;
  std::vector<Path> unused_photos;
  std::vector<InputFile> lists;
  std::vector<Path> lists_in_a_code_page;
};

// Finds the work in folders of photos and in CSV lists, sorted by display, test and rate. Throws an InputError for
// a source that cannot be read or holds no photos.
Plan plan_batch(const std::vector<Path>& sources, const PlanOptions& options = {});

// The pairing alone, for a person to check.
Result dry_run_result(const Plan& plan);

// The screen's true shape, where it is known from outside the photos.
struct GivenShape {
  std::optional<double> aspect;  // Width over height, or its inverse for a screen that is turned.
  std::optional<Edid> edid;      // If `aspect` was taken from it.

  // Makes the EDID an input of the result, and warns of damage in it.
  void record_in(Result& result) const;
};

// By the native resolution, or else the physical size.
std::optional<double> reported_aspect(const Edid& edid);

struct BatchOptions {
  std::optional<int> threads;    // By default one for each core.
  bool difference_only = false;  // Judge jitter by clause 9.5 alone.
  GivenShape shape;
};

// A job, with the jitter pairs that are judged together with it.
struct JobInSet {
  std::size_t index = 0;          // Among the plan's jobs.
  std::vector<JitterPair> pairs;  // None for frame drop.
  std::size_t own = 0;            // Among `pairs`.
};

// For a caller that keeps each job's details, resumes a run or shows its progress. Between begin() and end(), threads
// call these at the same time, but never for the same job.
class BatchHooks {
 public:
  virtual ~BatchHooks() = default;

  // Both arguments last until end(), which is not called after an exception.
  virtual void begin(const std::vector<Job>& /*jobs*/, const BatchOptions& /*options*/) {}
  // Whether judged() should get pictures, and every file of the set as an input.
  virtual bool wants_details() const { return false; }
  // What judged() got in an earlier run with the same options. It is used if none of its inputs has changed.
  virtual std::optional<Result> earlier_result(const JobInSet& /*job*/) { return std::nullopt; }
  // A new result that is no error. Its figures are dropped after this.
  virtual void judged(const JobInSet& /*job*/, Result& /*result*/) {}
  // Any job's result, as the batch will hold it.
  virtual void finished(std::size_t /*index*/, Result& /*result*/) {}
  virtual void end() {}
};

// Where a test was photographed more than once, the worst counts. A test without photos has no verdict.
struct DisplaySummary {
  std::string name;
  Verdict verdict = Verdict::pass;
  std::vector<std::optional<Verdict>> jitter;  // At each of the standard's rates, in its order.
  std::optional<Verdict> fixed_framedrop;
  std::optional<Verdict> random_framedrop;

  std::vector<VideoRate> missing_rates() const;
};

struct BatchOutcome {
  std::vector<Job> jobs;
  std::vector<DisplaySummary> displays;
  // Its parts are the results of `jobs`, in the same order. A missing rate is a warning, and leaves the verdict as it
  // is.
  Result result;
};

// Memory depends on the threads and on the size of a set, not on the number of jobs.
BatchOutcome judge_batch(const Plan& plan, const BatchOptions& options = {});
BatchOutcome judge_batch(const Plan& plan, const BatchOptions& options, BatchHooks& hooks);

}  // namespace screenproof
