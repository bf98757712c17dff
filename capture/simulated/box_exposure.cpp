#include "capture/simulated/box_exposure.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/screen/opencv.hpp"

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

// The light that a box has given by `time` at a height on the screen, in seconds of white.
double light_given(const ShownBox& box, const PanelDrive& drive, double height, Seconds time) {
  if (drive.pwm_hz > 0) {
    const double periods =
        Seconds(std::clamp(time, box.start, box.end) + drive.scan_out * height).count() * drive.pwm_hz;
    return (std::floor(periods) + std::min(1.0, (periods - std::floor(periods)) / drive.pwm_duty)) / drive.pwm_hz;
  }
  const double lag_s = Seconds(drive.response).count();
  const auto since = [&](Seconds step) {
    const double elapsed_s = std::max(0.0, (time - step).count());
    if (lag_s > 0) return elapsed_s - lag_s * (1 - std::exp(-elapsed_s / lag_s));
    return elapsed_s;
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

// White letters in lines of uneven length: an upright stroke each, and some level ones.
void add_lettering(Plane& screen, const ScreenRect& area, int lines, int letters, Seconds exposure) {
  std::mt19937 random(2);
  const Point cell{area.width() / letters, area.height() / lines};
  const auto stroke = [&](Point corner, double width, double height) {
    cover(screen, {corner.x, corner.y, corner.x + width * cell.x, corner.y + height * cell.y},
          [&](float& pixel, float part) { pixel = std::lerp(pixel, static_cast<float>(exposure.count()), part); });
  };
  for (int line = 0; line < lines; ++line) {
    const int length = letters - static_cast<int>(random() % (letters / 3 + 1));
    for (int letter = 0; letter < length; ++letter) {
      const Point corner{area.left + letter * cell.x, area.top + line * cell.y};
      stroke(corner, 0.18, 0.65);
      stroke(corner + Point{0, 0.28 * cell.y * static_cast<double>(random() % 3)}, 0.7, 0.09);
    }
  }
}

void add_overlays(Plane& screen, const PanelDrive& drive, Seconds exposure) {
  if (drive.large_status_text) {
    add_lettering(screen, status_text_area(drive), 7, 38, exposure);
  } else if (drive.status_text) {
    add_status_text(screen, exposure);
  }
  if (drive.rate_counter) add_lettering(screen, {0.92, 0.03, 0.98, 0.11}, 1, 3, exposure);
  constexpr int pointer_rows = 12;
  for (int row = 0; drive.pointer && row < pointer_rows; ++row) {
    const Point left = *drive.pointer + Point{0, 0.0015 * row};
    add_light(screen, {left.x, left.y, left.x + 0.0006 * (row + 1), left.y + 0.0015}, exposure.count());
  }
}

// Tearing and a pulsed backlight change from one row of pixels to the next; the shutter's skew only slowly.
int strips_in_a_box(const PanelDrive& drive, const ScreenRect& area) {
  if (drive.tearing_hz > 0 || (drive.pwm_hz > 0 && drive.scan_out.count() > 0))
    return std::max(1, static_cast<int>(area.height() * screen_size.height / 2));
  if (drive.shutter_skew.count() == 0) return 1;
  return 8;
}

// When the row at this height shows the box, on a clock that runs later with the scan.
ShownBox as_scanned(ShownBox box, const PanelDrive& drive, double height) {
  if (drive.tearing_hz <= 0) return box;
  for (Seconds* time : {&box.start, &box.end})
    *time = Seconds(std::ceil(time->count() * drive.tearing_hz - height) / drive.tearing_hz);
  return box;
}

void add_halo(Plane& screen, double part) {
  cv::Mat glow;
  cv::resize(as_matrix(screen), glow, {24, 14}, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(glow, glow, {}, 1);
  cv::resize(glow, glow, as_matrix(screen).size(), 0, 0, cv::INTER_CUBIC);
  cv::scaleAdd(glow, part, as_matrix(screen), as_matrix(screen));
}

}  // namespace

ScreenRect status_text_area(const PanelDrive& drive) {
  if (drive.large_status_text) return {0.006, 0.01, 0.38, 0.25};
  if (drive.status_text) return {0.005, 0.008, 0.205, 0.131};
  return {0, 0, 0, 0};
}

Milliseconds pwm_error(const PanelDrive& drive, Seconds frame_duration) {
  if (drive.pwm_hz <= 0) return Milliseconds(0);
  // Whole periods give their due. The rest of one holds as much of a pulse as it can, or as little.
  const double rest = std::fmod(frame_duration.count() * drive.pwm_hz, 1);
  const double most = std::min(rest, drive.pwm_duty) / drive.pwm_duty;
  const double least = std::max(0.0, rest - 1 + drive.pwm_duty) / drive.pwm_duty;
  return Seconds(std::max(most - rest, rest - least) / drive.pwm_hz);
}

std::vector<ShownBox> shown_boxes(const std::vector<BoxFrame>& frames, BoxGrid grid, const DisplayTiming& timing,
                                  unsigned seed) {
  std::mt19937 random(seed);
  std::normal_distribution<double> normal;
  const double tick_phase = timing.tick_phase.value_or(std::uniform_real_distribution<double>(0.05, 0.95)(random));
  std::vector<ShownBox> boxes;
  Seconds due{0};
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const int zone = static_cast<int>(i) % grid.count();
    // A duration is the difference of two starts, so each start carries half of its variance.
    Seconds start = due + timing.jitter_rms * (normal(random) / std::sqrt(2.0));
    due += frames[i].duration;
    if (!timing.duration_errors.empty()) due += timing.duration_errors[i % timing.duration_errors.size()];
    const auto held = timing.held_zones.find((zone + grid.count() - 1) % grid.count());
    if (held != timing.held_zones.end()) start += held->second;
    if (timing.fixed_refresh_hz > 0) {
      start = Seconds(std::ceil(start.count() * timing.fixed_refresh_hz + tick_phase) / timing.fixed_refresh_hz);
    }
    if (std::count(timing.dropped_zones.begin(), timing.dropped_zones.end(), zone) > 0) continue;
    if (timing.lost_every > 0 && static_cast<int>(i) % timing.lost_every == timing.first_lost) continue;
    if (!boxes.empty()) boxes.back().end = start = std::max(start, boxes.back().start);
    boxes.push_back({zone, frames[i], start, std::max(start, due)});
  }
  return boxes;
}

BoxExposure expose_boxes(const std::vector<ShownBox>& boxes, BoxGrid grid, const PanelDrive& drive, Seconds opens,
                         Seconds closes) {
  BoxExposure exposure{Plane(screen_size), std::vector<Milliseconds>(grid.count()), std::vector<bool>(grid.count())};
  Plane& screen = exposure.screen_light_s;
  for (const ShownBox& box : boxes) {
    ScreenRect area = box.box.area;
    const int strips = strips_in_a_box(drive, area);
    if (drive.seams) {
      area.right -= 1 / panel_width_px;
      area.bottom -= 16 / (9 * panel_width_px);
    }
    for (int i = 0; i < strips; ++i) {
      const double height = area.height() / strips;
      const ScreenRect strip{area.left, area.top + i * height, area.right, area.top + (i + 1) * height};
      const double y = strip.centre().y;
      const ShownBox shown = as_scanned(box, drive, y);
      const Seconds from = opens + drive.shutter_skew * y;
      const Seconds to = from + (closes - opens);
      // A slow LCD's box is still fading for some time after its frame.
      const Seconds faded = shown.end + 2 * drive.response;
      if ((shown.start < from && from < faded) || (shown.start < to && to < faded))
        exposure.under_shutter[shown.zone] = true;
      exposure.shown[shown.zone] +=
          (std::clamp(to, shown.start, shown.end) - std::clamp(from, shown.start, shown.end)) / strips;
      const double light_s = shown.box.light * (light_given(shown, drive, y, to) - light_given(shown, drive, y, from));
      if (light_s > 1e-9 && area.width() > 0) add_light(screen, strip, light_s);
    }
  }
  for (int line = 0; drive.black_lines && line <= grid.rows; ++line) {
    const ScreenRect area{0, (line - black_line_reach) / grid.rows, 1, (line + black_line_reach) / grid.rows};
    cover(screen, area, [](float& pixel, float part) { pixel *= 1 - part; });
  }
  if (drive.halo > 0) add_halo(screen, drive.halo);
  add_overlays(screen, drive, closes - opens);
  return exposure;
}

}  // namespace screenproof
