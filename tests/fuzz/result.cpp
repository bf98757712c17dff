#include <cstdint>

#include "analysis/core/error.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "analysis/io/text/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace screenproof;
  try {
    const Value json = parse_json(decode_text(std::string(data, data + size)), "result");
    json_text(json);
    result_from_json(json, "result").verdict();
  } catch (const Error&) {
  }
  return 0;
}
