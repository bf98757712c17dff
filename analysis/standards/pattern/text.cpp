#include "analysis/standards/pattern/text.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr int glyph_columns = 5;
constexpr int glyph_rows = 7;
constexpr int cell_columns = 6;
constexpr int cell_rows = 10;

struct Glyph {
  char character;
  std::array<int, glyph_rows> rows;  // From the top; 16 is the leftmost dot and 1 the rightmost.
};

constexpr std::array<Glyph, 56> glyphs{{
    {'a', {14, 17, 17, 31, 17, 17, 17}}, {'b', {30, 17, 17, 30, 17, 17, 30}}, {'c', {15, 16, 16, 16, 16, 16, 15}},
    {'d', {30, 17, 17, 17, 17, 17, 30}}, {'e', {31, 16, 16, 30, 16, 16, 31}}, {'f', {31, 16, 16, 30, 16, 16, 16}},
    {'g', {15, 16, 16, 19, 17, 17, 15}}, {'h', {17, 17, 17, 31, 17, 17, 17}}, {'i', {14, 4, 4, 4, 4, 4, 14}},
    {'j', {1, 1, 1, 1, 1, 17, 14}},      {'k', {17, 18, 20, 24, 20, 18, 17}}, {'l', {16, 16, 16, 16, 16, 16, 31}},
    {'m', {17, 27, 21, 21, 17, 17, 17}}, {'n', {17, 25, 25, 21, 19, 19, 17}}, {'o', {14, 17, 17, 17, 17, 17, 14}},
    {'p', {30, 17, 17, 30, 16, 16, 16}}, {'q', {14, 17, 17, 17, 21, 18, 13}}, {'r', {30, 17, 17, 30, 18, 17, 17}},
    {'s', {15, 16, 16, 14, 1, 1, 30}},   {'t', {31, 4, 4, 4, 4, 4, 4}},       {'u', {17, 17, 17, 17, 17, 17, 14}},
    {'v', {17, 17, 17, 10, 10, 4, 4}},   {'w', {17, 17, 17, 21, 21, 27, 17}}, {'x', {17, 17, 10, 4, 10, 17, 17}},
    {'y', {17, 17, 10, 4, 4, 4, 4}},     {'z', {31, 1, 2, 4, 8, 16, 31}},     {'0', {14, 17, 19, 21, 25, 17, 14}},
    {'1', {4, 12, 20, 4, 4, 4, 31}},     {'2', {14, 17, 1, 6, 8, 16, 31}},    {'3', {30, 1, 1, 14, 1, 1, 30}},
    {'4', {18, 18, 18, 31, 2, 2, 2}},    {'5', {31, 16, 16, 30, 1, 1, 30}},   {'6', {14, 16, 16, 30, 17, 17, 14}},
    {'7', {31, 1, 2, 2, 4, 4, 4}},       {'8', {14, 17, 17, 14, 17, 17, 14}}, {'9', {14, 17, 17, 15, 1, 1, 14}},
    {'.', {0, 0, 0, 0, 0, 0, 4}},        {',', {0, 0, 0, 0, 0, 4, 8}},        {':', {0, 0, 4, 0, 0, 4, 0}},
    {';', {0, 0, 4, 0, 0, 4, 8}},        {'!', {4, 4, 4, 4, 4, 0, 4}},        {'?', {14, 17, 1, 2, 4, 0, 4}},
    {'-', {0, 0, 0, 14, 0, 0, 0}},       {'+', {0, 4, 4, 31, 4, 4, 0}},       {'=', {0, 0, 31, 0, 31, 0, 0}},
    {'/', {1, 1, 2, 4, 8, 16, 16}},      {'%', {25, 25, 2, 4, 8, 19, 19}},    {'(', {2, 4, 8, 8, 8, 4, 2}},
    {')', {8, 4, 2, 2, 2, 4, 8}},        {'\'', {4, 4, 0, 0, 0, 0, 0}},       {'"', {10, 10, 0, 0, 0, 0, 0}},
    {'<', {0, 2, 4, 8, 4, 2, 0}},        {'>', {0, 8, 4, 2, 4, 8, 0}},        {'_', {0, 0, 0, 0, 0, 0, 31}},
    {'[', {14, 8, 8, 8, 8, 8, 14}},      {']', {14, 2, 2, 2, 2, 2, 14}},
}};

std::vector<std::string> wrapped_lines(std::string_view text, std::size_t letters_across) {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : split(text, '\n')) {
    lines.emplace_back();
    for (const std::string_view word : split(paragraph, ' ')) {
      if (!lines.back().empty() && lines.back().size() + 1 + word.size() > letters_across) lines.emplace_back();
      if (!lines.back().empty()) lines.back() += ' ';
      lines.back() += word.substr(0, letters_across);
    }
  }
  return lines;
}

// One patch for each run of dots in a row.
void add_glyph(Frame& frame, const Glyph& glyph, PixelRect first_dot, CodeRgb colour) {
  for (int row = 0; row < glyph_rows; ++row) {
    bool in_run = false;
    for (int column = 0; column < glyph_columns; ++column) {
      const bool lit = (glyph.rows[row] >> (glyph_columns - 1 - column) & 1) != 0;
      if (lit && in_run) {
        frame.patches.back().area.width += first_dot.width;
      } else if (lit) {
        PixelRect dot = first_dot;
        dot.x += column * dot.width;
        dot.y += row * dot.height;
        frame.patches.push_back({dot, colour});
      }
      in_run = lit;
    }
  }
}

}  // namespace

int add_text(Frame& frame, std::string_view text, PixelRect area, int dot_px, CodeRgb colour) {
  const int letters_across = std::max(0, area.width / (cell_columns * dot_px));
  int top = area.y;
  for (const std::string& line : wrapped_lines(lower_case(text), letters_across)) {
    if (top + cell_rows * dot_px > area.y + area.height) break;
    int left = area.x;
    for (const char character : line) {
      const auto glyph =
          std::find_if(glyphs.begin(), glyphs.end(), [&](const Glyph& g) { return g.character == character; });
      if (glyph != glyphs.end()) add_glyph(frame, *glyph, {left, top, dot_px, dot_px}, colour);
      left += cell_columns * dot_px;
    }
    top += cell_rows * dot_px;
  }
  return top - area.y;
}

int text_dot_px(PixelSize screen) {
  constexpr int letters_across = 100;
  return std::max(1, screen.width / (letters_across * cell_columns));
}

}  // namespace screenproof
