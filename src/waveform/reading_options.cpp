#include "src/waveform/reading_options.hpp"

namespace screenproof {

std::vector<Option> with_waveform_options(std::vector<Option> options) {
  options.push_back({.name = "channel",
                     .kind = Option::Kind::text,
                     .value_name = "NAME",
                     .help = "the probe's channel, by name or by number from 1 (default: the first)"});
  options.push_back({.name = "sample-rate",
                     .kind = Option::Kind::text,
                     .value_name = "HZ",
                     .help = "samples per second, where a file does not say or is wrong"});
  return options;
}

WaveformOptions waveform_options(const Arguments& arguments) {
  return {.channel = arguments.text("channel"), .sample_rate_hz = arguments.number("sample-rate", 1, 1e12)};
}

}  // namespace screenproof
