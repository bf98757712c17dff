#include "analysis/core/error.hpp"
#include "src/cli/command.hpp"
#include "src/inspect/inspectors.hpp"

namespace screenproof {
namespace {

Figure fields_table(const Value& fields) {
  Table table{.columns = {"field", "value"}};
  for (const auto& [name, value] : fields.object()) {
    if (value.is_array() && !value.array().empty() && value.array().front().is_object()) {
      for (const Value& item : value.array()) table.rows.push_back({name, item});
    } else if (value.is_null()) {
      table.rows.push_back({name, "not given"});
    } else {
      table.rows.push_back({name, value});
    }
  }
  return {.id = "fields", .content = std::move(table), .in_terminal = true};
}

Result inspect_file(const Path& path, const std::optional<Path>& profile) {
  if (profile) return inspect_with_profile(path, *profile);
  // Photos go last: a float TIFF is a map, and many RAW formats are known only by trying to open them.
  for (const auto inspector : {inspect_edid, inspect_map, inspect_readings, inspect_waveform, inspect_photo}) {
    if (std::optional<Result> result = inspector(path)) return std::move(*result);
  }
  throw InputError(text_of(path),
                   "is not a photo, luminance map, table of readings, waveform or EDID that screenproof can read");
}

Result run_inspect_command(const Arguments& arguments) {
  const Path path = *arguments.path("file");
  Result result = inspect_file(path, arguments.path("profile"));
  result.test = "inspect";
  result.title = text_of(path);
  if (result.inputs.empty()) result.inputs = {hash_input(path)};
  result.figures.insert(result.figures.begin(), fields_table(result.fields));
  return result;
}

}  // namespace

Command inspect_command() {
  return {.name = "inspect",
          .summary = "Show what the program reads from any input file",
          .details = "The kind of file is found from its content, not its name.",
          .example = "screenproof inspect DSC_0024.NEF",
          .options = {{.name = "file",
                       .kind = Option::Kind::path,
                       .value_name = "FILE",
                       .help = "a photo, luminance map, table of readings, waveform or EDID",
                       .required = true,
                       .positional = true},
                      {"profile", Option::Kind::path, "FILE",
                       "read a RAW file or a map through this profile from `calibrate`"}},
          .run = run_inspect_command};
}

}  // namespace screenproof
