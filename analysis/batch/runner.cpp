// Runs a plan's jobs: the jitter sets first, a few at a time, and then the frame-drop photos.

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "analysis/batch/batch.hpp"
#include "analysis/batch/job_text.hpp"
#include "analysis/batch/photo_store.hpp"
#include "analysis/batch/sets.hpp"
#include "analysis/batch/summary.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/photo/jitter/jitter.hpp"

namespace screenproof {
namespace {

std::map<std::string, std::string> hashes_by_path(const std::vector<InputFile>& inputs) {
  std::map<std::string, std::string> hashes;
  for (const InputFile& input : inputs) hashes[input.path] = input.sha256;
  return hashes;
}

Result failed_job(Job job, std::string problem) {
  job.problem = std::move(problem);
  Result result = planned_result(job);
  for (const Path& file : job.files) {
    try {
      result.inputs.push_back(hash_input(file));
    } catch (const InputError&) {
      // The message names it already.
    }
  }
  return result;
}

// Whatever goes wrong with one job, the others go on.
Result attempt_job(const Job& job, const std::function<Result()>& judge) {
  try {
    Result result = judge();
    const Check* rate = result.find_check("rate");
    if (job.rate_is_inferred && rate != nullptr && rate->status == Status::invalid) {
      return failed_job(job, fmt::format("{}: the order of the rates seems wrong; give it with {}. {}",
                                         text_of(job.files[0]), name_of(card_rates_setting), rate->message));
    }
    result.fields.set("display", job.display);
    return result;
  } catch (const InputError& failure) {
    return failed_job(job, failure.what());
  } catch (const std::exception& failure) {
    return failed_job(job, fmt::format("{}: {}", text_of(job.files[0]), failure.what()));
  }
}

constexpr Setting job_rate_setting{"rate", "the highest rate"};
constexpr Setting job_min_rate_setting{"min-rate", "the lowest rate"};

// Rounded as it is recorded, so that the photo alone can be judged again with the same result.
double rate_within(double hz, double lowest_hz, double highest_hz, const Setting& setting) {
  const double rounded_hz = round_to(hz, rate_decimals);
  if (rounded_hz >= lowest_hz && rounded_hz <= highest_hz) return rounded_hz;
  throw UsageError(fmt::format("{} must be a number from {} to {}, not \"{}\"", name_of(setting), lowest_hz, highest_hz,
                               job_rate_text(hz)));
}

Result judge_framedrop_job(const Job& job, const GivenShape& shape, bool with_pictures) {
  FramedropOptions options{
      .rate_hz = rate_within(*job.rate_hz, lowest_framedrop_rate_hz, highest_framedrop_rate_hz, job_rate_setting),
      .corners = job.corners,
      .with_pictures = with_pictures,
      .aspect = shape.aspect};
  if (job.random_min_hz)
    options.random_min_hz =
        rate_within(*job.random_min_hz, lowest_random_rate_hz, options.rate_hz, job_min_rate_setting);
  Result result = judge_framedrop(job.files[0], options);
  shape.record_in(result);
  return result;
}

class BatchRun {
 public:
  BatchRun(const std::vector<Job>& jobs, const BatchOptions& options, BatchHooks& hooks)
      : jobs_(jobs),
        options_(options),
        hooks_(hooks),
        sets_(planned_sets(jobs)),
        store_(files_of_each_set()),
        results_(jobs.size()) {}

  std::vector<Result> run(int threads) {
    std::vector<std::size_t> lone_jobs;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      if (jobs_[i].test != Job::Test::jitter || !jobs_[i].problem.empty()) lone_jobs.push_back(i);
    }
    for_each_in_pipeline(sets_.size(), sets_at_once(threads), [&](std::size_t i) { run_set(sets_[i]); });
    for_each_in_pipeline(lone_jobs.size(), threads, [&](std::size_t i) { run_lone_job(lone_jobs[i]); });
    return std::move(results_);
  }

 private:
  // Enough for a pair on each thread, and one more to take up the threads that a set leaves idle between its stages.
  int sets_at_once(int threads) const {
    const std::size_t usual_size = std::max<std::size_t>(1, jobs_.size() / std::max<std::size_t>(1, sets_.size()));
    return std::min(threads, 2 + (threads - 1) / static_cast<int>(usual_size));
  }

  std::vector<JitterPair> pairs_of(const std::vector<std::size_t>& members) const {
    std::vector<JitterPair> pairs;
    for (const std::size_t member : members) {
      const Job& job = jobs_[member];
      pairs.push_back(
          {job.files[0], job.files[1], *video_rate_near(*job.rate_hz), job.corners, job.flat, job.flat_is_optional});
    }
    return pairs;
  }

  std::vector<std::vector<Path>> files_of_each_set() const {
    std::vector<std::vector<Path>> files;
    for (const PlannedSet& set : sets_) files.push_back(photos_and_flats_of(pairs_of(set.members)));
    return files;
  }

  std::optional<Result> unchanged_result(const JobInSet& job, const std::vector<Path>& files, PhotoStore& store) const {
    std::optional<Result> earlier = hooks_.earlier_result(job);
    if (!earlier) return std::nullopt;
    Result now{.inputs = store.inputs(files)};
    options_.shape.record_in(now);
    if (hashes_by_path(now.inputs) != hashes_by_path(earlier->inputs)) return std::nullopt;
    return attempt_job(jobs_[job.index], [&] { return std::move(*earlier); });
  }

  void finish(std::size_t job, Result result) {
    result.figures = std::vector<Figure>();
    hooks_.finished(job, result);
    results_[job] = std::move(result);
  }

  void run_lone_job(std::size_t index) {
    const Job& job = jobs_[index];
    if (!job.problem.empty()) {
      finish(index, failed_job(job, job.problem));
      return;
    }
    const JobInSet alone{.index = index};
    PhotoStore own({job.files});
    std::optional<Result> result = unchanged_result(alone, job.files, own);
    if (!result) {
      result = attempt_job(job, [&] { return judge_framedrop_job(job, options_.shape, hooks_.wants_details()); });
      if (!result->is_error) hooks_.judged(alone, *result);
    }
    finish(index, std::move(*result));
  }

  // The batch lists every file once already, and a thousand pairs should not each list fifty.
  void finish_pair(std::size_t job, Result result) {
    std::set<std::string> own;
    for (const Path& file : photos_and_flats_of(pairs_of({job}))) own.insert(text_of(file));
    if (options_.shape.edid) own.insert(options_.shape.edid->file.path);
    std::erase_if(result.inputs, [&](const InputFile& input) { return !own.contains(input.path); });
    result.inputs.shrink_to_fit();
    finish(job, std::move(result));
  }

  JobInSet job_in(const PlannedSet& set, std::size_t job) const {
    const auto place = std::find(set.members.begin(), set.members.end(), job);
    return {job, pairs_of(set.members), static_cast<std::size_t>(place - set.members.begin())};
  }

  void run_set(const PlannedSet& set) {
    const std::vector<Path> files = photos_and_flats_of(pairs_of(set.members));
    std::vector<std::size_t> undone;
    for (const std::size_t job : set.judged) {
      if (std::optional<Result> earlier = unchanged_result(job_in(set, job), files, store_)) {
        finish_pair(job, std::move(*earlier));
      } else {
        undone.push_back(job);
      }
    }
    try {
      if (!undone.empty()) judge_pairs(set, undone, files);
    } catch (const OutputError&) {
      throw;
    } catch (const std::exception& failure) {
      // Such as a lack of memory. The other displays go on.
      for (const std::size_t job : undone)
        finish(job, failed_job(jobs_[job], fmt::format("{}: {}", text_of(jobs_[job].files[0]), failure.what())));
    }
    store_.release(files);
  }

  void judge_pairs(const PlannedSet& set, const std::vector<std::size_t>& wanted, const std::vector<Path>& files) {
    const JitterSet photos = store_.jitter_set(
        pairs_of(set.members), {options_.shape.aspect, options_.difference_only, hooks_.wants_details()});
    for_each_in_parallel(wanted.size(), [&](std::size_t i) {
      const std::size_t job = wanted[i];
      const JobInSet in_set = job_in(set, job);
      Result result = attempt_job(jobs_[job], [&] {
        Result judged = photos.judge(in_set.own);
        store_.add_inputs(photos_and_flats_of(pairs_of({job})), judged);
        options_.shape.record_in(judged);
        if (hooks_.wants_details()) store_.add_inputs(files, judged);
        return judged;
      });
      if (!result.is_error) hooks_.judged(in_set, result);
      finish_pair(job, std::move(result));
    });
  }

  const std::vector<Job>& jobs_;
  const BatchOptions& options_;
  BatchHooks& hooks_;
  std::vector<PlannedSet> sets_;
  PhotoStore store_;
  std::vector<Result> results_;
};

// A plan need not come from plan_batch.
void require_whole(const Job& job) {
  if (!job.problem.empty()) return;
  if (job.test == Job::Test::jitter && (job.files.size() != 2 || !video_rate_near(job.rate_hz.value_or(0)))) {
    throw UsageError("a jitter job needs two photos and one of the standard's rates");
  }
  if (job.test == Job::Test::framedrop && (job.files.size() != 1 || !job.rate_hz)) {
    throw UsageError("a frame-drop job needs one photo and a rate");
  }
}

}  // namespace

BatchOutcome judge_batch(const Plan& plan, const BatchOptions& options) {
  BatchHooks none;
  return judge_batch(plan, options, none);
}

BatchOutcome judge_batch(const Plan& plan, const BatchOptions& options, BatchHooks& hooks) {
  if (options.threads.value_or(1) < 1) throw UsageError("a batch needs at least one thread");
  for (const Job& job : plan.jobs) require_whole(job);
  std::vector<Result> parts;
  with_threads(options.threads, [&](int threads) {
    hooks.begin(plan.jobs, options);
    parts = BatchRun(plan.jobs, options, hooks).run(threads);
    hooks.end();
  });
  BatchOutcome outcome = batch_outcome(plan, std::move(parts));
  if (options.difference_only) outcome.result.message += " " + std::string(difference_only_note);
  return outcome;
}

}  // namespace screenproof
