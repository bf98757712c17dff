// OSRTT's raw files. Each row is one take: the codes from and to, its length in microseconds, the count of samples,
// and the samples. A take from a code to itself records that level.
//
//   0,63,100012,4000,312,309,315,...

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

constexpr std::size_t leading_cells = 4;
constexpr std::size_t fewest_samples = 32;
constexpr std::size_t most_samples = 1 << 21;
constexpr int highest_code = 255;
constexpr Waveform::Range converter_range{0, 65520};

struct TakeRow {
  Waveform::Take take;
  std::size_t announced = 0;
};

// Nothing unless the row starts as a take does. `cells` then holds all of its cells.
std::optional<TakeRow> take_in(std::string_view line, std::vector<std::string_view>& cells) {
  const std::size_t mark = line.find_first_of(",;\t");
  if (mark == std::string_view::npos) return std::nullopt;
  split_cells(line, line[mark], cells, most_samples);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (cells.size() < leading_cells) return std::nullopt;
  std::array<double, leading_cells> lead{};
  for (std::size_t i = 0; i < leading_cells; ++i) {
    lead[i] = sample_in(cells[i]).value_or(-1);
    if (lead[i] < 0 || lead[i] > 1e9 || lead[i] != std::floor(lead[i])) return std::nullopt;
  }
  if (lead[2] == 0 || lead[3] < fewest_samples) return std::nullopt;
  return TakeRow{.take = {.from_code = static_cast<int>(lead[0]),
                          .to_code = static_cast<int>(lead[1]),
                          .count = cells.size() - leading_cells,
                          .duration = Seconds(lead[2] / 1e6)},
                 .announced = static_cast<std::size_t>(lead[3])};
}

// The tool's firmware leaves out a sample or two of those that it counts.
bool is_whole(const TakeRow& row) {
  constexpr std::size_t slack = 4;
  return row.take.count + slack >= row.announced && row.take.count <= row.announced + slack;
}

void add_take(TakeRow row, const std::vector<std::string_view>& cells, std::size_t line, Waveform& waveform) {
  const std::string& file = waveform.file.path;
  if (!is_whole(row)) {
    throw InputError(file,
                     fmt::format("line {} announces {} samples, but has {}", line, row.announced, row.take.count));
  }
  row.take.first = waveform.samples.size();
  row.take.duration *= static_cast<double>(row.take.count) / static_cast<double>(row.announced);
  for (std::size_t i = leading_cells; i < cells.size(); ++i) {
    const std::optional<double> sample = sample_in(cells[i]);
    if (!sample || std::isinf(*sample)) {
      throw InputError(file, fmt::format("line {}: \"{}\" is not a number", line, cells[i].substr(0, 40)));
    }
    waveform.samples.push_back(static_cast<float>(*sample));
  }
  if (waveform.samples.size() > max_waveform_samples) refuse_too_many_samples(file);
  waveform.takes.push_back(row.take);
}

void read_take_line(std::string_view line, std::size_t line_number, std::vector<std::string_view>& cells,
                    Waveform& waveform) {
  const std::optional<TakeRow> row = take_in(line, cells);
  if (!row) {
    const bool has_samples = line.size() > 4 * fewest_samples && !waveform.takes.empty() && !cells.empty();
    if (has_samples) throw InputError(waveform.file.path, fmt::format("line {} is not an OSRTT take", line_number));
    waveform.simulated |= contains(lower_case(line), "simulated");
    return;
  }
  // Higher codes mark the tool's other tests, such as that of latency.
  if (row->take.from_code <= highest_code && row->take.to_code <= highest_code) {
    add_take(*row, cells, line_number, waveform);
  }
}

}  // namespace

bool is_osrtt(std::string_view head) {
  constexpr int searched_lines = 10;
  std::vector<std::string_view> cells;
  for (int i = 0; i < searched_lines; ++i) {
    const std::optional<TakeRow> row = take_in(take_line(head), cells);
    if (row && is_whole(*row) && row->take.from_code <= highest_code && row->take.to_code <= highest_code) return true;
  }
  return false;
}

void read_osrtt(std::string_view head, LineBlocks& blocks, Waveform& waveform) {
  waveform.layout = "OSRTT raw";
  waveform.channels = {"light"};
  waveform.full_scale = converter_range;
  std::vector<std::string_view> cells;
  std::size_t line_number = 0;
  for (std::string_view text = head; !text.empty(); text = blocks.next()) {
    while (!text.empty()) read_take_line(take_line(text), ++line_number, cells, waveform);
  }

  Seconds total{};
  for (const Waveform::Take& take : waveform.takes) total += take.duration;
  waveform.sample_rate_hz = static_cast<double>(waveform.samples.size()) / total.count();
}

}  // namespace screenproof
