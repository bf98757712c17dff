#include "src/batch/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <mutex>
#include <set>

#include "analysis/batch/photo_store.hpp"
#include "analysis/batch/sets.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "src/cli/photo_options.hpp"
#include "src/cli/set_options.hpp"
#include "src/output/html/report_page.hpp"
#include "src/output/report_folder.hpp"
#include "src/output/terminal.hpp"

namespace screenproof {
namespace {

class ProgressBar {
 public:
  explicit ProgressBar(std::size_t total) : total_(total) { show(0); }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() {
    if (on_terminal_) std::fputs("\r\x1b[K", stderr);
  }

  void advance() {
    const std::scoped_lock lock(mutex_);
    show(std::min(++done_, total_));
  }

 private:
  void show(std::size_t done) const {
    constexpr std::size_t width = 30;
    if (!on_terminal_ || total_ == 0) return;
    std::fputs(fmt::format("\r[{:<{}}] {} of {}", std::string(done * width / total_, '#'), width, done, total_).c_str(),
               stderr);
  }

  std::mutex mutex_;
  std::size_t done_ = 0;
  std::size_t total_;
  bool on_terminal_ = stderr_is_terminal();
};

std::string test_name(const Job& job) { return job.test == Job::Test::jitter ? "jitter" : "framedrop"; }
std::string rate_text(double hz) { return fmt::format("{:g}", round_to(hz, 3)); }

// The commands that would judge one job.
Invocation jitter_invocation(const PairInSet& pair, const RunOptions& options) {
  Invocation invocation{"jitter", arguments_for(pair)};
  std::vector<Invocation::Argument>& arguments = invocation.arguments;
  if (options.difference_only) arguments.push_back({"difference-only", ""});
  arguments.insert(arguments.end(), options.shape.arguments.begin(), options.shape.arguments.end());
  return invocation;
}

Invocation framedrop_invocation(const Job& job, const RunOptions& options) {
  Invocation invocation{"framedrop", {{"photo", text_of(job.files[0]), true}, {"rate", rate_text(*job.rate_hz)}}};
  std::vector<Invocation::Argument>& arguments = invocation.arguments;
  if (job.random_min_hz)
    arguments.insert(arguments.end(), {{"random", ""}, {"min-rate", rate_text(*job.random_min_hz)}});
  if (job.corners) arguments.push_back({"corners", corners_text(*job.corners)});
  arguments.insert(arguments.end(), options.shape.arguments.begin(), options.shape.arguments.end());
  return invocation;
}

std::vector<Path> details_folders(const std::vector<Job>& jobs, const Path& out) {
  constexpr std::size_t longest_name = 100;
  std::set<std::string> taken;
  std::vector<Path> folders;
  for (const Job& job : jobs) {
    std::string display = job.display;
    if (display.size() > longest_name) display = sha256_of(display);
    std::replace_if(
        display.begin(), display.end(),
        [](char c) {
          return (c >= 0 && c < ' ') || contains("/\\:*?\"<>|.", {&c, 1});
        },
        '_');
    const std::string wanted = fmt::format("{}/{}-{}{}", display.empty() ? "_" : display, test_name(job),
                                           job.random_min_hz ? "random-" : "", rate_text(job.rate_hz.value_or(0)));
    std::string name = wanted;
    for (int number = 2; !taken.insert(lower_case(name)).second; ++number) name = fmt::format("{}_{}", wanted, number);
    folders.push_back(out / "details" / path_from(name));
  }
  return folders;
}

// The whole report in `folder`, if this version made it with the same options. Its inputs may have changed.
std::optional<Result> stored_result(const Invocation& invocation, const Path& folder) {
  try {
    const Value json = read_json(folder / result_file_name);
    Result earlier = result_from_json(json, "");
    const auto is_same = [](const Invocation::Argument& a, const Invocation::Argument& b) {
      return a.name == b.name && a.value == b.value;
    };
    const std::vector<Invocation::Argument>& before = earlier.invocation.arguments;
    if (json["version"].text() != program_version() ||
        !std::equal(before.begin(), before.end(), invocation.arguments.begin(), invocation.arguments.end(), is_same)) {
      return std::nullopt;
    }
    for (const std::string& name : own_files_in(folder)) input_size(folder / path_from(name));
    input_size(folder / report_file_name);
    return earlier;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::map<std::string, std::string> hashes_by_path(const std::vector<InputFile>& inputs) {
  std::map<std::string, std::string> hashes;
  for (const InputFile& input : inputs) hashes[input.path] = input.sha256;
  return hashes;
}

Result failed(Job job, std::string problem) {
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
      return failed(job, fmt::format("{}: the order of the rates seems wrong; give it with --rates. {}",
                                     text_of(job.files[0]), rate->message));
    }
    result.fields.set("display", job.display);
    return result;
  } catch (const InputError& failure) {
    return failed(job, failure.what());
  } catch (const std::exception& failure) {
    return failed(job, fmt::format("{}: {}", text_of(job.files[0]), failure.what()));
  }
}

class BatchRun {
 public:
  BatchRun(const std::vector<Job>& jobs, const RunOptions& options)
      : jobs_(jobs),
        options_(options),
        sets_(planned_sets(jobs)),
        store_(files_of_each_set()),
        progress_(jobs.size()),
        results_(jobs.size()) {
    if (options.out) folders_ = details_folders(jobs, *options.out);
  }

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
    for (const PlannedSet& set : sets_) files.push_back(files_of(pairs_of(set.members)));
    return files;
  }

  std::optional<Result> earlier_result(std::size_t job, const Invocation& invocation, const std::vector<Path>& files,
                                       PhotoStore& store) const {
    if (!options_.out) return std::nullopt;
    std::optional<Result> earlier = stored_result(invocation, folders_[job]);
    if (!earlier) return std::nullopt;
    Result now{.inputs = store.inputs(files)};
    options_.shape.record_in(now);
    if (hashes_by_path(now.inputs) != hashes_by_path(earlier->inputs)) return std::nullopt;
    return attempt_job(jobs_[job], [&] { return std::move(*earlier); });
  }

  void save(std::size_t job, const Result& result) const {
    if (options_.out && !result.is_error) write_report_folder(result, folders_[job]);
  }

  void finish(std::size_t job, Result result) {
    if (options_.out && !result.is_error) result.details_folder = text_of(folders_[job]);
    result.figures = std::vector<Figure>();
    result.invocation.arguments.shrink_to_fit();
    results_[job] = std::move(result);
    progress_.advance();
  }

  void run_lone_job(std::size_t index) {
    const Job& job = jobs_[index];
    if (!job.problem.empty()) {
      finish(index, failed(job, job.problem));
      return;
    }
    Invocation invocation = framedrop_invocation(job, options_);
    PhotoStore own({job.files});
    std::optional<Result> result = earlier_result(index, invocation, job.files, own);
    if (!result) {
      if (options_.out) invocation.arguments.push_back({"out", text_of(folders_[index]), true});
      result = attempt_job(job, [&] { return run_analysis(invocation.command, Arguments(invocation.arguments)); });
      save(index, *result);
    }
    finish(index, std::move(*result));
  }

  // The batch lists every file once already, and a thousand pairs should not each list fifty.
  void finish_pair(std::size_t job, Result result) {
    std::set<std::string> own;
    for (const Path& file : files_of(pairs_of({job}))) own.insert(text_of(file));
    if (options_.shape.edid) own.insert(options_.shape.edid->file.path);
    std::erase_if(result.inputs, [&](const InputFile& input) { return !own.contains(input.path); });
    result.inputs.shrink_to_fit();
    finish(job, std::move(result));
  }

  Invocation invocation_in(const PlannedSet& set, std::size_t job) const {
    return jitter_invocation({pairs_of(set.members), place_in(set, job)}, options_);
  }

  static std::size_t place_in(const PlannedSet& set, std::size_t job) {
    return std::find(set.members.begin(), set.members.end(), job) - set.members.begin();
  }

  void run_set(const PlannedSet& set) {
    const std::vector<Path> files = files_of(pairs_of(set.members));
    std::vector<std::size_t> undone;
    for (const std::size_t job : set.judged) {
      if (std::optional<Result> earlier = earlier_result(job, invocation_in(set, job), files, store_)) {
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
        finish(job, failed(jobs_[job], fmt::format("{}: {}", text_of(jobs_[job].files[0]), failure.what())));
    }
    store_.release(files);
  }

  void judge_pairs(const PlannedSet& set, const std::vector<std::size_t>& wanted, const std::vector<Path>& files) {
    const JitterSet photos = store_.jitter_set(
        pairs_of(set.members), {options_.shape.aspect, options_.difference_only, options_.out.has_value()});
    for_each_in_parallel(wanted.size(), [&](std::size_t i) {
      const std::size_t job = wanted[i];
      Result result = attempt_job(jobs_[job], [&] {
        Result judged = photos.judge(place_in(set, job));
        judged.invocation = invocation_in(set, job);
        store_.add_inputs(files_of(pairs_of({job})), judged);
        options_.shape.record_in(judged);
        if (options_.out) store_.add_inputs(files, judged);
        return judged;
      });
      save(job, result);
      finish_pair(job, std::move(result));
    });
  }

  const std::vector<Job>& jobs_;
  const RunOptions& options_;
  std::vector<PlannedSet> sets_;
  PhotoStore store_;
  ProgressBar progress_;
  std::vector<Result> results_;
  std::vector<Path> folders_;
};

}  // namespace

Result planned_result(const Job& job) {
  Result result{.test = test_name(job), .message = job.problem, .is_error = !job.problem.empty()};
  result.title = job.test == Job::Test::framedrop ? job.random_min_hz ? "Frame drop at random rates" : "Frame drop"
                 : job.rate_hz                    ? fmt::format("Jitter at {} fps", rate_text(*job.rate_hz))
                                                  : "Photos that cannot be paired";
  Value::Array files;
  for (const Path& file : job.files) files.emplace_back(text_of(file));
  result.fields = Value::Object{{"display", job.display},
                                {"rate", job.rate_hz ? Value(round_to(*job.rate_hz, 3)) : Value()},
                                {"files", std::move(files)}};
  if (job.flat) result.fields.set("flat", text_of(*job.flat));
  if (job.test == Job::Test::framedrop) result.fields.set("random", job.random_min_hz.has_value());
  return result;
}

std::vector<Result> run_jobs(const std::vector<Job>& jobs, const RunOptions& options) {
  std::vector<Result> results;
  with_threads(options.threads, [&](int threads) { results = BatchRun(jobs, options).run(threads); });
  return results;
}

}  // namespace screenproof
