// Reads the rows of a recording whose layout is known, and finds its sample rate.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

namespace stamp_limits {
// A longer step between stamps is lost samples, not rounding or a late stamp.
constexpr double gap_intervals = 4;
// Of the recording's length. Stamps that stray further from an even pace show a change of rate.
constexpr double allowed_wander = 0.01;
// Of the rate. A stated one that is this close to the stamps' is the same, and more exact.
constexpr double allowed_disagreement = 0.01;
}  // namespace stamp_limits

// Follows the time stamps without keeping them. They are often rounded until they repeat, so a step counts for as
// many samples as shared the stamp before it.
class TimeStamps {
 public:
  explicit TimeStamps(bool is_clock) : is_clock_(is_clock) {}

  void add(double time, std::size_t line) {
    constexpr double half_day_s = 12 * 3600;
    if (is_clock_ && count_ > 0) time += half_day_s * std::round((last_ - time) / half_day_s);
    if (count_ == 0) first_ = last_ = time;
    if (time != last_) note_step(time, line);
    ++count_;
  }

  // From the first change of stamp to the last, where rounding errs least.
  std::optional<double> interval() const {
    if (changes_.size() >= 2 || (changes_.size() == 1 && latest_.index > changes_[0].index)) {
      const double step = (latest_.time - changes_[0].time) / static_cast<double>(latest_.index - changes_[0].index);
      if (step != 0) return std::abs(step);
    }
    if (last_ == first_) return std::nullopt;
    return std::abs(last_ - first_) / static_cast<double>(count_ - 1);
  }

  // The share by which rounding may have put interval() off.
  double uncertainty() const { return widest_step_ / std::abs(last_ - first_); }

  std::string fault() const {
    const double step = interval().value_or(0);
    if (backward_.size > step) return fmt::format("time runs backwards at line {}", backward_.line);
    if (gap_.size > stamp_limits::gap_intervals * step)
      return fmt::format("samples are missing before line {}", gap_.line);
    for (const StampChange& change : changes_) {
      const double due = changes_[0].time + step * static_cast<double>(change.index - changes_[0].index);
      if (std::abs(change.time - due) > stamp_limits::allowed_wander * (last_ - first_) + widest_step_) {
        return "the sample rate changes on the way";
      }
    }
    return {};
  }

 private:
  struct StampChange {
    std::size_t index = 0;
    double time = 0;
  };
  struct StampJump {
    double size = 0;
    std::size_t line = 0;
  };

  void note_step(double time, std::size_t line) {
    constexpr std::size_t samples_between_kept_changes = 1024;
    const double step = time - last_;
    const double per_sample = step / static_cast<double>(count_ - latest_.index);
    // The first stamp's run may have begun before the recording did.
    if (per_sample > gap_.size && !changes_.empty()) gap_ = {per_sample, line};
    if (-step > backward_.size) backward_ = {-step, line};
    widest_step_ = std::max(widest_step_, step);
    latest_ = {count_, time};
    if (changes_.empty() || count_ >= changes_.back().index + samples_between_kept_changes) changes_.push_back(latest_);
    last_ = time;
  }

  bool is_clock_;
  std::size_t count_ = 0;
  double first_ = 0;
  double last_ = 0;
  double widest_step_ = 0;
  StampChange latest_;
  std::vector<StampChange> changes_;
  StampJump gap_;
  StampJump backward_;
};

// A number with a unit after it is turned into `unit`, and then times `factor`. Nothing if that cannot be done.
std::optional<double> sample_in_unit(std::string_view cell, std::string_view unit, double factor = 1) {
  if (const std::optional<double> plain = sample_in(cell)) return plain;
  const std::optional<NumberWithUnit> written = parse_number_with_unit(cell);
  if (!written) return std::nullopt;
  const std::optional<double> conversion = unit_factor(written->unit, unit);
  if (!conversion) return std::nullopt;
  constexpr double largest_sample = 1e30;
  const double value = written->number * *conversion * factor;
  if (std::abs(value) >= largest_sample) return std::numeric_limits<double>::infinity();
  return value;
}

class RowReader {
 public:
  RowReader(const TextLayout& layout, Waveform& waveform)
      : layout_(layout),
        waveform_(waveform),
        column_(layout.channels[waveform.channel].column),
        cells_needed_(std::max(column_, layout.time_column.value_or(0)) + 1),
        stamps_(layout.time_is_clock) {}

  void read(std::string_view text) {
    while (!text.empty()) {
      const std::string_view line = take_line(text);
      if (++line_ > layout_.header_lines) read_row(line);
    }
    if (waveform_.samples.size() > max_waveform_samples) refuse_too_many_samples(waveform_.file.path);
  }

  const TimeStamps& stamps() const { return stamps_; }

 private:
  void read_row(std::string_view line) {
    split_cells(line, layout_.separator, cells_, cells_needed_);
    cells_.resize(cells_needed_);
    const std::optional<double> sample = sample_in_unit(cells_[column_], waveform_.unit);
    std::optional<double> time = 0;
    if (layout_.time_column) {
      const std::string_view cell = cells_[*layout_.time_column];
      if (layout_.time_is_clock) {
        time = clock_time_in(cell);
      } else {
        time = sample_in_unit(cell, "s", 1 / layout_.seconds_per_unit);
      }
    }
    if (!sample) return pass_over(line, cells_[column_]);
    if (!time || std::isinf(*time)) return pass_over(line, cells_[*layout_.time_column]);
    if (!unread_row_.empty()) throw InputError(waveform_.file.path, unread_row_);

    std::vector<float>& samples = waveform_.samples;
    if (std::isinf(*sample)) {
      ++waveform_.over_range;
      samples.push_back(samples.empty() ? 0 : samples.back());
    } else {
      samples.push_back(static_cast<float>(*sample));
    }
    if (layout_.time_column) stamps_.add(*time, line_);
  }

  // Empty rows and comments mean nothing. Any other row without a sample may only come before or after all samples.
  void pass_over(std::string_view line, std::string_view cell) {
    const std::size_t content = line.find_first_not_of(" \t,;|\"");
    const bool is_comment = content != std::string_view::npos && line.substr(content).starts_with("# ");
    if (content == std::string_view::npos || is_comment) return;
    ++waveform_.rows_without_sample;
    if (waveform_.samples.empty() || !unread_row_.empty()) return;
    if (cell.empty()) {
      unread_row_ = fmt::format("line {} has no sample", line_);
    } else {
      unread_row_ = fmt::format("line {}: \"{}\" is not a number", line_, cell.substr(0, 40));
    }
  }

  const TextLayout& layout_;
  Waveform& waveform_;
  std::size_t column_;
  std::size_t cells_needed_;
  TimeStamps stamps_;
  std::size_t line_ = 0;
  std::vector<std::string_view> cells_;
  std::string unread_row_;
};

// A stated rate is exact, but some recorders state that of their memory and export fewer points.
double sample_rate_of(const TextLayout& layout, const TimeStamps& stamps) {
  const std::optional<double> interval = stamps.interval();
  if (!interval) return layout.stated_rate_hz.value_or(0);
  const double stamped = 1 / (*interval * layout.seconds_per_unit);
  const bool agrees = layout.stated_rate_hz && std::abs(*layout.stated_rate_hz / stamped - 1) <=
                                                   stamp_limits::allowed_disagreement + stamps.uncertainty();
  if (agrees) return *layout.stated_rate_hz;
  return stamped;
}

}  // namespace

void read_columns(const TextLayout& layout, std::string_view head, LineBlocks& blocks, std::size_t file_bytes,
                  const WaveformOptions& options, Waveform& waveform) {
  if (!layout.doubt.empty()) throw InputError(waveform.file.path, layout.doubt);
  if (!layout.unknown_time_unit.empty() && !layout.stated_rate_hz && !options.sample_rate_hz) {
    throw InputError(waveform.file.path,
                     fmt::format("its times are in \"{}\", which is not a known unit of time. Give {}",
                                 layout.unknown_time_unit, sample_rate_remedy()));
  }
  waveform.layout = layout.time_column ? "text, with times" : "text, without times";
  waveform.simulated = layout.simulated;
  for (const TextLayout::Channel& channel : layout.channels) waveform.channels.push_back(channel.name);
  choose_channel(options, waveform);
  waveform.unit = layout.channels[waveform.channel].unit;

  RowReader reader(layout, waveform);
  reader.read(head);
  // Reserving from the first block's density avoids growing, which would hold two copies at once.
  const double expected = static_cast<double>(waveform.samples.size()) * static_cast<double>(file_bytes) /
                          static_cast<double>(blocks.bytes_read());
  if (expected > 1.5 * max_waveform_samples) refuse_too_many_samples(waveform.file.path);
  waveform.samples.reserve(static_cast<std::size_t>(expected * 1.1));
  for (std::string_view text = blocks.next(); !text.empty(); text = blocks.next()) reader.read(text);

  waveform.sample_rate_hz = sample_rate_of(layout, reader.stamps());
  waveform.timing_fault = reader.stamps().fault();
}

}  // namespace screenproof
