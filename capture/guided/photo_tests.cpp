#include <fmt/core.h>

#include "analysis/photo/framedrop.hpp"
#include "analysis/photo/jitter.hpp"
#include "analysis/standards/adaptive_sync_patterns.hpp"
#include "capture/guided/photo_run.hpp"

namespace screenproof {
namespace {

constexpr double iso_per_hz = 4;  // Clause 8.2.

PhotoTest framedrop_test(std::string title, const std::string& name, const FramedropOptions& options,
                         std::function<Pattern(PixelSize)> pattern) {
  return {.title = std::move(title),
          .folder = "framedrop",
          .names = {name},
          .iso = iso_per_hz * options.rate_hz,
          // A box that keeps half its time cannot be taken for a dropped one.
          .pacing_tolerance = Seconds(0.5 / options.rate_hz),
          .pattern = std::move(pattern),
          .judge = [=](const std::vector<Path>& photos) { return judge_framedrop(photos.at(0), options); }};
}

}  // namespace

PhotoTest jitter_photo_test(const VideoRate& rate, const std::optional<FrameRateLimits>& limits) {
  return {.title = fmt::format("Jitter at {} fps", rate.name),
          .folder = Path("jitter") / rate.name,
          .names = {"a", "b"},
          .iso = static_cast<double>(rate.iso),
          .pacing_tolerance = frame_jitter_tolerance / 2,
          .pattern = [=](PixelSize size) { return jitter_pattern(size, rate, limits); },
          .judge = [=](const std::vector<Path>& photos) { return judge_jitter(photos.at(0), photos.at(1), {rate}); }};
}

PhotoTest framedrop_photo_test(double rate_hz) {
  return framedrop_test(fmt::format("Frame drop at {:g} Hz", rate_hz), fmt::format("framedrop-{:g}", rate_hz),
                        {rate_hz}, [=](PixelSize size) { return framedrop_pattern(size, rate_hz); });
}

PhotoTest random_framedrop_photo_test(const FrameRateLimits& limits) {
  return framedrop_test(fmt::format("Frame drop at random rates from {:g} to {:g} Hz", limits.min_hz, limits.max_hz),
                        fmt::format("framedrop-random-{:g}-{:g}", limits.min_hz, limits.max_hz),
                        {limits.max_hz, limits.min_hz},
                        [=](PixelSize size) { return random_framedrop_pattern(size, limits); });
}

}  // namespace screenproof
