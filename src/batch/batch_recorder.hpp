#pragma once

// What the program adds to a batch: for each job, the command that would judge it alone, which `verify` runs; its own
// report, which a second run takes up; and a progress bar.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/batch/batch.hpp"
#include "src/batch/progress_bar.hpp"

namespace screenproof {

class BatchRecorder : public BatchHooks {
 public:
  // Each job's report goes under `out` as soon as it is done. `aspect_text` is --aspect, as it was given.
  explicit BatchRecorder(std::optional<Path> out, std::optional<std::string> aspect_text = std::nullopt);

  void begin(const std::vector<Job>& jobs, const BatchOptions& options) override;
  bool wants_details() const override { return out_.has_value(); }
  std::optional<Result> earlier_result(const JobInSet& job) override;
  void judged(const JobInSet& job, Result& result) override;
  void finished(std::size_t index, Result& result) override;
  void end() override { progress_.reset(); }

 private:
  Invocation invocation_of(const JobInSet& job) const;

  std::optional<Path> out_;
  std::optional<std::string> aspect_text_;
  const std::vector<Job>* jobs_ = nullptr;
  const BatchOptions* options_ = nullptr;
  std::vector<Path> folders_;
  std::optional<ProgressBar> progress_;
};

}  // namespace screenproof
