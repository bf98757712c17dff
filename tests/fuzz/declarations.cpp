#include "analysis/io/declarations/declarations.hpp"

#include <cstdint>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  try {
    screenproof::parse_declarations(screenproof::decode_text(bytes), "input");
  } catch (const screenproof::Error&) {
    // The only acceptable way to refuse an input.
  }
  return 0;
}
