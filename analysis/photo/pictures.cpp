#include "analysis/photo/pictures.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>

#include "analysis/photo/photo_facts.hpp"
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

}  // namespace

PixelSize picture_size(const ScreenView& view, int longer_side_px) {
  return scaled_to(view.extent_px(), longer_side_px);
}

Picture gray_picture(const Plane& codes, PixelSize size) {
  cv::Mat gray;
  as_matrix(codes).convertTo(gray, CV_8U);
  cv::resize(gray, gray, {size.width, size.height}, 0, 0,
             2 * size.width <= codes.width() ? cv::INTER_AREA : cv::INTER_LINEAR);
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

Figure found_grid_figure(const LocatedPhoto& located, BoxGrid grid, std::string id) {
  constexpr int longer_side_px = 640;
  const PixelSize size = scaled_to({1.0 * located.codes.width(), 1.0 * located.codes.height()}, longer_side_px);
  Picture picture = gray_picture(located.codes, size);
  if (located.screen.view) {
    const double scale = 1.0 * size.width / located.codes.width();
    for (int column = 0; column <= grid.columns; ++column) {
      const double x = 1.0 * column / grid.columns;
      picture.marks.push_back(grid_line(*located.screen.view, {x, 0}, {x, 1}, scale));
    }
    for (int row = 0; row <= grid.rows; ++row) {
      const double y = 1.0 * row / grid.rows;
      picture.marks.push_back(grid_line(*located.screen.view, {0, y}, {1, y}, scale));
    }
  }
  return {.id = std::move(id),
          .title = located.name() + ", as taken",
          .caption = located.screen.view
                         ? "The grid is where the screen was found. Its outline should follow the screen's edges."
                         : "No whole screen was found in this photo.",
          .content = std::move(picture)};
}

Figure camera_settings_figure(std::span<const LocatedPhoto> located_photos) {
  constexpr std::array<std::pair<const char*, const char*>, 9> columns{{{"make", "Make"},
                                                                        {"model", "Model"},
                                                                        {"format", "Format"},
                                                                        {"width", "Width"},
                                                                        {"height", "Height"},
                                                                        {"exposure_s", "Shutter (s)"},
                                                                        {"f_number", "f/"},
                                                                        {"iso", "ISO"},
                                                                        {"taken_at", "Taken"}}};
  Table table{.columns = {"Photo"}};
  for (const auto& column : columns) table.columns.emplace_back(column.second);
  for (const LocatedPhoto& located : located_photos) {
    const Value facts = photo_facts(located.photo);
    table.rows.push_back({located.name()});
    for (const auto& column : columns) table.rows.back().push_back(facts[column.first]);
  }
  return {.id = "camera", .title = "Camera settings", .content = std::move(table)};
}

}  // namespace screenproof
