#include "analysis/io/waveform/waveform.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

bool starts_as_wav(std::istream& stream) {
  std::string head(12, '\0');
  stream.read(head.data(), static_cast<std::streamsize>(head.size()));
  stream.clear();
  stream.seekg(0);
  return is_wav(head);
}

// Logs may be padded with NULs at their end, but no text starts with control characters.
bool is_binary(std::string_view head) {
  head = head.substr(0, 64);
  return std::any_of(head.begin(), head.end(), [](char c) { return c >= 0 && c < '\t'; });
}

void read_samples(std::istream& stream, std::size_t bytes, const WaveformOptions& options, Waveform& waveform) {
  if (starts_as_wav(stream)) return read_wav(stream, bytes, options, waveform);
  LineBlocks blocks(stream, waveform.file.path);
  const std::string_view head = blocks.next();
  if (is_osrtt(head)) {
    read_osrtt(head, blocks, waveform);
    return choose_channel(options, waveform);
  }
  std::optional<TextLayout> layout;
  if (!is_binary(head)) layout = find_text_layout(head);
  if (!layout)
    throw InputError(waveform.file.path, "is not a waveform: it is neither WAV nor text with columns of samples");
  read_columns(*layout, head, blocks, bytes, options, waveform);
}

Waveform read_stream(std::istream& stream, std::size_t bytes, const std::string& file, const WaveformOptions& options) {
  constexpr double lowest_rate_hz = 1e-6;
  constexpr double highest_rate_hz = 1e13;
  Waveform waveform{.file = {.path = file}, .polarity = options.polarity};
  read_samples(stream, bytes, options, waveform);
  if (waveform.samples.size() < 2) throw InputError(file, "holds no samples");
  if (options.sample_rate_hz) {
    constexpr double same_rate_tolerance = 0.01;
    if (waveform.sample_rate_hz > 0 &&
        std::abs(*options.sample_rate_hz / waveform.sample_rate_hz - 1) > same_rate_tolerance)
      waveform.replaced_rate_hz = waveform.sample_rate_hz;
    waveform.sample_rate_hz = *options.sample_rate_hz;
    waveform.timing_fault.clear();
  }
  if (!(waveform.sample_rate_hz >= lowest_rate_hz && waveform.sample_rate_hz <= highest_rate_hz)) {
    if (!options.rate_may_be_unknown) {
      throw InputError(
          file, fmt::format(
                    "gives neither times nor a sample rate. Add {}, or a first line such as \"Sample rate: 10000 Hz\"",
                    sample_rate_remedy()));
    }
    waveform.sample_rate_hz = 0;
  }
  return waveform;
}

}  // namespace

bool Waveform::is_luminance() const {
  std::string label = lower_case(unit);
  if (unit.empty() && channel < channels.size()) label = lower_case(channels[channel]);
  return contains(label, "cd/m") || contains(label, "cd_m") || contains(label, "cdm2") || label == "nit" ||
         label == "nits";
}

void choose_channel(const WaveformOptions& options, Waveform& waveform) {
  if (options.channel_index) {
    if (*options.channel_index >= waveform.channels.size())
      throw InputError(waveform.file.path, fmt::format("has no channel {}", *options.channel_index + 1));
    waveform.channel = *options.channel_index;
    return;
  }
  if (!options.channel) return;
  const std::vector<std::string>& names = waveform.channels;
  const std::string wanted = lower_case(trim(*options.channel));
  // A name wins over a number, since some oscilloscopes call their channels "2" and "4".
  auto found =
      std::find_if(names.begin(), names.end(), [&](const std::string& name) { return lower_case(name) == wanted; });
  for (std::size_t i = 0; i < names.size() && found == names.end(); ++i) {
    if (wanted == std::to_string(i + 1)) found = names.begin() + static_cast<std::ptrdiff_t>(i);
  }
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(),
                         [&](const std::string& name) { return lower_case(name).ends_with(" " + wanted); });
  }
  if (found == names.end()) {
    throw InputError(waveform.file.path,
                     fmt::format("has no channel \"{}\". It has: {}", *options.channel, join(names, ", ")));
  }
  waveform.channel = static_cast<std::size_t>(found - names.begin());
}

std::string sample_rate_remedy() {
  std::string name = name_of(sample_rate_setting);
  // A program's own name for it is shown with the value that it takes.
  if (name != sample_rate_setting.words) name += " HZ";
  return name;
}

void refuse_too_many_samples(const std::string& file) {
  throw InputError(file, fmt::format("has more than the limit of {} million samples. Record for a shorter time, or "
                                     "at a lower rate",
                                     max_waveform_samples / 1'000'000));
}

bool is_waveform_file(const Path& path) {
  constexpr std::size_t sniffed_bytes = 1 << 18;
  std::string head = read_head(path, sniffed_bytes);
  if (is_wav(head)) return true;
  head = decode_text(std::move(head));
  return !is_binary(head) && (is_osrtt(head) || find_text_layout(head));
}

Waveform read_waveform(const Path& path, const WaveformOptions& options) {
  const std::size_t bytes = input_size(path);
  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw InputError(text_of(path), "cannot be opened");
  // Sniffing first refuses a huge file of another kind without waiting for its hash.
  Waveform waveform;
  InputFile hashed;
  const bool worth_hashing = is_waveform_file(path);
  for_each_in_parallel(2, [&](std::size_t task) {
    if (task == 0) waveform = read_stream(stream, bytes, text_of(path), options);
    if (task == 1 && worth_hashing) hashed = hash_input(path);
  });
  if (!worth_hashing) hashed = hash_input(path);
  waveform.file = hashed;
  waveform.channel_is_default = !options.channel && !options.channel_index;
  return waveform;
}

Waveform parse_waveform(std::string_view bytes, const std::string& file, const WaveformOptions& options) {
  std::istringstream stream{std::string(bytes)};
  Waveform waveform = read_stream(stream, bytes.size(), file, options);
  waveform.file.sha256 = sha256_of(bytes);
  return waveform;
}

}  // namespace screenproof
