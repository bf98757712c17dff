#include "analysis/waveform/rise_time/rise_estimate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

namespace video_limits {
// Over five minutes at 60 Hz, where the test takes one.
constexpr std::size_t most_frames = 20'000;
// In pixels. Only the mean is wanted.
constexpr int working_side = 64;
// More clipped pixels than one in this many are the patch, which covers a tenth of the screen.
constexpr std::size_t pixels_per_clipped_pixel = 100;
// Of the brightest frame to the darkest. Less may be the camera's exposure wandering.
constexpr double least_contrast = 1.2;
// Of the swing. White is the median of the frames above it, so that an overshoot does not set it.
constexpr double lit_share = 0.9;
}  // namespace video_limits

struct VideoFrame {
  InputFile file;
  double light = 0;
  bool clipped = false;
  bool simulated = false;
};

// So that frame-9 comes before frame-10.
std::vector<Path> frames_in_order(const Path& folder) {
  std::vector<Path> files = list_files(folder, false);
  std::erase_if(files, [](const Path& file) { return !photo_container(read_head(file, 32)); });
  const auto key = [](const Path& file) { return std::pair(text_of(file.stem()).size(), file); };
  std::sort(files.begin(), files.end(), [&](const Path& a, const Path& b) { return key(a) < key(b); });
  if (files.size() < 3 || files.size() > video_limits::most_frames) {
    throw InputError(text_of(folder),
                     fmt::format("holds {}, and an estimate takes from 3 to {} frames of a video as PNG, JPEG or TIFF",
                                 counted(files.size(), "image"), video_limits::most_frames));
  }
  return files;
}

// Only the patch changes, so the mean of the whole frame follows it wherever it is.
VideoFrame read_frame(const Path& file) {
  const Photo photo = read_photo(file, {.working_side = video_limits::working_side});
  const std::span<const float> green = photo.channels[1].pixels();
  const std::span<const std::uint8_t> clipped = photo.clipped.pixels();
  const auto clipped_count = std::count_if(clipped.begin(), clipped.end(), [](std::uint8_t flag) { return flag != 0; });
  return {photo.file, std::accumulate(green.begin(), green.end(), 0.0) / static_cast<double>(green.size()),
          static_cast<std::size_t>(clipped_count) * video_limits::pixels_per_clipped_pixel > green.size(),
          photo.settings.simulated()};
}

}  // namespace

std::vector<double> rise_lengths_in_frames(std::span<const double> light, const DisplayHdrRevision& revision) {
  const double black = *std::min_element(light.begin(), light.end());
  const double brightest = *std::max_element(light.begin(), light.end());
  if (brightest <= video_limits::least_contrast * black) return {};
  std::vector<double> lit;
  std::copy_if(light.begin(), light.end(), std::back_inserter(lit),
               [&](double value) { return value >= std::lerp(black, brightest, video_limits::lit_share); });
  const double white = median(lit);
  const double low = std::lerp(black, white, 0.1);
  const double high = std::lerp(black, white, 0.9);
  std::vector<double> rises;
  std::optional<double> start;
  for (std::size_t i = 1; i < light.size() && rises.size() < revision.rise_time.repeats; ++i) {
    const auto passes = [&](double level) { return light[i - 1] < level && light[i] >= level; };
    const auto when = [&](double level) {
      return static_cast<double>(i) - (light[i] - level) / (light[i] - light[i - 1]);
    };
    if (passes(low)) start = when(low);
    if (!start || !passes(high)) continue;
    rises.push_back(when(high) - *start);
    start.reset();
  }
  return rises;
}

RiseVideo measure_rise_video(const Path& folder, double frame_rate_hz, const DisplayHdrRevision& revision) {
  const std::vector<Path> files = frames_in_order(folder);
  std::vector<VideoFrame> frames(files.size());
  for_each_in_parallel(files.size(), [&](std::size_t i) { frames[i] = read_frame(files[i]); });
  RiseVideo measured{.frame_rate_hz = frame_rate_hz};
  for (const VideoFrame& frame : frames) {
    measured.inputs.push_back(frame.file);
    measured.simulated |= frame.simulated;
    measured.clipped |= frame.clipped;
    measured.light.push_back(frame.light);
  }
  measured.rise_frames = rise_lengths_in_frames(measured.light, revision);
  return measured;
}

}  // namespace screenproof
