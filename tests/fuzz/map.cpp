#include "analysis/io/maps/map.hpp"

#include <cstdint>
#include <sstream>

#include "analysis/core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::istringstream stream(std::string(data, data + size));
  try {
    screenproof::parse_map(stream, "map");
  } catch (const screenproof::Error&) {
  }
  return 0;
}
