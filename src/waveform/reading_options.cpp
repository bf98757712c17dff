#include "src/waveform/reading_options.hpp"

#include "analysis/core/error.hpp"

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

Option polarity_option() {
  return {
      .name = "polarity",
      .kind = Option::Kind::text,
      .value_name = "KIND",
      .help = "normal if the probe's output rises with light, inverted if it falls (default: as the recording shows)"};
}

std::optional<ProbePolarity> stated_polarity(const Arguments& arguments) {
  const std::optional<std::string> given = arguments.text("polarity");
  if (!given) return std::nullopt;
  if (*given == "normal") return ProbePolarity::normal;
  if (*given == "inverted") return ProbePolarity::inverted;
  throw UsageError("--polarity must be normal or inverted, not \"" + *given + "\"");
}

WaveformOptions waveform_options(const Arguments& arguments) {
  return {.channel = arguments.text("channel"),
          .sample_rate_hz = arguments.number("sample-rate", 1, 1e12),
          .polarity = stated_polarity(arguments)};
}

}  // namespace screenproof
