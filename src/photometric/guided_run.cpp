#include "src/photometric/guided_run.hpp"

#include <algorithm>

#include "src/photometric/instrument_options.hpp"
#include "src/photometric/meter_options.hpp"

namespace screenproof {

std::vector<Option> with_photometric_run_options(std::vector<Option> own) {
  std::vector<Option> first = meter_options();
  first.insert(first.begin(), {"out", Option::Kind::path, "FOLDER",
                               "for the measurements and the report; the same again carries on", true});
  first.push_back({"watch", Option::Kind::path, "FOLDER", "where the meter's software saves its maps or readings"});
  own.insert(own.begin(), first.begin(), first.end());
  return with_device_options(with_instrument_options(std::move(own)),
                             {DeviceOptions::monitor, DeviceOptions::camera, DeviceOptions::guided_run});
}

PhotometricDevices::PhotometricDevices(const Arguments& arguments, const SimulatedPanel& panel)
    : bench_(arguments),
      instrument_(instrument_from(arguments)),
      external_patterns_(arguments.has("external-pattern")),
      meter_(open_meter(arguments, bench_, panel)) {
  if (external_patterns_ && arguments.has("yes")) {
    throw UsageError("with --external-pattern someone must confirm each pattern, so --yes cannot be used");
  }
}

PhotometricBench PhotometricDevices::parts() {
  return {bench_.clock(), bench_.person(), bench_.display(), *meter_, instrument_, external_patterns_};
}

Result judge_run_folder(std::string_view analysis, const Arguments& arguments) {
  const std::vector<Option>& options = find_command(analysis)->options;
  std::vector<Invocation::Argument> passed{{"folder", *arguments.text("out"), true}};
  std::copy_if(arguments.given().begin(), arguments.given().end(), std::back_inserter(passed),
               [&](const Invocation::Argument& given) {
                 // The EDID has been copied into the folder.
                 return given.name != "edid" && std::any_of(options.begin(), options.end(),
                                                            [&](const Option& o) { return o.name == given.name; });
               });
  return run_analysis(analysis, Arguments(std::move(passed)));
}

}  // namespace screenproof
