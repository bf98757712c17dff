#include "analysis/io/waveform/waveform.hpp"

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_waveform(const Path& path) {
  if (!is_waveform_file(path)) return std::nullopt;
  const Waveform waveform = read_waveform(path, {.rate_may_be_unknown = true});
  const bool has_rate = waveform.sample_rate_hz > 0;
  const auto [lowest, highest] = std::minmax_element(waveform.samples.begin(), waveform.samples.end());
  Result result{.simulated = waveform.simulated, .inputs = {waveform.file}};
  Value& fields = result.fields;
  fields.set("kind", "waveform");
  fields.set("layout", waveform.layout);
  fields.set("samples", waveform.samples.size());
  Value sample_rate_hz;
  Value duration_s;
  if (has_rate) {
    sample_rate_hz = round_to(waveform.sample_rate_hz, 6);
    duration_s = waveform.duration().count();
  }
  fields.set("sample_rate_hz", sample_rate_hz);
  fields.set("duration_s", duration_s);
  fields.set("channels", Value::list(waveform.channels));
  fields.set("channel", waveform.channels[waveform.channel]);
  fields.set("unit", text_or_null(waveform.unit));
  fields.set("lowest", round_to(*lowest, 7));
  fields.set("highest", round_to(*highest, 7));
  if (waveform.rows_without_sample > 0) fields.set("rows_without_sample", waveform.rows_without_sample);
  if (!waveform.takes.empty()) fields.set("takes", waveform.takes.size());
  if (!waveform.timing_fault.empty())
    result.message = "The samples are not evenly spaced: " + waveform.timing_fault + ".";
  return result;
}

}  // namespace screenproof
