#pragma once

namespace screenproof {

SCREENPROOF_DEPRECATED("use apparent_exposure")
inline std::optional<Seconds> exposure_by_the_picture(const FrameDurations& durations) {
  return apparent_exposure(durations);
}

}  // namespace screenproof
