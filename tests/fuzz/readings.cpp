#include "analysis/io/readings/readings.hpp"

#include <cstdint>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/photometry/samples/reading_samples.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace screenproof;
  const std::string text = decode_text(std::string(data, data + size));
  try {
    parse_meter_correction(text, "readings");
    if (const std::optional<Readings> readings = parse_readings(text, "readings")) {
      samples_of_readings(*readings, "gray.ti3", PatternSet::displayhdr, std::nullopt, std::nullopt);
      samples_of_readings(*readings, "full.ti3", PatternSet::iec, std::nullopt, std::nullopt);
    }
  } catch (const Error&) {
  }
  return 0;
}
