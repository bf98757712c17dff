#include "src/cli/screen_shape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/batch/given_shape.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

// Screens sold as 21:9 are up to 2.9% wider, and 16:10 is 4% from the next shape.
constexpr double same_aspect_tolerance = 0.03;

bool aspects_agree(double a, double b) {
  return std::abs(std::abs(std::log(a)) - std::abs(std::log(b))) <= same_aspect_tolerance;
}

}  // namespace

Option aspect_option() {
  return {"aspect", Option::Kind::text, "W:H", "the screen's true shape, such as 16:9, 1.78 or 3440x1440"};
}

Option edid_shape_option() {
  return {"edid", Option::Kind::path, "FILE", "the display's EDID, which gives the screen's true shape"};
}

std::optional<double> parse_aspect(std::string_view text) {
  constexpr std::string_view times_sign = "\u00D7";
  std::string sides = lower_case(text);
  if (const std::size_t at = sides.find(times_sign); at != std::string::npos) sides.replace(at, times_sign.size(), ":");
  std::replace_if(
      sides.begin(), sides.end(), [](char c) { return c == '/' || c == 'x'; }, ':');
  std::replace(sides.begin(), sides.end(), ',', '.');
  const std::vector<std::string_view> parts = split(sides, ':');
  if (parts.empty() || parts.size() > 2) return std::nullopt;
  const auto side = [&](std::size_t i) { return parse_number(trim(parts[i]), DecimalMark::point).value_or(0); };
  if (parts.size() == 1) return aspect_of_sides(side(0), 1);
  return aspect_of_sides(side(0), side(1));
}

GivenShape given_shape_from(const Arguments& arguments) {
  GivenShape shape;
  const std::optional<std::string> text = arguments.text("aspect");
  if (text) {
    shape.aspect = parse_aspect(*text);
    if (!shape.aspect)
      throw UsageError(
          fmt::format("--aspect must be a screen's shape, like 16:9, 1.78 or 3440x1440, not \"{}\"", *text));
  }
  const std::optional<Path> file = arguments.path("edid");
  if (!file) return shape;
  shape.edid = read_edid(*file);
  const std::optional<double> reported = reported_aspect(*shape.edid);
  if (!reported && !shape.aspect)
    throw InputError(text_of(*file), "reports neither a resolution nor a size. Give the screen's shape with --aspect");
  if (reported && shape.aspect && !aspects_agree(*reported, *shape.aspect)) {
    throw InputError(text_of(*file), fmt::format("reports a screen of {:.2f}:1, but --aspect is {}. Leave --aspect "
                                                 "out, or give the EDID of the display in the photos",
                                                 *reported, *text));
  }
  if (reported) shape.aspect = reported;
  return shape;
}

}  // namespace screenproof
