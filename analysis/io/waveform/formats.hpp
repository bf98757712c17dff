#pragma once

// The parts of the waveform reader that its files share.

#include <istream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

// Gives a stream's text in blocks of whole lines, so that a file need never be in memory at once.
class LineBlocks {
 public:
  LineBlocks(std::istream& stream, std::string file) : stream_(stream), file_(std::move(file)) {}

  // Decoded, with "\n" line ends. Empty at the end. The view lasts until the next call.
  std::string_view next();
  std::size_t bytes_read() const { return bytes_read_; }

 private:
  std::istream& stream_;
  std::string file_;
  std::string byte_order_mark_;  // Of UTF-16 or UTF-32, which each block needs to be decoded.
  std::string text_;
  std::size_t given_ = 0;
  std::size_t bytes_read_ = 0;
  bool after_carriage_return_ = false;
};

// Removes the first line from `text` and returns it.
std::string_view take_line(std::string_view& text);
// Unquoted and trimmed, into `cells`, stopping after `most`. A run of spaces is one separator.
void split_cells(std::string_view line, char separator, std::vector<std::string_view>& cells, std::size_t most);
// A number with either decimal mark, or an infinity for a recorder's mark of over-range.
std::optional<double> sample_in(std::string_view cell);
// The seconds since noon or midnight in a time of day, with or without a date.
std::optional<double> clock_time_in(std::string_view cell);

// Where the columns of a recording are.
struct TextLayout {
  struct Channel {
    std::size_t column = 0;
    std::string name;
    std::string unit;
  };
  char separator = ',';
  std::size_t header_lines = 0;
  std::optional<std::size_t> time_column;
  bool time_is_clock = false;
  double seconds_per_unit = 1;
  std::string unknown_time_unit;  // Empty unless the times have a unit that is not understood.
  std::optional<double> stated_rate_hz;
  std::vector<Channel> channels;
  bool simulated = false;
  std::string doubt;  // Why the columns cannot be told apart; empty if they can.
};

// Nothing unless `head` is mostly rows of numbers.
std::optional<TextLayout> find_text_layout(std::string_view head);
// From a line of settings, and the line below it.
std::optional<double> stated_sample_rate(const std::vector<std::string_view>& cells,
                                         const std::vector<std::string_view>& below);
// Of "s", "ms", "Second" and so on.
std::optional<double> seconds_in_unit(std::string_view unit);

bool is_osrtt(std::string_view head);
bool is_wav(std::string_view head);

// Each fills in `waveform`, whose `file.path` is set. `head` is the block that `blocks` gave first.
void read_columns(const TextLayout& layout, std::string_view head, LineBlocks& blocks, std::size_t file_bytes,
                  const WaveformOptions& options, Waveform& waveform);
void read_osrtt(std::string_view head, LineBlocks& blocks, Waveform& waveform);
void read_wav(std::istream& stream, std::size_t file_bytes, const WaveformOptions& options, Waveform& waveform);

// Sets `channel`, from `channels`.
void choose_channel(const WaveformOptions& options, Waveform& waveform);
// How to supply the rate, to follow "give".
std::string sample_rate_remedy();
[[noreturn]] void refuse_too_many_samples(const std::string& file);

}  // namespace screenproof
