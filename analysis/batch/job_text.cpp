#include "analysis/batch/job_text.hpp"

#include <fmt/core.h>

#include <vector>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

std::string job_title(const Job& job) {
  if (job.test == Job::Test::framedrop && job.random_min_hz) return "Frame drop at random rates";
  if (job.test == Job::Test::framedrop) return "Frame drop";
  if (job.rate_hz) return fmt::format("Jitter at {} fps", job_rate_text(*job.rate_hz));
  return "Photos that cannot be paired";
}

}  // namespace

std::string job_rate_text(double hz) { return fmt::format("{:g}", round_to(hz, rate_decimals)); }

std::string test_name_of(const Job& job) {
  if (job.test == Job::Test::jitter) return "jitter";
  return "framedrop";
}

Result planned_result(const Job& job) {
  Result result{
      .test = test_name_of(job), .title = job_title(job), .message = job.problem, .is_error = !job.problem.empty()};
  Value rate;
  if (job.rate_hz) rate = round_to(*job.rate_hz, rate_decimals);
  Value::Array files;
  for (const Path& file : job.files) files.emplace_back(text_of(file));
  result.fields = Value::Object{{"display", job.display}, {"rate", rate}, {"files", std::move(files)}};
  if (job.flat) result.fields.set("flat", text_of(*job.flat));
  if (job.test == Job::Test::framedrop) result.fields.set("random", job.random_min_hz.has_value());
  return result;
}

std::string reasons_text(const Result& result) {
  if (result.is_error) return result.message;
  std::vector<std::string> reasons;
  for (const Check& check : result.checks) {
    if (check.status >= Status::incomplete && name_of(check.status) == name_of(result.verdict())) {
      reasons.push_back(check.id + ": " + check.message);
    }
  }
  return join(reasons, "; ");
}

}  // namespace screenproof
