#pragma once

// What a program may add to an assessment. A library user needs none of it.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/batch/batch.hpp"
#include "analysis/core/result.hpp"
#include "analysis/io/edid/edid.hpp"
#include "analysis/io/file.hpp"
#include "analysis/photometry/displayhdr/displayhdr.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {

// The library knows what would fill a gap, and only its caller knows how its users do that. These are the words for
// each such step, by default plain ones. A `folder` is already quoted if it needs to be.
class RemedyWords {
 public:
  virtual ~RemedyWords() = default;

  // Follows "record" and "record 20 s of".
  virtual std::string pattern(std::string_view name) const;
  // Each of these is a whole remedy.
  virtual std::string photograph_jitter(const VideoRate& rate, const std::string& folder) const;
  virtual std::string photograph_framedrop(const std::optional<RefreshRange>& range, const std::string& folder) const;
  virtual std::string take_displayhdr_readings(const std::string& folder) const;
  virtual std::string start_declarations(const std::string& folder) const;
  virtual std::string assess_claim(const std::string& claim, const std::string& folder) const;
  // What supplies AssessOptions::given_range, to follow "give", and the finding on a range that came that way.
  virtual std::string range_option() const;
  virtual std::string range_was_given() const;
};

class AssessHooks {
 public:
  // The photos of clauses 8 and 9, or those that show Adaptive-Sync working in HDR mode.
  enum class Photos { sdr, hdr };

  virtual ~AssessHooks() = default;

  virtual const RemedyWords& words() const;
  // For a caller with BatchHooks of its own. By default, judge_batch(plan_batch(folders), options).
  virtual BatchOutcome judge_photos(Photos which, const std::vector<Path>& folders, const BatchOptions& options);
  // Each gets its test's result, unless that is an error, with what it was made from.
  virtual void gray_to_gray_judged(const std::vector<Path>& /*recordings*/, Result& /*result*/) {}
  virtual void displayhdr_judged(const Path& /*folder*/, const DisplayHdrOptions& /*options*/, Result& /*result*/) {}
  // For a caller that also needs the test's options.
  virtual void gray_to_gray_judged_with(const std::vector<Path>& recordings, const GrayToGrayOptions& /*options*/,
                                        Result& result) {
    gray_to_gray_judged(recordings, result);
  }
};

}  // namespace screenproof
