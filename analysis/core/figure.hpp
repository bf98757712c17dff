#pragma once

// What a result shows besides its checks. Figures are plain data: the analysis fills them in, and the presenter
// draws them without computing anything.

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/core/image.hpp"
#include "analysis/core/value.hpp"

namespace screenproof {

struct Table {
  std::vector<std::string> columns;
  // A cell that is a status word ("pass", "fail", ...), alone or before a space, is drawn with that status's mark.
  std::vector<std::vector<Value>> rows;
};

struct Axis {
  std::string label;  // With its unit.
  bool logarithmic = false;
  std::optional<double> lowest;
  std::optional<double> highest;
};

struct Series {
  enum class Style { line, dots, line_and_dots, outline, limit };
  std::string name;
  std::vector<Point> points;  // Keep to about a thousand: each goes into the report.
  Style style = Style::line;
};

// A shaded range of y, such as a tolerance.
struct Band {
  std::string name;
  double lowest = 0;
  double highest = 0;
};

struct Plot {
  enum class Shape { wide, square, small };
  Axis x;
  Axis y;
  std::vector<Series> series;
  std::optional<Band> band;
  Shape shape = Shape::wide;  // Small plots flow side by side.
};

struct HeatMap {
  struct Cell {
    std::string text;
    std::optional<double> heat;  // 0 to 1; unshaded without.
    bool flagged = false;        // Breaks a limit.
  };
  int columns = 0;
  std::vector<Cell> cells;  // Row by row.
  std::vector<std::string> column_labels;
  std::vector<std::string> row_labels;
};

struct Picture {
  // Drawn over the pixels, in their coordinates.
  struct Mark {
    std::vector<Point> path;
    bool closed = true;
    std::string label;     // ASCII.
    bool flagged = false;  // Drawn heavier, in another colour.
  };
  Image<Rgb8> pixels;  // At most about 1000 wide.
  std::vector<Mark> marks;
};

struct Figure {
  std::string id;  // --out writes a table as ID.csv and a picture as ID.png.
  std::string title;
  std::string caption;  // How to read it, for someone who has never seen the standard.
  std::variant<Table, Plot, HeatMap, Picture> content;
  bool in_terminal = false;  // Tables and heat maps only.
};

}  // namespace screenproof
