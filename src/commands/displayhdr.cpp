#include "analysis/photometry/displayhdr/displayhdr.hpp"

#include "src/photometric/instrument_options.hpp"
#include "src/waveform/reading_options.hpp"

namespace screenproof {
namespace {

Result run_displayhdr_command(const Arguments& arguments) {
  return displayhdr_result(*arguments.path("folder"),
                           {.revision = arguments.text("revision").value_or(std::string(default_displayhdr_revision)),
                            .tier = arguments.text("tier"),
                            .instrument = instrument_from(arguments),
                            .evidence = {.rise_time = arguments.path("rise-time"),
                                         .edid = arguments.path("edid"),
                                         .declarations = arguments.path("declarations"),
                                         .max_luminance = arguments.number("max-luminance", 1, 10000),
                                         .polarity = stated_polarity(arguments)}});
}

}  // namespace

Command displayhdr_command() {
  return {
      .name = "displayhdr",
      .summary = "Judge luminance maps and readings against a DisplayHDR tier",
      .details =
          "The folder holds images named PATTERN.ext or PATTERN-NN.ext, rows in readings.csv (pattern, point, Y, "
          "x, y, time_s), or both. The patterns are white-patch, flash, full-white, corner-box, checker-50, "
          "checker-5, checker-full, patch-red, full-red (and green, blue) and gray-CODE. An image named screen, of "
          "any lit full screen, shows where the screen is.\n"
          "Without --tier, it finds the highest tier that is met, and says what blocks the next.",
      .example = "screenproof displayhdr measurements --tier 600 --out report",
      .options = with_instrument_options(
          {{.name = "folder",
            .kind = Option::Kind::path,
            .value_name = "FOLDER",
            .help = "the images and readings",
            .required = true,
            .positional = true},
           {"tier", Option::Kind::text, "TIER", "400, 500, 600, 1000 or 1400, or true-black- and one of those"},
           {"revision", Option::Kind::text, "R", "of the CTS; only 1.1, with errata E2, is built in"},
           {"rise-time", Option::Kind::path, "FILE", "a light probe's recording; default rise-time.* in the folder"},
           polarity_option(),
           {"edid", Option::Kind::path, "FILE", "the display's EDID; default edid.* in the folder"},
           {"declarations", Option::Kind::path, "FILE", "holds the bit depth seen; default declarations.txt"},
           {"max-luminance", Option::Kind::text, "CD/M2", "MaxLuminance of an integrated panel whose EDID has none"}}),
      .run = run_displayhdr_command};
}

}  // namespace screenproof
