#include <fmt/core.h>

#include <cmath>

#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/photo/jitter/jitter_set.hpp"
#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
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
          .judge = [=](const std::vector<Path>& photos, const PhotoAids& aids) {
            FramedropOptions with_shape = options;
            with_shape.aspect = aids.aspect;
            return framedrop_outcome(photos.at(0), with_shape).findings;
          }};
}

// In one second, this gray gives the light of a white box at 24 fps. So the shutter, the ISO and the weight of leakage
// and reflections are those of the jitter photos, and a backlight's pulses average out. White for 1/24 s would be
// banded by them, and would hide the room. The frames keep the test's pace, so that the panel is driven alike.
FlatShot flat_shot_for(const std::function<Pattern(PixelSize)>& moving_pattern) {
  constexpr double white_code = 255;
  const VideoRate rate = *video_rate_near(24);
  const auto code =
      static_cast<int>(std::lround(white_code * std::pow(1 / rate.hz(), 1 / adaptive_sync_cts.photos.gamma)));
  return {static_cast<double>(rate.iso), [=](PixelSize size) {
            Pattern pattern = moving_pattern(size);
            const Frame gray{.patches = {{{0, 0, size.width, size.height}, gray_code(code)}},
                             .duration = pattern.frame(0).duration};
            pattern.name = fmt::format("flat (plain gray, RGB {0}, {0}, {0})", code);
            pattern.frame = [=](std::size_t) { return gray; };
            return pattern;
          }};
}

}  // namespace

PhotoTest jitter_photo_test(const VideoRate& rate, const std::optional<FrameRateLimits>& limits) {
  const auto pattern = [=](PixelSize size) { return jitter_pattern(size, rate, limits); };
  return {.title = fmt::format("Jitter at {} fps", rate.name),
          .folder = Path("jitter") / rate.name,
          .names = {"a", "b"},
          .iso = static_cast<double>(rate.iso),
          .pacing_tolerance = adaptive_sync_cts.jitter.tolerance / 2,
          .pattern = pattern,
          .judge =
              [=](const std::vector<Path>& photos, const PhotoAids& aids) {
                const JitterPair pair{
                    .a = photos.at(0), .b = photos.at(1), .rate = rate, .flat = aids.flat, .flat_is_optional = true};
                return JitterSet({pair}, {.aspect = aids.aspect}).outcome(0).findings;
              },
          .flat = flat_shot_for(pattern)};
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
