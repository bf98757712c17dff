#pragma once

// Adaptive-Sync Display CTS r1.1 clause 7: response times and overshoots between nine gray levels.
//
// The display holds each level until it has settled, and repeats each transition alike. The repeats are freed of
// ripple, lined up and averaged, and the mean of their times is taken. The probe is linear, with one gain throughout.
// Unless it is calibrated, luminances follow from the fitted gamma, on the premise that gray 127 was set to 40 cd/m2.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/core/setting.hpp"
#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

namespace screenproof {

constexpr std::size_t timed_transition_count = 64;

struct GrayTransition {
  std::size_t from = 0;  // Levels, from 0 to 8.
  std::size_t to = 0;
  Milliseconds time{};            // From 10 to 90%.
  bool below_resolution = false;  // Faster than the sampling shows: `time` is then about one sample.
  double overshoot_percent = 0;   // Of the step.
  double delta_pq = 0;
  double delta_pq_noise = 0;        // Its standard deviation.
  double brief_delta_pq_noise = 0;  // That of a peak lasting a millisecond.
  double ripple_left_percent = 0;   // Of the step: what taking the ripple out left on the settled trace.
  std::size_t repeats = 0;
  std::size_t spoiled = 0;
  std::vector<Point> trace;     // Percent of the step, against milliseconds from 10%.
  Milliseconds time_doubt{};    // Either way.
  Milliseconds time_excess{};   // Besides that: a ripple's gaps and slips make an edge read slow.
  bool ripple_slipped = false;  // In some repeat, which may then show an overshoot that is not there.
  // With the spoiled repeats too or, where there are too few for the standard's average, without those that stray
  // alone.
  std::optional<double> rival_delta_pq;
  std::size_t copies = 0;    // Of other repeats. They are left out.
  std::size_t too_soon = 0;  // Repeats that follow a short hold. They are averaged, but are not among the 20.

  std::string id() const;  // Such as "63-191".
};

// Between codes that are not the standard's, such as OSRTT's own. It is measured, and not judged.
struct OtherGrayTransition {
  int from_code = 0;
  int to_code = 0;
  GrayTransition response;  // Its levels and its Delta-PQ mean nothing.

  std::string id() const;
};

struct GrayToGrayOptions {
  bool calibrated = false;  // The samples are in cd/m2, even if the files do not say so.
  std::optional<double> refresh_hz;
  std::size_t averaged = 1;  // Repeats that the oscilloscope averaged into each one recorded.
};

constexpr Setting averaged_repeats_setting{"averaged", "the oscilloscope's count of averages"};

struct GrayToGray {
  std::vector<InputFile> inputs;
  bool simulated = false;
  bool calibrated = false;
  std::string problem;        // Why nothing could be measured, and how to retake it.
  bool lacks_levels = false;  // The problem is only that too few levels were recorded.
  GrayLevels levels;
  std::optional<double> gamma;
  std::optional<Milliseconds> usual_hold;
  std::optional<double> ripple_hz;
  std::vector<GrayTransition> transitions;  // Those of the 64 that were found.
  std::vector<OtherGrayTransition> other_transitions;
  std::optional<Premise> polarity;
  Milliseconds hold_doubt{};  // In `usual_hold`.
  std::size_t whole_holds = 0;
  std::size_t short_holds = 0;
  std::size_t strays = 0;  // As in GraySteps, like the next.
  std::size_t holds_outside = 0;
  std::optional<double> dip_hz;          // The lowest rate at which any recording's light dips once a frame.
  std::vector<double> saved_refresh_hz;  // From each file that says.
  std::vector<Premise> samples;          // What the files hold beside the samples that were judged; usually empty.
};

GrayToGray measure_gray_to_gray(std::vector<GrayRecording> recordings, const GrayToGrayOptions& options = {});
// The same from files. Throws an InputError for one that cannot be read.
GrayToGray measure_gray_to_gray_files(const std::vector<Path>& files, const GrayToGrayOptions& options = {},
                                      const WaveformOptions& reading = {});
// The test `g2g`.
Result judge_gray_to_gray(const GrayToGray& measured, const GrayToGrayOptions& options = {});
std::vector<Figure> gray_to_gray_figures(const GrayToGray& measured);

}  // namespace screenproof
