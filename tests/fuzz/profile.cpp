#include <cstddef>
#include <cstdint>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"
#include "calibration/profile_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace screenproof;
  try {
    const Profile profile = parse_profile(decode_text(std::string(data, data + size)), "fuzzed");
    profile_text(profile);
    profile_summary(profile);
  } catch (const Error&) {
  }
  return 0;
}
