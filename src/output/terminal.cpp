#include "src/output/terminal.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "analysis/core/strings.hpp"
#include "src/output/premises.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

using TextRows = std::vector<std::vector<std::string>>;

// A file's name or contents must not send the terminal control codes.
std::string printable(std::string_view text) {
  std::string safe(text);
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F; }, '?');
  return safe;
}

std::size_t column_count(std::string_view utf8) {
  return std::count_if(utf8.begin(), utf8.end(), [](char c) { return (c & 0xC0) != 0x80; });
}

// ANSI codes: green, bold red, none and yellow.
std::string_view colour_code(std::string_view status) {
  if (status == "pass") return "32";
  if (status == "fail" || status == "error") return "1;31";
  if (status == "measured" || status == "skipped") return "0";
  return "33";
}

std::string painted(std::string_view text, std::string_view status, bool coloured) {
  if (!coloured) return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", colour_code(status), text);
}

// The last cell of a line, broken between words where a terminal would break it anywhere.
std::string last_cell(const std::string& text, std::size_t indent) {
  constexpr std::size_t least_room = 30;
  winsize window{};
  const bool has_room = ioctl(fileno(stdout), TIOCGWINSZ, &window) == 0 && window.ws_col > indent + least_room;
  if (!has_room) return text;
  return wrap_text(text, indent, window.ws_col - 1U);
}

std::string aligned(const TextRows& rows, bool to_the_right) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], column_count(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - column_count(row[i]), ' ');
      line += "  ";
      if (to_the_right) {
        line += padding + row[i];
      } else if (i + 1 < row.size()) {
        line += row[i] + padding;
      } else {
        line += last_cell(row[i], column_count(line));
      }
    }
    text += printable(line.substr(0, line.find_last_not_of(' ') + 1)) + "\n";
  }
  return text;
}

std::string table_text(const Table& table) {
  TextRows rows{table.columns};
  for (const auto& row : table.rows) {
    rows.emplace_back();
    for (const Value& cell : row) rows.back().push_back(display_text(cell));
  }
  return aligned(rows, false);
}

std::string heat_map_text(const HeatMap& map) {
  TextRows rows;
  if (!map.column_labels.empty()) {
    rows.emplace_back();
    if (!map.row_labels.empty()) rows.back().emplace_back();
    for (const std::string& label : map.column_labels) rows.back().push_back(label + " ");
  }
  for (std::size_t i = 0; i < map.cells.size(); ++i) {
    if (i % map.columns == 0) {
      rows.emplace_back();
      if (!map.row_labels.empty()) rows.back().push_back(map.row_labels.at(i / map.columns));
    }
    rows.back().push_back(map.cells[i].text + (map.cells[i].flagged ? "*" : " "));
  }
  return aligned(rows, true);
}

std::string checks_text(const std::vector<Check>& checks, bool coloured) {
  std::size_t id_width = 0;
  for (const Check& check : checks) id_width = std::max(id_width, check.id.size());
  std::string text;
  for (const Check& check : checks) {
    const std::string_view status = name_of(check.status);
    std::string detail = amount_text(check);
    if (!detail.empty() && !check.message.empty()) detail += ": ";
    detail += check.message;
    text += fmt::format("  {} {:<{}}  {}\n", painted(fmt::format("{:<10}", status), status, coloured),
                        printable(check.id), id_width, printable(last_cell(detail, id_width + 15)));
  }
  return text;
}

// What was measured needs no word here: the checks show it.
std::string premises_text(const Result& result) {
  TextRows stated;
  TextRows in_doubt;
  for (const Premise& premise : premise_summary(result)) {
    if (premise.basis == Basis::stated) {
      stated.push_back({premise.id, premise.message});
    } else if (premise.basis != Basis::measured) {
      in_doubt.push_back({std::string(name_of(premise.basis)), premise.id, premise.message});
    }
  }
  std::string text;
  if (!in_doubt.empty()) text += "\nNot established:\n" + aligned(in_doubt, false);
  if (!stated.empty()) text += "\nTaken on your word:\n" + aligned(stated, false);
  return text;
}

}  // namespace

bool stdout_is_terminal() { return isatty(fileno(stdout)) != 0 && std::getenv("NO_COLOR") == nullptr; }
bool stderr_is_terminal() { return isatty(fileno(stderr)) != 0; }

void print_diagnostic(std::string_view line) { std::fputs((printable(line) + "\n").c_str(), stderr); }

std::string wrap_text(std::string_view text, std::size_t indent, std::size_t columns) {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : split(trim(text), '\n')) {
    lines.emplace_back();
    bool first_word = true;
    for (const std::string_view word : split(paragraph, ' ')) {
      if (!first_word && indent + column_count(lines.back()) + 1 + column_count(word) > columns) {
        lines.emplace_back();
      } else if (!first_word) {
        lines.back() += ' ';
      }
      lines.back() += word;
      first_word = false;
    }
  }
  return join(lines, "\n" + std::string(indent, ' '));
}

std::string terminal_text(const Result& result, bool coloured) {
  const Verdict verdict = result.verdict();
  std::string text = printable(heading_of(result));
  const auto is_measured = [](const Check& check) { return check.status == Status::measured; };
  if (verdict != Verdict::measured || std::any_of(result.checks.begin(), result.checks.end(), is_measured)) {
    text += ": " + painted(verdict_headline(result), name_of(verdict), coloured);
  }
  if (result.simulated) text += " (simulated data)";
  text += "\n";
  if (!result.message.empty()) text += printable(result.message) + "\n";
  for (const Figure& figure : result.figures) {
    if (!figure.in_terminal) continue;
    text += "\n";
    if (!figure.title.empty()) text += printable(figure.title) + "\n";
    if (const auto* table = std::get_if<Table>(&figure.content)) text += table_text(*table);
    if (const auto* map = std::get_if<HeatMap>(&figure.content)) text += heat_map_text(*map);
  }
  if (!result.checks.empty()) text += "\n" + checks_text(result.checks, coloured);
  return text + premises_text(result);
}

}  // namespace screenproof
