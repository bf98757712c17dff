#include "analysis/waveform/signal/what_was_read.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

// Each costs another reading of the file.
constexpr std::size_t most_channels_compared = 16;

std::string channel_request(const Waveform& waveform, std::string_view reason) {
  return fmt::format("the file has {} channels, and {}. Name the probe's with {}, or save it alone",
                     waveform.channels.size(), reason, name_of(probe_channel_setting));
}

}  // namespace

bool channel_is_a_guess(const Waveform& waveform) {
  return waveform.channel_is_default && waveform.channels.size() > 1 && !waveform.is_luminance();
}

std::string rival_channel_problem(const Waveform& waveform, const std::function<bool(const Waveform&)>& is_rival,
                                  std::string_view sign) {
  if (!channel_is_a_guess(waveform)) return {};
  if (waveform.channels.size() > most_channels_compared) return channel_request(waveform, "any could be the light");
  for (std::size_t index = 1; index < waveform.channels.size(); ++index) {
    Waveform other;
    try {
      other = read_waveform(
          path_from(waveform.file.path),
          {.sample_rate_hz = waveform.sample_rate_hz, .polarity = waveform.polarity, .channel_index = index});
    } catch (const InputError&) {
      continue;  // A column with gaps, such as one of markers, is not a probe's.
    }
    if (is_rival(other)) {
      return channel_request(waveform, fmt::format("\"{}\" {} than the first, \"{}\"", waveform.channels[index], sign,
                                                   waveform.channels[0]));
    }
  }
  return {};
}

std::string doubtful_channel_problem(const Waveform& waveform, std::string_view sign) {
  if (!channel_is_a_guess(waveform)) return {};
  return channel_request(waveform, fmt::format("the first, \"{}\", {}", waveform.channels[0], sign));
}

std::string unread_parts_of(const Waveform& waveform) {
  std::vector<std::string> parts;
  if (waveform.channels.size() > 1) {
    parts.push_back(fmt::format("of {} channels, only \"{}\" was judged", waveform.channels.size(),
                                waveform.channels.at(waveform.channel)));
  }
  if (waveform.rows_without_sample > 0)
    parts.push_back(counted(waveform.rows_without_sample, "row") + " at its ends had no sample");
  if (waveform.replaced_rate_hz) {
    parts.push_back(fmt::format("the sample rate is taken as {:.6g} Hz, though the file gives {:.6g} Hz",
                                waveform.sample_rate_hz, *waveform.replaced_rate_hz));
  }
  return join(parts, ", and ");
}

void note_unread_parts(const std::string& path, const std::string& parts, std::vector<Premise>& premises) {
  if (parts.empty()) return;
  auto premise = std::ranges::find(premises, "samples", &Premise::id);
  if (premise == premises.end())
    premise = premises.insert(premise, {"samples", Basis::stated, "What was read is taken to be the light."});
  premise->message += fmt::format(" In {}, {}.", path, parts);
}

}  // namespace screenproof
