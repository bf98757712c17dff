#include "src/output/html/plot_svg.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "src/output/wording.hpp"

namespace screenproof {
namespace {

// Okabe and Ito's palette for colour-blind readers.
constexpr std::array<std::string_view, 6> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"};
constexpr std::array<std::string_view, 4> dashes{"none", "6 3", "2 2", "8 3 2 3"};
constexpr std::array<std::string_view, 4> markers{"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0", "m-2.7-2.7h5.4v5.4h-5.4z",
                                                  "m0-3.8l3.6 6.4h-7.2z", "m0-4l4 4l-4 4l-4-4z"};

// The next 1, 2 or 5 times a power of ten.
double round_step(double rough) {
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  for (const double digit : {1.0, 2.0, 5.0}) {
    if (rough <= digit * decade) return digit * decade;
  }
  return 10 * decade;
}

// From values to pixels.
class AxisScale {
 public:
  AxisScale(const Axis& axis, std::vector<double> values, double from_px, double to_px)
      : logarithmic_(axis.logarithmic), from_px_(from_px), to_px_(to_px) {
    std::erase_if(values, [&](double value) { return !shows(value); });
    if (values.empty()) values = {1};
    const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
    const double span = along(*highest) - along(*lowest);
    // Room for the outermost markers. A single value gets a span of its own.
    double margin = 0.04 * span;
    if (span <= 0) margin = std::max(0.5, 0.1 * std::abs(along(*lowest)));
    low_ = along(*lowest) - margin;
    high_ = along(*highest) + margin;
    if (axis.lowest && shows(*axis.lowest)) low_ = along(*axis.lowest);
    if (axis.highest && shows(*axis.highest)) high_ = along(*axis.highest);
    if (!(high_ - low_ > 1e-9 * std::abs(low_))) high_ = low_ + std::max(1.0, std::abs(low_));
  }

  bool shows(double value) const { return std::isfinite(value) && (!logarithmic_ || value > 0); }
  // What lies outside is drawn on the frame.
  double px(double value) const {
    return std::lerp(from_px_, to_px_, std::clamp((along(value) - low_) / (high_ - low_), 0.0, 1.0));
  }

  std::vector<double> ticks(double spacing_px) const {
    const double wanted = std::max(2.0, std::abs(to_px_ - from_px_) / spacing_px);
    std::vector<double> values;
    if (logarithmic_ && high_ - low_ >= 1) {
      const int stride = static_cast<int>(std::ceil((high_ - low_) / wanted));
      for (int decade = static_cast<int>(std::floor(low_)); decade <= high_; decade += stride) {
        for (const double digit : {1.0, 2.0, 5.0}) {
          if (digit == 1 || 3 * (high_ - low_) <= wanted + 1) values.push_back(digit * std::pow(10, decade));
        }
      }
    } else {
      const double first = value_at(low_);
      const double step = round_step((value_at(high_) - first) / wanted);
      for (int i = 0; i <= wanted + 1; ++i) values.push_back((std::ceil(first / step) + i) * step + 0.0);
    }
    std::erase_if(values, [&](double value) {
      return !shows(value) || along(value) < low_ - 1e-9 || along(value) > high_ + 1e-9;
    });
    return values;
  }

 private:
  double along(double value) const {
    if (logarithmic_) return std::log10(value);
    return value;
  }
  double value_at(double place) const {
    if (logarithmic_) return std::pow(10, place);
    return place;
  }

  bool logarithmic_;
  double from_px_;
  double to_px_;
  double low_ = 0;
  double high_ = 1;
};

std::string series_svg(Series::Style style, std::size_t index, const std::vector<Point>& points_px) {
  using Style = Series::Style;
  std::string_view colour = colours[index % colours.size()];
  std::string_view dash = dashes[index % dashes.size()];
  if (style == Style::limit) {
    colour = "#222";
    dash = "10 4";
  }
  std::string line;
  std::string dots;
  for (const Point point : points_px) {
    line += fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', point.x, point.y);
    dots += fmt::format("M{:.1f} {:.1f}{}", point.x, point.y, markers[index % markers.size()]);
  }
  std::string svg;
  if (style != Style::dots && !line.empty()) {
    if (style == Style::outline) line += "z";
    svg += fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.5" stroke-dasharray="{}"/>)", line,
                       colour, dash);
  }
  if (style == Style::dots || style == Style::line_and_dots)
    svg += fmt::format(R"(<path d="{}" fill="{}"/>)", dots, colour);
  return svg;
}

std::string legend_entry(const std::string& sample_svg, std::string_view name) {
  if (name.empty()) return "";
  return fmt::format(R"(<span><svg width="30" height="12">{}</svg> {}</span>)", sample_svg, escaped(name));
}

// In pixels, with room for the axes' labels.
struct PlotFrame {
  double width = 0;
  double height = 0;
  double left = 58;
  double top = 8;

  double right() const { return width - 16; }
  double bottom() const { return height - 40; }
};

PlotFrame frame_for(Plot::Shape shape) {
  if (shape == Plot::Shape::wide) return {900, 270};
  if (shape == Plot::Shape::square) return {450, 424};
  return {260, 170};
}

std::string axes_svg(const Plot& plot, const PlotFrame& frame, const AxisScale& x, const AxisScale& y) {
  std::string svg;
  for (const double tick : x.ticks(60)) {
    svg += fmt::format(
        R"(<path class="rule" d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4:g}</text>)",
        x.px(tick), frame.top, frame.bottom(), frame.bottom() + 15, tick);
  }
  for (const double tick : y.ticks(32)) {
    svg += fmt::format(
        R"(<path class="rule" d="M{0} {1:.1f}H{2}"/><text x="{3}" y="{4:.1f}" text-anchor="end">{5:g}</text>)",
        frame.left, y.px(tick), frame.right(), frame.left - 5, y.px(tick) + 4, tick);
  }
  svg += fmt::format(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#555"/>)", frame.left, frame.top, frame.bottom(),
                     frame.right());
  svg += fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)", (frame.left + frame.right()) / 2,
                     frame.height - 6, escaped(plot.x.label));
  return svg + fmt::format(R"svg(<text transform="translate(13 {}) rotate(-90)" text-anchor="middle">{}</text>)svg",
                           (frame.top + frame.bottom()) / 2, escaped(plot.y.label));
}

}  // namespace

std::string plot_html(const Plot& plot, std::string_view title) {
  const PlotFrame frame = frame_for(plot.shape);
  std::vector<double> xs;
  std::vector<double> ys;
  if (plot.band) ys = {plot.band->lowest, plot.band->highest};
  for (const Series& series : plot.series) {
    for (const Point point : series.points) {
      xs.push_back(point.x);
      ys.push_back(point.y);
    }
  }
  const AxisScale x(plot.x, xs, frame.left, frame.right());
  const AxisScale y(plot.y, ys, frame.bottom(), frame.top);

  std::string svg = fmt::format(R"(<svg class="plot" viewBox="0 0 {} {}" role="img" aria-label="{}">)", frame.width,
                                frame.height, escaped(title));
  std::string legend;
  if (plot.band && y.shows(plot.band->lowest) && y.shows(plot.band->highest)) {
    svg += fmt::format(R"(<path class="band" d="M{0} {1:.1f}H{2}V{3:.1f}H{0}z"/>)", frame.left, y.px(plot.band->lowest),
                       frame.right(), y.px(plot.band->highest));
    legend += legend_entry(R"(<path class="band" d="M1 1h28v10H1z"/>)", plot.band->name);
  }
  svg += axes_svg(plot, frame, x, y);
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Series& series = plot.series[i];
    std::vector<Point> points_px;
    for (const Point point : series.points) {
      if (x.shows(point.x) && y.shows(point.y)) points_px.push_back({x.px(point.x), y.px(point.y)});
    }
    svg += series_svg(series.style, i, points_px);
    Series::Style sample_style = series.style;
    if (sample_style == Series::Style::outline) sample_style = Series::Style::line;
    legend += legend_entry(series_svg(sample_style, i, {{4, 6}, {26, 6}}), series.name);
  }
  svg += "</svg>";
  if (legend.empty()) return svg;
  return svg + R"(<div class="legend">)" + legend + "</div>";
}

}  // namespace screenproof
