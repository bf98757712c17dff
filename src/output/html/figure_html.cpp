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
  return found == looks.end() ? nullptr : found;
}

std::string cell_html(const Value& cell) {
  const std::string text = display_text(cell);
  if (cell.is_number()) return R"(<td class="number">)" + text + "</td>";
  const std::string word = text.substr(0, text.find(' '));
  return "<td>" + (look_of(word) != nullptr ? status_html(word) + escaped(text.substr(word.size())) : escaped(text)) +
         "</td>";
}

std::string heat_map_html(const HeatMap& map) {
  std::string html = R"(<table class="heat">)";
  if (!map.column_labels.empty()) {
    html += map.row_labels.empty() ? "<tr>" : "<tr><th></th>";
    for (const std::string& label : map.column_labels) html += "<th>" + escaped(label) + "</th>";
    html += "</tr>";
  }
  for (std::size_t i = 0; i < map.cells.size(); ++i) {
    const HeatMap::Cell& cell = map.cells[i];
    const std::size_t row = i / map.columns;
    if (i % map.columns == 0)
      html += row < map.row_labels.size() ? "<tr><th>" + escaped(map.row_labels[row]) + "</th>" : "<tr>";
    const double heat = cell.heat && std::isfinite(*cell.heat) ? std::clamp(*cell.heat, 0.0, 1.0) : 0;
    html +=
        fmt::format(R"html(<td{} style="background:rgba(230,159,0,{:.2f})">{}{}</td>)html",
                    cell.flagged ? R"( class="flagged")" : "", 0.8 * heat, escaped(cell.text), cell.flagged ? "*" : "");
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
  return look == nullptr ? escaped(word)
                         : fmt::format(R"(<span class="status {}">{} {}</span>)", look->style, look->symbol, word);
}

std::string table_html(const Table& table) {
  std::string html = R"(<div class="scroll"><table><thead><tr>)";
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const bool numeric = std::any_of(table.rows.begin(), table.rows.end(),
                                     [&](const auto& row) { return i < row.size() && row[i].is_number(); });
    html += (numeric ? R"(<th class="number">)" : "<th>") + escaped(table.columns[i]) + "</th>";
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
  const std::string caption = figure.caption.empty() ? "" : "<p>" + escaped(figure.caption) + "</p>";
  std::string body;
  std::string_view width = "whole";
  if (const auto* table = std::get_if<Table>(&figure.content)) {
    if (table->rows.size() > longest_open_table && !figure.in_terminal) {
      return fmt::format("<details><summary>{}</summary>{}{}</details>\n", escaped(figure.title), caption,
                         table_html(*table));
    }
    body = table_html(*table);
    width = table->columns.size() > most_roomy_columns ? "whole long dense" : "whole long";
  } else if (const auto* map = std::get_if<HeatMap>(&figure.content)) {
    body = heat_map_html(*map);
  } else if (const auto* plot = std::get_if<Plot>(&figure.content)) {
    body = plot_html(*plot, figure.title);
    width = plot->shape == Plot::Shape::wide ? "whole" : plot->shape == Plot::Shape::square ? "half" : "quarter";
  } else {
    const auto& picture = std::get<Picture>(figure.content);
    body = picture_html(picture, figure.title);
    if (picture.pixels.width() <= widest_half_picture_px) width = "half";
  }
  return fmt::format("<figure class=\"{}\"><h3>{}</h3>{}{}</figure>\n", width, escaped(figure.title), body, caption);
}

}  // namespace screenproof
