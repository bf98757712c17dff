#pragma once

// One channel of a light probe's recording: CSV as oscilloscopes and DAQs export it, OSRTT's raw files, or WAV.
// The layout is found from the content. Files are read in blocks, so memory is about four bytes a sample.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/setting.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::size_t max_waveform_samples = 150'000'000;

// Whether a probe's output rises with light, or falls as that of a phototransistor with a pull-up does.
enum class ProbePolarity { normal, inverted };

struct WaveformOptions {
  std::optional<std::string> channel;    // Its name, or its number from 1. Otherwise the first.
  std::optional<double> sample_rate_hz;  // Replaces what the file says.
  bool rate_may_be_unknown = false;      // Then an unknown rate is 0, instead of an error.
  std::optional<ProbePolarity> polarity;
  std::optional<std::size_t> channel_index;  // From 0. It replaces `channel`, since names may repeat.
};

constexpr Setting probe_channel_setting{"channel", "the choice of channel"};
constexpr Setting sample_rate_setting{"sample-rate", "the sample rate"};
constexpr Setting probe_polarity_setting{"polarity", "the probe's polarity"};

struct Waveform {
  // OSRTT records each transition by itself, and says which it is.
  struct Take {
    int from_code = 0;
    int to_code = 0;
    std::size_t first = 0;
    std::size_t count = 0;
    Seconds duration{};
  };
  struct Range {
    float lowest = 0;
    float highest = 0;
  };

  InputFile file;
  std::string layout;                 // For people, such as "WAV".
  std::vector<std::string> channels;  // The names of all that the file has.
  std::size_t channel = 0;            // The one that was read.
  std::string unit;                   // Empty where the file does not say.
  double sample_rate_hz = 0;
  std::vector<float> samples;
  std::optional<Range> full_scale;  // The converter's limits, where the format has any.
  std::size_t over_range = 0;       // Samples that the recorder marked as beyond its range.
  std::vector<Take> takes;          // Empty for a continuous recording.
  std::string timing_fault;         // Why the samples are not evenly spaced; empty if they are.
  bool simulated = false;
  std::size_t rows_without_sample = 0;     // Before the first sample or after the last, such as a footer.
  std::optional<ProbePolarity> polarity;   // As the user stated it. The samples are as the file has them.
  std::optional<double> refresh_hz;        // The display's, where the recorder saved it.
  bool channel_is_default = false;         // It was read from a file, and nobody chose its channel.
  std::optional<double> replaced_rate_hz;  // What the file gives, where another sample rate was stated.

  Seconds duration() const { return Seconds(static_cast<double>(samples.size()) / sample_rate_hz); }
  // The unit is cd/m2 or nits.
  bool is_luminance() const;
};

// From the first part of the content.
bool is_waveform_file(const Path& path);
// Throws an InputError that names the file and the cause.
Waveform read_waveform(const Path& path, const WaveformOptions& options = {});
// The same for a file's content in memory. `file` names it in errors.
Waveform parse_waveform(std::string_view bytes, const std::string& file, const WaveformOptions& options = {});

}  // namespace screenproof
