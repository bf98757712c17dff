#include "src/output/marked_picture.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "analysis/screen/opencv.hpp"

namespace screenproof {
namespace {

struct MarkPen {
  cv::Scalar colour;
  int width_px = 1;
};

// Orange and blue, heavy and thin: they differ for every kind of colour vision, and in gray print.
MarkPen pen_for(const Picture::Mark& mark) {
  if (mark.flagged) return {cv::Scalar(255, 140, 0), 2};
  return {cv::Scalar(70, 190, 255), 1};
}

}  // namespace

Image<Rgb8> marked_picture(const Picture& picture) {
  const cv::Scalar black(0, 0, 0);
  constexpr int fraction_bits = 4;
  constexpr double font_size = 0.42;
  Image<Rgb8> pixels = picture.pixels;
  if (pixels.empty()) return pixels;
  cv::Mat canvas = as_matrix(pixels);
  for (const Picture::Mark& mark : picture.marks) {
    std::vector<cv::Point> path;
    for (const Point point : mark.path) path.emplace_back(cv::Point2d(point.x, point.y) * (1 << fraction_bits));
    if (path.empty()) continue;
    const MarkPen pen = pen_for(mark);
    cv::polylines(canvas, path, mark.closed, pen.colour, pen.width_px, cv::LINE_AA, fraction_bits);
  }
  for (const Picture::Mark& mark : picture.marks) {
    if (mark.label.empty() || mark.path.empty()) continue;
    Point corner = mark.path.front();
    for (const Point point : mark.path) corner = {std::min(corner.x, point.x), std::min(corner.y, point.y)};
    const cv::Size text = cv::getTextSize(mark.label, cv::FONT_HERSHEY_SIMPLEX, font_size, 1, nullptr);
    const cv::Size tag(text.width + 4, text.height + 6);
    const cv::Point at(std::max(0, std::min(static_cast<int>(corner.x), canvas.cols - tag.width)),
                       std::max(0, std::min(static_cast<int>(corner.y) - tag.height / 2, canvas.rows - tag.height)));
    cv::rectangle(canvas, cv::Rect(at, tag), pen_for(mark).colour, cv::FILLED);
    cv::putText(canvas, mark.label, at + cv::Point(2, text.height + 2), cv::FONT_HERSHEY_SIMPLEX, font_size, black, 1,
                cv::LINE_AA);
  }
  return pixels;
}

}  // namespace screenproof
