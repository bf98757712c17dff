#pragma once

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/guided/photo_session.hpp"

namespace screenproof {

// Takes test shots of a jitter pattern into `folder`, and says after each what to change, until one is good or
// `most_shots` are taken. The result holds the last shot's checks.
Result run_alignment(const PhotoRig& rig, const std::function<Pattern(PixelSize)>& pattern, const VideoRate& rate,
                     const Path& folder, int most_shots);

}  // namespace screenproof
