#include "analysis/io/edid/edid.hpp"

#include <cstdint>

#include "analysis/core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  try {
    screenproof::parse_edid(bytes, "input");
  } catch (const screenproof::Error&) {
    // The only acceptable way to refuse an input.
  }
  return 0;
}
