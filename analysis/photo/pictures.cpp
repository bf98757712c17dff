#include "analysis/photo/pictures.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "analysis/io/photo/exif.hpp"
#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

PixelSize scaled_to(Point extent, int longer_side_px) {
  const double scale = longer_side_px / std::max(extent.x, extent.y);
  const auto side = [&](double pixels) { return std::max(1, static_cast<int>(std::lround(pixels * scale))); };
  return {side(extent.x), side(extent.y)};
}

Picture::Mark grid_line(const ScreenView& view, Point from, Point to, double scale) {
  constexpr int pieces = 12;
  Picture::Mark line{.closed = false};
  for (int i = 0; i <= pieces; ++i) {
    const Point in_image = view.image_from_screen(from + (to - from) * (1.0 * i / pieces));
    line.path.push_back((in_image + Point{0.5, 0.5}) * scale - Point{0.5, 0.5});
  }
  return line;
}

std::vector<Value> camera_settings_row(const LocatedPhoto& located) {
  const Photo& photo = located.photo;
  const CameraSettings& settings = photo.settings;
  Value make;
  if (!settings.make.empty()) make = settings.make;
  Value model;
  if (!settings.model.empty()) model = settings.model;
  Value shutter_s;
  if (settings.exposure) shutter_s = settings.exposure->count();
  Value taken;
  if (settings.taken_at) taken = exif_time_text(*settings.taken_at);
  return {located.name(),
          make,
          model,
          name_of(photo.format),
          photo.full_size.width,
          photo.full_size.height,
          shutter_s,
          settings.f_number,
          settings.iso,
          taken};
}

}  // namespace

PixelSize picture_size(const ScreenView& view, int longer_side_px) {
  return scaled_to(view.extent_px(), longer_side_px);
}

Picture gray_picture(const Plane& codes, PixelSize size) {
  cv::Mat gray;
  as_matrix(codes).convertTo(gray, CV_8U);
  // Interpolating a photo down to less than half its size would skip pixels, and draw moiré that is not there.
  cv::InterpolationFlags method = cv::INTER_LINEAR;
  if (2 * size.width <= codes.width()) method = cv::INTER_AREA;
  cv::resize(gray, gray, {size.width, size.height}, 0, 0, method);
  Picture picture{Image<Rgb8>(size)};
  cv::cvtColor(gray, as_matrix(picture.pixels), cv::COLOR_GRAY2RGB);
  return picture;
}

Picture::Mark area_mark(const ScreenRect& area, PixelSize size, std::string label) {
  const auto at = [&](double x, double y) { return Point{x * (size.width - 1), y * (size.height - 1)}; };
  return {.path = {at(area.left, area.top), at(area.right, area.top), at(area.right, area.bottom),
                   at(area.left, area.bottom)},
          .label = std::move(label),
          .flagged = true};
}

Figure found_grid_figure(const LocatedPhoto& photo, BoxGrid grid, std::string id) {
  constexpr int longer_side_px = 640;
  const PixelSize size = scaled_to({1.0 * photo.codes.width(), 1.0 * photo.codes.height()}, longer_side_px);
  Picture picture = gray_picture(photo.codes, size);
  const char* caption = "No whole screen was found in this photo.";
  if (photo.screen.view) {
    caption = "The grid is where the screen was found. Its outline should follow the screen's edges.";
    const double scale = 1.0 * size.width / photo.codes.width();
    for (int column = 0; column <= grid.columns; ++column) {
      const double x = 1.0 * column / grid.columns;
      picture.marks.push_back(grid_line(*photo.screen.view, {x, 0}, {x, 1}, scale));
    }
    for (int row = 0; row <= grid.rows; ++row) {
      const double y = 1.0 * row / grid.rows;
      picture.marks.push_back(grid_line(*photo.screen.view, {0, y}, {1, y}, scale));
    }
  }
  return {.id = std::move(id), .title = photo.name() + ", as taken", .caption = caption, .content = std::move(picture)};
}

Figure camera_settings_figure(std::span<const LocatedPhoto> photos) {
  Table table{.columns = {"Photo", "Make", "Model", "Format", "Width", "Height", "Shutter (s)", "f/", "ISO", "Taken"}};
  for (const LocatedPhoto& photo : photos) table.rows.push_back(camera_settings_row(photo));
  return {.id = "camera", .title = "Camera settings", .content = std::move(table)};
}

}  // namespace screenproof
