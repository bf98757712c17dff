#include "analysis/io/declarations/declarations.hpp"

#include "src/cli/command.hpp"

namespace screenproof {
namespace {

Result run_declarations_command(const Arguments& arguments) {
  const std::optional<Path> folder = arguments.path("folder");
  if (!folder)
    return {.test = "declarations", .title = std::string(declarations_file_name), .message = declarations_text()};
  const Path file = *folder / declarations_file_name;
  refuse_to_overwrite(file);
  write_file(file, declarations_text());
  return {.test = "declarations",
          .title = "Wrote " + text_of(file),
          .message = "Fill it in with a text editor.",
          .fields = Value::Object{{"file", text_of(file)}}};
}

}  // namespace

Command declarations_command() {
  return {.name = "declarations",
          .kind = Command::Kind::tool,
          .summary = "Write the form for what only a person can attest about a display",
          .details =
              "It asks for the room temperature, the warm-up, the menu's labels and so on. `assess` and `displayhdr` "
              "show the answers as declared, not measured. Without a folder, the form is printed.",
          .example = "screenproof declarations my-monitor",
          .options = {{.name = "folder",
                       .kind = Option::Kind::path,
                       .value_name = "FOLDER",
                       .help = "the display's folder",
                       .positional = true}},
          .run = run_declarations_command};
}

}  // namespace screenproof
