#pragma once

// Finds the nine gray levels in recordings, and every step between them, in whatever order they come.
// The light of each level is taken to be steady to a few percent, and to rise with its code roughly as a power.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/steps/holds.hpp"

namespace screenproof {

constexpr std::size_t gray_level_count = adaptive_sync_cts.gray_to_gray.codes.size();
// In the recordings' unit; nothing for a level that none of them has.
using GrayLevels = std::array<std::optional<double>, gray_level_count>;

// One file, without its raw samples.
struct GrayRecording {
  InputFile file;
  bool simulated = false;
  bool is_luminance = false;
  std::string unit;
  std::string problem;  // Why it cannot be trusted, and how to retake it; empty if it can.
  Trace trace;
  std::vector<Hold> holds;
  std::vector<Waveform::Take> takes;               // Instead of holds, in the trace's samples.
  ProbePolarity polarity = ProbePolarity::normal;  // If inverted, the trace has been turned over.
  std::optional<ProbePolarity> stated_polarity;
  std::optional<double> refresh_hz;  // As the recorder saved it.
  std::string left_out;              // What the file holds beside the samples that were judged; usually empty.
};

GrayRecording prepare_gray_recording(const Waveform& waveform);

struct GrayStep {
  std::size_t recording = 0;
  std::size_t from = 0;  // Levels, from 0 to 8.
  std::size_t to = 0;
  Step step;
  double rate_hz = 0;
  std::size_t hold = 0;  // The one at which it arrives; 0 for a take.
};

struct GraySteps {
  GrayLevels levels;
  std::vector<GrayStep> steps;
  std::optional<Milliseconds> usual_hold;  // Nothing where no file holds a whole one.
  std::string problem;                     // Why the levels could not be told; empty if they could.
  bool lacks_levels = false;               // The problem is only that too few were recorded.
  std::vector<GrayStep> other_steps;  // Takes at codes that are not the standard's. `from` and `to` are those codes.
  std::size_t strays = 0;  // Holds within the pattern, and takes, that settle at no level. Their steps are left out.
  std::size_t holds_outside = 0;  // Those before or after the pattern, or cut short by the end of a recording.
};

// Levels are told by their order where all nine occur. Otherwise each file's name must give its two codes, as in
// "63-191.csv", or the probe must be calibrated. OSRTT's takes name their own.
GraySteps find_gray_steps(const std::vector<GrayRecording>& recordings, bool calibrated);

// Appendix B: the power that best fits the levels from code 63 to 223, with black at 0 and white at 1.
// Nothing without black, white and one of those.
std::optional<double> fit_gamma(const GrayLevels& levels);

}  // namespace screenproof
