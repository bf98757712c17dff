#include "analysis/batch/photo_store.hpp"
#include "analysis/photo/jitter/jitter_set.hpp"
#include "src/cli/command.hpp"
#include "src/cli/photo_options.hpp"
#include "src/cli/screen_shape.hpp"
#include "src/cli/set_options.hpp"

namespace screenproof {
namespace {

Result run_jitter_command(const Arguments& arguments) {
  const PairInSet named = pair_in_set_from(arguments);
  const GivenShape shape = given_shape_from(arguments);
  const std::vector<Path> files = photos_and_flats_of(named.pairs);
  PhotoStore store({files});
  Result result = store.jitter_set(named.pairs, {shape.aspect, arguments.has("difference-only"), arguments.has("out")})
                      .judge(named.own);
  store.add_inputs(photos_and_flats_of({named.pairs[named.own]}), result);
  shape.record_in(result);
  store.add_inputs(files, result);
  return result;
}

}  // namespace

Command jitter_command() {
  using Kind = Option::Kind;
  Command command{
      .name = "jitter",
      .summary = "Judge video frame jitter from two one-second photos",
      .details =
          "Adaptive-Sync Display CTS r1.1 clause 9. The photos are RAW, JPEG, HEIF, PNG or TIFF files of the jitter "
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
                  {"optional-flat", Kind::path, "PHOTO",
                   "the same, but left out with a warning if it does not suit the photos"},
                  corners_option(),
                  aspect_option(),
                  edid_shape_option(),
                  difference_only_option()},
      .run = run_jitter_command};
  for (const Option& option : jitter_set_options()) command.options.push_back(option);
  return command;
}

}  // namespace screenproof
