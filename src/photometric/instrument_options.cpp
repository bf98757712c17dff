#include "src/photometric/instrument_options.hpp"

#include "calibration/apply.hpp"

namespace screenproof {

std::vector<Option> with_instrument_options(std::vector<Option> own) {
  own.insert(own.end(),
             {{"profile", Option::Kind::path, "FILE",
               "the profile from `calibrate`, for a camera's RAW files or a colourimeter's maps"},
              {"ccmx", Option::Kind::path, "FILE", "an ArgyllCMS correction to apply to the spot readings"},
              {"black-floor", Option::Kind::text, "CD/M2", "the least luminance that the instrument resolves"},
              {"resolution", Option::Kind::text, "WxH", "the display's pixels, to judge the images' resolution by"}});
  return own;
}

InstrumentOptions instrument_from(const Arguments& arguments) {
  InstrumentOptions instrument{.black_floor = arguments.number("black-floor", 1e-7, 100),
                               .display_resolution = arguments.size("resolution")};
  if (const std::optional<Path> profile = arguments.path("profile")) instrument.camera = camera_loader(*profile);
  if (const std::optional<Path> ccmx = arguments.path("ccmx")) instrument.correction = read_meter_correction(*ccmx);
  return instrument;
}

}  // namespace screenproof
