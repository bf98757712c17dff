#pragma once

#include "analysis/photometry/displayhdr/displayhdr.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use displayhdr_result")
inline Result analyse_displayhdr(const Path& folder, const DisplayHdrOptions& options = {}) {
  return displayhdr_result(folder, options);
}

}  // namespace screenproof
