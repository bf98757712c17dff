#pragma once

// DisplayHDR CTS r1.1 clause 8.4.2: a rough rise time from the frames of a video. It cannot decide compliance.
//
// The camera is still, its exposure is fixed, and nothing in view changes but the patch. Its tone curve is not known,
// so the 10 and 90% points are only roughly those of the light.

#include <span>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

// For each rise in the light of successive frames, how many frames it takes from 10 to 90%.
std::vector<double> rise_lengths_in_frames(std::span<const double> light,
                                           const DisplayHdrRevision& revision = displayhdr_revision());

struct RiseVideo {
  std::vector<InputFile> inputs;
  bool simulated = false;
  bool clipped = false;  // The patch is overexposed in some frame.
  double frame_rate_hz = 0;
  std::vector<double> light;  // The mean of each frame, as a share of full scale.
  std::vector<double> rise_frames;
};

// The frames are images whose names count up. Throws an InputError if there are too few or too many.
RiseVideo measure_rise_video(const Path& folder, double frame_rate_hz,
                             const DisplayHdrRevision& revision = displayhdr_revision());
// The test `risetime`. Its check `rise-time-estimate` is `measured` or `invalid`.
Result judge_rise_video(const RiseVideo& measured, bool true_black,
                        const DisplayHdrRevision& revision = displayhdr_revision());
std::vector<Figure> rise_video_figures(const RiseVideo& measured);

}  // namespace screenproof
