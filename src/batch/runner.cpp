#include "src/batch/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "analysis/io/json.hpp"
#include "analysis/io/result_json.hpp"
#include "src/cli/command.hpp"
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

  void show(std::size_t done) const {
    constexpr std::size_t width = 30;
    if (!on_terminal_ || total_ == 0) return;
    std::fputs(fmt::format("\r[{:<{}}] {} of {}", std::string(done * width / total_, '#'), width, done, total_).c_str(),
               stderr);
  }

 private:
  std::size_t total_;
  bool on_terminal_ = stderr_is_terminal();
};

std::string test_name(const Job& job) { return job.test == Job::Test::jitter ? "jitter" : "framedrop"; }
std::string rate_text(double hz) { return fmt::format("{:g}", round_to(hz, 3)); }

// The command that would judge this job alone.
Invocation invocation_of(const Job& job, const RunOptions& options) {
  Invocation invocation{test_name(job), {{"rate", rate_text(*job.rate_hz)}}};
  std::vector<Invocation::Argument>& arguments = invocation.arguments;
  if (job.test == Job::Test::jitter) {
    arguments.insert(arguments.begin(), {{"a", text_of(job.files[0]), true}, {"b", text_of(job.files[1]), true}});
    if (options.difference_only) arguments.push_back({"difference-only", ""});
  } else {
    arguments.insert(arguments.begin(), {"photo", text_of(job.files[0]), true});
    if (job.random_min_hz)
      arguments.insert(arguments.end(), {{"random", ""}, {"min-rate", rate_text(*job.random_min_hz)}});
  }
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

std::optional<Result> earlier_result(const Job& job, const Invocation& invocation, const Path& folder) {
  try {
    const Value json = read_json(folder / result_file_name);
    Result earlier = result_from_json(json, "");
    const auto is_same = [](const Invocation::Argument& a, const Invocation::Argument& b) {
      return a.name == b.name && a.value == b.value;
    };
    const std::vector<Invocation::Argument>& before = earlier.invocation.arguments;
    if (json["version"].text() != program_version() || earlier.inputs.size() != job.files.size() ||
        !std::equal(before.begin(), before.end(), invocation.arguments.begin(), invocation.arguments.end(), is_same)) {
      return std::nullopt;
    }
    for (const std::string& name : own_files_in(folder)) input_size(folder / path_from(name));
    input_size(folder / report_file_name);
    for (std::size_t i = 0; i < job.files.size(); ++i) {
      if (hash_input(job.files[i]).sha256 != earlier.inputs[i].sha256) return std::nullopt;
    }
    return earlier;
  } catch (const Error&) {
    return std::nullopt;
  }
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

Result judged(const Job& job, const RunOptions& options, const std::optional<Path>& folder) {
  if (!job.problem.empty()) return failed(job, job.problem);
  Invocation invocation = invocation_of(job, options);
  std::optional<Result> result = folder ? earlier_result(job, invocation, *folder) : std::nullopt;
  const bool is_new = !result;
  try {
    if (folder) invocation.arguments.push_back({"out", text_of(*folder), true});
    if (is_new) result = run_analysis(invocation.command, Arguments(invocation.arguments));
  } catch (const InputError& failure) {
    return failed(job, failure.what());
  } catch (const std::exception& failure) {
    return failed(job, fmt::format("{}: {}", text_of(job.files[0]), failure.what()));
  }
  const Check* rate = result->find_check("rate");
  if (job.rate_is_inferred && rate != nullptr && rate->status == Status::invalid) {
    return failed(job, fmt::format("{}: the order of the rates seems wrong; give it with --rates. {}",
                                   text_of(job.files[0]), rate->message));
  }
  result->fields.set("display", job.display);
  if (folder && is_new) write_report_folder(*result, *folder);
  if (folder) result->details_folder = text_of(*folder);
  result->figures = {};
  return std::move(*result);
}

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
  if (job.test == Job::Test::framedrop) result.fields.set("random", job.random_min_hz.has_value());
  return result;
}

std::vector<Result> run_jobs(const std::vector<Job>& jobs, const RunOptions& options) {
  const std::vector<Path> folders = options.out ? details_folders(jobs, *options.out) : std::vector<Path>{};
  const ProgressBar progress(jobs.size());
  std::vector<Result> results(jobs.size());
  const auto judge = [&](std::size_t i) {
    results[i] = judged(jobs[i], options, options.out ? std::optional(folders[i]) : std::nullopt);
  };
  with_threads(options.threads, [&](int threads) {
    for_each_in_pipeline(jobs.size(), threads, judge, [&](std::size_t done) { progress.show(done); });
  });
  return results;
}

}  // namespace screenproof
