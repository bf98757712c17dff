#include "capture/simulated/box_exposure.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/photo/opencv.hpp"

namespace screenproof {
namespace {

constexpr PixelSize screen_size{1200, 720};
constexpr double panel_width_px = 1920;

// Calls `paint` with each pixel of the area, and the part of that pixel which it covers.
template <typename Paint>
void cover(Plane& screen, const ScreenRect& area, Paint paint) {
  const auto overlap = [](int pixel, double from, double to) {
    return std::min(pixel + 1.0, to) - std::max(1.0 * pixel, from);
  };
  const double left = std::max(0.0, area.left) * screen.width();
  const double right = std::min(1.0, area.right) * screen.width();
  const double top = std::max(0.0, area.top) * screen.height();
  const double bottom = std::min(1.0, area.bottom) * screen.height();
  for (int y = static_cast<int>(top); y < bottom; ++y) {
    for (int x = static_cast<int>(left); x < right; ++x) {
      paint(screen(x, y), static_cast<float>(overlap(x, left, right) * overlap(y, top, bottom)));
    }
  }
}

void add_light(Plane& screen, const ScreenRect& area, double light_s) {
  cover(screen, area, [&](float& pixel, float part) { pixel += part * static_cast<float>(light_s); });
}

// The light that a box has given by `time`, in seconds of white.
double light_given(const ShownBox& box, const PanelDrive& drive, Seconds time) {
  if (drive.pwm_hz > 0) {
    const double periods = std::clamp(time, box.start, box.end).count() * drive.pwm_hz;
    return (std::floor(periods) + std::min(1.0, 2 * (periods - std::floor(periods)))) / drive.pwm_hz;
  }
  const double lag_s = Seconds(drive.response).count();
  const auto since = [&](Seconds step) {
    const double elapsed_s = std::max(0.0, (time - step).count());
    return lag_s > 0 ? elapsed_s - lag_s * (1 - std::exp(-elapsed_s / lag_s)) : elapsed_s;
  };
  return since(box.start) - since(box.end);
}

void add_status_text(Plane& screen, Seconds exposure) {
  constexpr int lines = 6;
  constexpr int strokes = 50;
  std::mt19937 letters(1);
  for (int line = 0; line < lines; ++line) {
    for (int stroke = 0; stroke < strokes; ++stroke) {
      const Point corner{0.005 + 0.004 * stroke, 0.008 + 0.022 * line};
      if (letters() % 3 != 0)
        add_light(screen, {corner.x, corner.y, corner.x + 0.001, corner.y + 0.013}, exposure.count());
    }
  }
}

void add_halo(Plane& screen, double part) {
  cv::Mat glow;
  cv::resize(as_matrix(screen), glow, {24, 14}, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(glow, glow, {}, 1);
  cv::resize(glow, glow, as_matrix(screen).size(), 0, 0, cv::INTER_CUBIC);
  cv::scaleAdd(glow, part, as_matrix(screen), as_matrix(screen));
}

}  // namespace

std::vector<ShownBox> shown_boxes(const std::vector<BoxFrame>& frames, BoxGrid grid, const DisplayTiming& timing,
                                  unsigned seed) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  const double tick_phase = std::uniform_real_distribution<double>(0.05, 0.95)(random);
  std::vector<ShownBox> boxes;
  Seconds due{0};
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const int zone = static_cast<int>(i) % grid.count();
    // A duration is the difference of two starts, so each start carries half of its variance.
    Seconds start = due + timing.jitter_rms * (normal(random) / std::sqrt(2.0));
    due += frames[i].duration;
    const auto held = timing.held_zones.find((zone + grid.count() - 1) % grid.count());
    if (held != timing.held_zones.end()) start += held->second;
    if (timing.fixed_refresh_hz > 0) {
      start = Seconds(std::ceil(start.count() * timing.fixed_refresh_hz + tick_phase) / timing.fixed_refresh_hz);
    }
    if (std::count(timing.dropped_zones.begin(), timing.dropped_zones.end(), zone) > 0) continue;
    if (!boxes.empty()) boxes.back().end = start = std::max(start, boxes.back().start);
    boxes.push_back({zone, frames[i], start, std::max(start, due)});
  }
  return boxes;
}

BoxExposure expose_boxes(const std::vector<ShownBox>& boxes, BoxGrid grid, const PanelDrive& drive, Seconds opens,
                         Seconds closes) {
  BoxExposure exposure{Plane(screen_size), std::vector<Milliseconds>(grid.count())};
  Plane& screen = exposure.screen_light_s;
  const int strips = drive.shutter_skew.count() == 0 ? 1 : 8;
  for (const ShownBox& shown : boxes) {
    ScreenRect area = shown.box.area;
    if (drive.seams) {
      area.right -= 1 / panel_width_px;
      area.bottom -= 16 / (9 * panel_width_px);
    }
    for (int i = 0; i < strips; ++i) {
      const double height = area.height() / strips;
      const ScreenRect strip{area.left, area.top + i * height, area.right, area.top + (i + 1) * height};
      const Seconds from = opens + drive.shutter_skew * strip.centre().y;
      const Seconds to = from + (closes - opens);
      exposure.shown[shown.zone] +=
          (std::clamp(to, shown.start, shown.end) - std::clamp(from, shown.start, shown.end)) / strips;
      const double light_s = shown.box.light * (light_given(shown, drive, to) - light_given(shown, drive, from));
      if (light_s > 1e-9 && area.width() > 0) add_light(screen, strip, light_s);
    }
  }
  for (int line = 0; drive.black_lines && line <= grid.rows; ++line) {
    const ScreenRect area{0, (line - black_line_reach) / grid.rows, 1, (line + black_line_reach) / grid.rows};
    cover(screen, area, [](float& pixel, float part) { pixel *= 1 - part; });
  }
  if (drive.halo > 0) add_halo(screen, drive.halo);
  if (drive.status_text) add_status_text(screen, closes - opens);
  return exposure;
}

}  // namespace screenproof
