#include "src/output/html/figure_html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/text/base64.hpp"
#include "src/output/html/plot_svg.hpp"
#include "src/output/marked_picture.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

struct StatusLook {
  std::string_view word;
  std::string_view style;
  std::string_view symbol;
};

constexpr std::array<StatusLook, 15> looks{{{"pass", "good", "✓"},
                                            {"met", "good", "✓"},
                                            {"fail", "bad", "✕"},
                                            {"failed", "bad", "✕"},
                                            {"error", "bad", "!"},
                                            {"invalid", "doubt", "↻"},
                                            {"retake", "doubt", "↻"},
                                            {"incomplete", "doubt", "…"},
                                            {"warn", "doubt", "△"},
                                            {"stated", "doubt", "◇"},
                                            {"unknown", "doubt", "?"},
                                            {"contradicted", "doubt", "≠"},
                                            {"missing", "plain", "○"},
                                            {"skipped", "plain", "–"},
                                            {"measured", "plain", "●"}}};

const StatusLook* look_of(std::string_view word) {
  const auto* found =
      std::find_if(looks.begin(), looks.end(), [&](const StatusLook& look) { return look.word == word; });
  if (found == looks.end()) return nullptr;
  return found;
}

std::string cell_html(const Value& cell) {
  const std::string text = display_text(cell);
  if (cell.is_number()) return R"(<td class="number">)" + text + "</td>";
  const std::string word = text.substr(0, text.find(' '));
  if (look_of(word) == nullptr) return "<td>" + escaped(text) + "</td>";
  return "<td>" + status_html(word) + escaped(text.substr(word.size())) + "</td>";
}

std::string heat_cell_html(const HeatMap::Cell& cell) {
  constexpr double most_opaque = 0.8;  // The text must stay legible.
  double heat = 0;
  if (cell.heat && std::isfinite(*cell.heat)) heat = std::clamp(*cell.heat, 0.0, 1.0);
  const std::string style = fmt::format("background:rgba(230,159,0,{:.2f})", most_opaque * heat);
  if (cell.flagged) return fmt::format(R"(<td class="flagged" style="{}">{}*</td>)", style, escaped(cell.text));
  return fmt::format(R"(<td style="{}">{}</td>)", style, escaped(cell.text));
}

std::string heat_map_html(const HeatMap& map) {
  std::string html = R"(<table class="heat">)";
  if (!map.column_labels.empty()) {
    html += "<tr>";
    if (!map.row_labels.empty()) html += "<th></th>";
    for (const std::string& label : map.column_labels) html += "<th>" + escaped(label) + "</th>";
    html += "</tr>";
  }
  for (std::size_t i = 0; i < map.cells.size(); ++i) {
    const std::size_t row = i / map.columns;
    if (i % map.columns == 0) html += "<tr>";
    if (i % map.columns == 0 && row < map.row_labels.size()) html += "<th>" + escaped(map.row_labels[row]) + "</th>";
    html += heat_cell_html(map.cells[i]);
    if ((i + 1) % map.columns == 0) html += "</tr>";
  }
  return html + "</table>";
}

std::string picture_html(const Picture& picture, std::string_view title) {
  constexpr int jpeg_quality = 85;
  if (picture.pixels.empty()) return "";
  return fmt::format(R"(<img alt="{}" width="{}" height="{}" src="data:image/jpeg;base64,{}">)", escaped(title),
                     picture.pixels.width(), picture.pixels.height(),
                     base64(encode_jpeg(marked_picture(picture), jpeg_quality)));
}

}  // namespace

std::string status_html(std::string_view word) {
  const StatusLook* look = look_of(word);
  if (look == nullptr) return escaped(word);
  return fmt::format(R"(<span class="status {}">{} {}</span>)", look->style, look->symbol, word);
}

std::string table_html(const Table& table) {
  std::string html = R"(<div class="scroll"><table><thead><tr>)";
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const bool numeric = std::any_of(table.rows.begin(), table.rows.end(),
                                     [&](const auto& row) { return i < row.size() && row[i].is_number(); });
    html += "<th";
    if (numeric) html += R"( class="number")";
    html += ">" + escaped(table.columns[i]) + "</th>";
  }
  html += "</tr></thead><tbody>";
  for (const std::vector<Value>& row : table.rows) {
    html += "<tr>";
    for (const Value& cell : row) html += cell_html(cell);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>";
}

std::string figure_html(const Figure& figure) {
  constexpr std::size_t longest_open_table = 20;
  constexpr std::size_t most_roomy_columns = 11;
  constexpr int widest_half_picture_px = 800;
  std::string caption;
  if (!figure.caption.empty()) caption = "<p>" + escaped(figure.caption) + "</p>";
  std::string body;
  std::string_view width = "whole";
  if (const auto* table = std::get_if<Table>(&figure.content)) {
    if (table->rows.size() > longest_open_table && !figure.in_terminal) {
      return fmt::format("<details><summary>{}</summary>{}{}</details>\n", escaped(figure.title), caption,
                         table_html(*table));
    }
    body = table_html(*table);
    width = "whole long";
    if (table->columns.size() > most_roomy_columns) width = "whole long dense";
  } else if (const auto* map = std::get_if<HeatMap>(&figure.content)) {
    body = heat_map_html(*map);
  } else if (const auto* plot = std::get_if<Plot>(&figure.content)) {
    body = plot_html(*plot, figure.title);
    if (plot->shape == Plot::Shape::square) {
      width = "half";
    } else if (plot->shape != Plot::Shape::wide) {
      width = "quarter";
    }
  } else {
    const auto& picture = std::get<Picture>(figure.content);
    body = picture_html(picture, figure.title);
    if (picture.pixels.width() <= widest_half_picture_px) width = "half";
  }
  return fmt::format("<figure class=\"{}\"><h3>{}</h3>{}{}</figure>\n", width, escaped(figure.title), body, caption);
}

}  // namespace screenproof
