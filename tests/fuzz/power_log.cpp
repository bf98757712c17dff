#include "analysis/io/power/power_log.hpp"

#include <cstdint>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    screenproof::parse_power_log(screenproof::decode_text(std::string(data, data + size)), "log");
  } catch (const screenproof::Error&) {
  }
  return 0;
}
