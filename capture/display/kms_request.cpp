#include "capture/display/kms_request.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/edid/edid.hpp"

namespace screenproof {
namespace {

MonitorAbilities abilities_in(std::string_view bytes) {
  try {
    const Edid edid = parse_edid(bytes, "the monitor's EDID");
    return {edid.name, edid.supports_pq, edid.supports_hlg, edid.supports_bt2020, edid.bits_per_channel};
  } catch (const InputError&) {
    return {};  // It can still show 8-bit SDR.
  }
}

template <typename Number>
bool read_positive(std::string_view text, Number& number) {
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  return failure == std::errc() && end == text.data() + text.size() && number > 0 && std::isfinite(number);
}

}  // namespace

KmsRequest kms_request(std::string monitor, std::string_view mode) {
  KmsRequest request{.monitor = std::move(monitor), .read_edid = abilities_in};
  if (mode.empty()) return request;
  const std::vector<std::string_view> parts = split(mode, '@');
  const std::vector<std::string_view> sides = split(parts.front(), 'x');
  PixelSize& size = request.size.emplace();
  const bool has_size =
      sides.size() == 2 && read_positive(sides[0], size.width) && read_positive(sides[1], size.height);
  if (!has_size || parts.size() > 2 || (parts.size() == 2 && !read_positive(parts[1], request.rate_hz.emplace()))) {
    throw UsageError(fmt::format("--mode must be such as 2560x1440 or 2560x1440@144, not \"{}\"", mode));
  }
  return request;
}

}  // namespace screenproof
