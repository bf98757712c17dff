#include "analysis/photo/jitter.hpp"

#include "src/cli/command.hpp"
#include "src/cli/photo_options.hpp"

namespace screenproof {
namespace {

Result run_jitter_command(const Arguments& arguments) {
  return judge_jitter(*arguments.path("a"), *arguments.path("b"),
                      {.rate = required_video_rate(*arguments.text("rate"), "--rate"),
                       .corners = corners_from(arguments),
                       .flat = arguments.path("flat"),
                       .difference_only = arguments.has("difference-only"),
                       .with_pictures = arguments.has("out")});
}

}  // namespace

Command jitter_command() {
  using Kind = Option::Kind;
  return {.name = "jitter",
          .summary = "Judge video frame jitter from two one-second photos",
          .details =
              "Adaptive-Sync Display CTS r1.1 clause 9. The photos are RAW, JPEG, PNG or TIFF files of the jitter "
              "pattern, taken from a tripod with the whole screen in view.",
          .example = "screenproof jitter DSC_0101.NEF DSC_0102.NEF --rate 24 --out results",
          .options = {{.name = "a",
                       .kind = Kind::path,
                       .value_name = "A",
                       .help = "the first photo",
                       .required = true,
                       .positional = true},
                      {.name = "b",
                       .kind = Kind::path,
                       .value_name = "B",
                       .help = "the second photo",
                       .required = true,
                       .positional = true},
                      {.name = "rate",
                       .kind = Kind::text,
                       .value_name = "FPS",
                       .help = "the pattern's rate: 23.976, 24, 25, 29.97, 30, 47.952, 48, 50, 59.94 or 60",
                       .required = true},
                      {"flat", Kind::path, "PHOTO", "a photo of plain gray from the same position, to divide out mura"},
                      corners_option(),
                      difference_only_option()},
          .run = run_jitter_command};
}

}  // namespace screenproof
