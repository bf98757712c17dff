#pragma once

#include "analysis/photometry/backlight/backlight.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use backlight_result")
inline Result analyse_backlight(const Path& folder, const BacklightOptions& options = {}) {
  return backlight_result(folder, options);
}

}  // namespace screenproof
