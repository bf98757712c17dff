#include "src/batch/batch_recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/batch/job_text.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "analysis/io/own_files.hpp"
#include "src/cli/photo_options.hpp"
#include "src/cli/set_options.hpp"
#include "src/output/html/report_page.hpp"
#include "src/output/report_folder.hpp"

namespace screenproof {
namespace {

std::vector<Invocation::Argument> framedrop_arguments(const Job& job) {
  std::vector<Invocation::Argument> arguments{{"photo", text_of(job.files[0]), true},
                                              {"rate", job_rate_text(*job.rate_hz)}};
  if (job.random_min_hz)
    arguments.insert(arguments.end(), {{"random", ""}, {"min-rate", job_rate_text(*job.random_min_hz)}});
  if (job.corners) arguments.push_back({"corners", corners_text(*job.corners)});
  return arguments;
}

// Their names are allowed, and differ, on every common file system.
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
    if (display.empty()) display = "_";
    std::string test = test_name_of(job);
    if (job.random_min_hz) test += "-random";
    const std::string wanted = fmt::format("{}/{}-{}", display, test, job_rate_text(job.rate_hz.value_or(0)));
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

}  // namespace

BatchRecorder::BatchRecorder(std::optional<Path> out, std::optional<std::string> aspect_text)
    : out_(std::move(out)), aspect_text_(std::move(aspect_text)) {}

void BatchRecorder::begin(const std::vector<Job>& jobs, const BatchOptions& options) {
  jobs_ = &jobs;
  options_ = &options;
  progress_.emplace(jobs.size());
  if (out_) folders_ = details_folders(jobs, *out_);
}

std::optional<Result> BatchRecorder::earlier_result(const JobInSet& job) {
  if (!out_) return std::nullopt;
  return stored_result(invocation_of(job), folders_[job.index]);
}

void BatchRecorder::judged(const JobInSet& job, Result& result) {
  result.invocation = invocation_of(job);
  if (out_) write_report_folder(result, folders_[job.index]);
}

void BatchRecorder::finished(std::size_t index, Result& result) {
  if (out_ && !result.is_error) result.details_folder = text_of(folders_[index]);
  // Each pair names its whole set, and a batch may keep thousands of them.
  result.invocation.arguments.shrink_to_fit();
  progress_->advance();
}

Invocation BatchRecorder::invocation_of(const JobInSet& job) const {
  const Job& own = jobs_->at(job.index);
  std::vector<Invocation::Argument> arguments;
  if (own.test == Job::Test::jitter) {
    arguments = arguments_for({job.pairs, job.own});
    if (options_->difference_only) arguments.push_back({"difference-only", ""});
  } else {
    arguments = framedrop_arguments(own);
  }
  if (aspect_text_) arguments.push_back({"aspect", *aspect_text_});
  if (options_->shape.edid) arguments.push_back({"edid", options_->shape.edid->file.path, true});
  return {test_name_of(own), std::move(arguments)};
}

}  // namespace screenproof
