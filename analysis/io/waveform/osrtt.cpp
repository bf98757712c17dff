// OSRTT's raw files. Each row is one take: the codes from and to, its length in microseconds, the count of samples,
// and the samples. A take from a code to itself records that level. Current files start with the take of the tool's
// latency test, and end with a line of settings.
//
//   1000,1000,100007,4000,807,779,783,...
//   0,0,100007,4000,831,810,748,...
//   0,51,100012,4000,812,809,815,...
//   {"RunName":"001-MONITOR-240-DP","RefreshRate":240,...}

#include <fmt/core.h>

#include <algorithm>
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
constexpr int latency_code = 1000;
constexpr Waveform::Range converter_range{0, 65520};

struct TakeRow {
  Waveform::Take take;
  std::size_t announced = 0;
};

// Nothing unless the row starts as a take does. `cells` then holds all of its cells.
std::optional<TakeRow> take_in(std::string_view line, std::vector<std::string_view>& cells) {
  cells.clear();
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

bool is_latency_take(const Waveform::Take& take) {
  return take.from_code == latency_code && take.to_code == latency_code;
}

bool is_gray_take(const Waveform::Take& take) { return take.from_code <= highest_code && take.to_code <= highest_code; }

// The line is not parsed as JSON, since a spreadsheet that saves the file again splits it and changes its quotes.
std::optional<double> refresh_in_settings(std::string_view line) {
  constexpr std::string_view key = "RefreshRate";
  const std::size_t at = line.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  line.remove_prefix(at + key.size());
  line.remove_prefix(std::min(line.size(), line.find_first_not_of("\": ")));
  const std::optional<double> rate_hz = sample_in(line.substr(0, line.find_first_not_of("0123456789.")));
  if (!rate_hz || *rate_hz <= 0 || std::isinf(*rate_hz)) return std::nullopt;
  return rate_hz;
}

void read_take_line(std::string_view line, std::size_t line_number, std::vector<std::string_view>& cells,
                    Waveform& waveform) {
  const std::optional<TakeRow> row = take_in(line, cells);
  if (row && is_latency_take(row->take)) return;
  if (row && is_gray_take(row->take)) return add_take(*row, cells, line_number, waveform);
  line = trim(line);
  if (line.find_first_not_of(",;\t ") == std::string_view::npos) return;
  if (line.starts_with('{') || line.starts_with("\"{")) {
    if (const std::optional<double> rate_hz = refresh_in_settings(line)) waveform.refresh_hz = rate_hz;
    return;
  }
  // Anything but a comment or a title may be a damaged take, which must not go missing.
  const bool is_title = waveform.takes.empty() && (line[0] < '0' || line[0] > '9');
  if (cells.size() >= fewest_samples || !(is_title || line.starts_with('#'))) {
    throw InputError(waveform.file.path, fmt::format("line {} is not an OSRTT take", line_number));
  }
  waveform.simulated |= contains(lower_case(line), "simulated");
}

}  // namespace

bool is_osrtt(std::string_view head) {
  constexpr int searched_lines = 10;
  // No table has as many columns. One row of the fastest model is longer than the part of a file that is sniffed.
  constexpr std::size_t fewest_samples_of_a_cut_row = 10'000;
  std::vector<std::string_view> cells;
  for (int i = 0; i < searched_lines; ++i) {
    const std::optional<TakeRow> row = take_in(take_line(head), cells);
    if (!row || !(is_gray_take(row->take) || is_latency_take(row->take))) continue;
    const bool is_cut =
        head.empty() && row->take.count >= fewest_samples_of_a_cut_row && row->take.count < row->announced;
    if (is_whole(*row) || is_cut) return true;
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
