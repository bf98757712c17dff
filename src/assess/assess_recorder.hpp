#pragma once

// What the program adds to an assessment: remedies as command lines, the photos' own reports, and for each test the
// command that would run it alone, which `verify` runs.

#include <vector>

#include "analysis/assess/hooks.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

class AssessRecorder : public AssessHooks {
 public:
  // Those of `assess`.
  explicit AssessRecorder(Arguments arguments) : arguments_(std::move(arguments)) {}

  const RemedyWords& words() const override;
  BatchOutcome judge_photos(Photos which, const std::vector<Path>& folders, const BatchOptions& options) override;
  void gray_to_gray_judged_with(const std::vector<Path>& recordings, const GrayToGrayOptions& options,
                                Result& result) override;
  void displayhdr_judged(const Path& folder, const DisplayHdrOptions& options, Result& result) override;

 private:
  Arguments arguments_;
};

}  // namespace screenproof
