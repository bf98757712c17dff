#include "calibration/calibrate.hpp"

#include <fmt/core.h>

#include "calibration/profile_file.hpp"
#include "src/cli/command.hpp"

namespace screenproof {
namespace {

Result run_calibrate_command(const Arguments& arguments) {
  const std::optional<Path> out = arguments.path("out");
  const Path profile_path = out.value_or(Path()) / profile_file_name;
  if (out) refuse_to_overwrite(profile_path);

  Calibration calibration = calibrate(*arguments.path("folder"), std::chrono::system_clock::now().time_since_epoch());
  Result& result = calibration.result;
  if (!calibration.profile) {
    result.message = "No profile was made.";
  } else if (!out) {
    result.message = "Nothing was written. Add --out FOLDER to keep the profile.";
  } else {
    write_file(profile_path, profile_text(*calibration.profile));
    result.fields.set("profile_file", text_of(profile_path));
    result.message =
        fmt::format("Wrote {0}. Give --profile {0} to displayhdr, backlight or inspect.", text_of(profile_path));
  }
  return result;
}

}  // namespace

Command calibrate_command() {
  return {.name = "calibrate",
          .kind = Command::Kind::guided_run,
          .summary = "Make a profile that turns a camera into an imaging colourimeter, or corrects one",
          .details =
              "FOLDER holds RAW files, all with one lens and aperture, or an imaging colourimeter's maps:\n"
              "- dark-01, dark-02: the lens capped, at a short and a long exposure\n"
              "- linearity-01 and so on: one steady scene, at shutter speeds a stop apart, from dark to clipping\n"
              "- flat-01: an even white light that fills the frame\n"
              "- screen: the display at full white, nearly filling the frame\n"
              "- full-white, full-red, full-green, full-blue and any other patches, each with a row in readings.csv "
              "(pattern, Y, x, y) from a reference meter at the screen's centre\n"
              "- stray-light: full white with a black trap over its centre\n"
              "`screenproof simulate calibration` writes an example.",
          .example = "screenproof calibrate calibration-photos --out my-camera",
          .options = {{.name = "folder",
                       .kind = Option::Kind::path,
                       .value_name = "FOLDER",
                       .help = "the calibration photos and readings.csv",
                       .required = true,
                       .positional = true},
                      {"out", Option::Kind::path, "FOLDER", "write profile.json and the report there"}},
          .run = run_calibrate_command};
}

}  // namespace screenproof
