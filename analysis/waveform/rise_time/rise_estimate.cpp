#include "analysis/waveform/rise_time/rise_estimate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {
namespace {

constexpr std::size_t most_frames = 20'000;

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
  if (files.size() < 3 || files.size() > most_frames) {
    throw InputError(text_of(folder),
                     fmt::format("holds {}, and an estimate takes from 3 to {} frames of a video as PNG, JPEG or TIFF",
                                 counted(files.size(), "image"), most_frames));
  }
  return files;
}

// Only the patch changes, so the mean of the whole frame follows it wherever it is.
VideoFrame read_frame(const Path& file) {
  constexpr int working_side = 64;
  const Photo photo = read_photo(file, {.working_side = working_side});
  const std::span<const float> green = photo.channels[1].pixels();
  const std::span<const std::uint8_t> clipped = photo.clipped.pixels();
  const auto clipped_count = std::count_if(clipped.begin(), clipped.end(), [](std::uint8_t flag) { return flag != 0; });
  return {photo.file, std::accumulate(green.begin(), green.end(), 0.0) / static_cast<double>(green.size()),
          static_cast<std::size_t>(clipped_count) * 100 > green.size(), photo.settings.simulated()};
}

}  // namespace

std::vector<double> frames_to_rise(std::span<const double> light) {
  constexpr double least_contrast = 1.2;
  const double black = *std::min_element(light.begin(), light.end());
  const double brightest = *std::max_element(light.begin(), light.end());
  if (brightest <= least_contrast * black) return {};
  std::vector<double> lit;
  std::copy_if(light.begin(), light.end(), std::back_inserter(lit),
               [&](double value) { return value >= std::lerp(black, brightest, 0.9); });
  const double white = median(lit);
  const double low = std::lerp(black, white, 0.1);
  const double high = std::lerp(black, white, 0.9);
  std::vector<double> rises;
  std::optional<double> start;
  for (std::size_t i = 1; i < light.size() && rises.size() < displayhdr_revision().rise_time.repeats; ++i) {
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

Result estimate_rise_time(const Path& folder, double frame_rate_hz, bool true_black) {
  const std::vector<Path> files = frames_in_order(folder);
  std::vector<VideoFrame> frames(files.size());
  for_each_in_parallel(files.size(), [&](std::size_t i) { frames[i] = read_frame(files[i]); });
  Result result{.test = "risetime", .title = "Rise time, estimated from video"};
  std::vector<double> light;
  bool clipped = false;
  for (const VideoFrame& frame : frames) {
    result.inputs.push_back(frame.file);
    result.simulated |= frame.simulated;
    clipped |= frame.clipped;
    light.push_back(frame.light);
  }
  const std::vector<double> rises = frames_to_rise(light);
  Check check{
      .id = "rise-time-estimate", .status = Status::invalid, .unit = "ms", .clause = "DisplayHDR CTS r1.1 8.4.2"};
  if (clipped) {
    check.message =
        "the patch is overexposed, which makes a rise look faster. Lower the ISO or close the aperture, and film again";
  } else if (rises.empty()) {
    check.message =
        "no rise from black to white was found. Film the rise-time pattern with manual exposure, starting on black";
  } else {
    const double slowest = *std::max_element(rises.begin(), rises.end());
    check.status = Status::measured;
    check.value = 1000 * slowest / frame_rate_hz;
    check.message = fmt::format(
        "{:.1f} frames, the slowest of {}. The limit is {:g} ms, but video cannot decide compliance: "
        "use a light probe for that",
        slowest, counted(rises.size(), "rise"),
        (true_black ? displayhdr_revision().rise_time.true_black_limit : displayhdr_revision().rise_time.limit)
            .count());
  }
  result.checks = {check};
  result.fields.set("rise_frames", Value::list(rises));
  result.figures.push_back(
      {.id = "video-light",
       .title = "Light in each frame of the video",
       .caption = "Each step up is one rise. A camera's tone curve bends these values, so the times are rough.",
       .content = Plot{.x = {.label = "time (s)"},
                       .y = {.label = "mean light (of full scale)"},
                       .series = {{"light", plot_points(light, 0, 1 / frame_rate_hz, 1000)}}}});
  return result;
}

}  // namespace screenproof
