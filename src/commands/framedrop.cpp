#include "analysis/photo/framedrop/framedrop.hpp"

#include "analysis/core/error.hpp"
#include "src/cli/command.hpp"
#include "src/cli/photo_options.hpp"
#include "src/cli/screen_shape.hpp"

namespace screenproof {
namespace {

Result run_framedrop_command(const Arguments& arguments) {
  if (arguments.has("random") != arguments.has("min-rate")) throw UsageError("--random and --min-rate go together");
  const double rate_hz = *arguments.number("rate", lowest_framedrop_rate_hz, highest_framedrop_rate_hz);
  const GivenShape shape = given_shape_from(arguments);
  Result result = judge_framedrop(*arguments.path("photo"),
                                  {.rate_hz = rate_hz,
                                   .random_min_hz = arguments.number("min-rate", lowest_random_rate_hz, rate_hz),
                                   .corners = corners_from(arguments),
                                   .with_pictures = arguments.has("out"),
                                   .aspect = shape.aspect});
  shape.record_in(result);
  return result;
}

}  // namespace

Command framedrop_command() {
  using Kind = Option::Kind;
  return {.name = "framedrop",
          .summary = "Look for dropped frames in a one-second photo",
          .details =
              "Adaptive-Sync Display CTS r1.1 clause 8. Take one photo at the display's highest refresh rate, and "
              "one of the random-rate pattern.",
          .example = "screenproof framedrop DSC_0122.NEF --rate 144 --random --min-rate 48",
          .options = {{.name = "photo",
                       .kind = Kind::path,
                       .value_name = "PHOTO",
                       .help = "a RAW, JPEG, HEIF, PNG or TIFF file",
                       .required = true,
                       .positional = true},
                      {.name = "rate",
                       .kind = Kind::text,
                       .value_name = "HZ",
                       .help = "the highest refresh rate, up to 1000",
                       .required = true},
                      {"random", Kind::flag, "", "the photo is of the random-rate pattern"},
                      {"min-rate", Kind::text, "HZ", "the lowest refresh rate, for --random"},
                      corners_option(),
                      aspect_option(),
                      edid_shape_option()},
          .run = run_framedrop_command};
}

}  // namespace screenproof
