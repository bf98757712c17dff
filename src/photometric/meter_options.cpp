#include "src/photometric/meter_options.hpp"

#include <fmt/core.h>

#include "capture/meter/meters.hpp"
#include "capture/simulated/simulated_meter.hpp"

namespace screenproof {
namespace {

// Quotes keep spaces in a word. Nothing else is special: no shell ever sees the line.
std::vector<std::string> words_of(const std::string& line) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (const char c : line) {
    if (quote == 0 && (c == ' ' || c == '\t')) {
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    if (c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
    } else {
      words.back() += c;
    }
  }
  if (words.empty() || quote != 0) throw UsageError("--command needs a program, and a pair for every quotation mark");
  return words;
}

// Each meter's own option implies it.
std::string implied_meter_kind(const Arguments& arguments) {
  if (arguments.has("watch")) return "watch";
  if (arguments.has("command")) return "command";
  if (arguments.has("profile")) return "camera";
  return "";
}

}  // namespace

std::vector<Option> meter_options() {
  return {{"meter", Option::Kind::text, "KIND", "spotread, typed, camera, command or watch"},
          {"command", Option::Kind::text, "LINE", "the meter's program and its arguments, or spotread's own options"}};
}

bool names_a_meter(const Arguments& arguments) {
  return arguments.has("simulate") || arguments.has("meter") || !implied_meter_kind(arguments).empty();
}

std::string meter_kind(const Arguments& arguments) {
  if (arguments.has("simulate")) {
    for (const char* real : {"meter", "command", "watch", "profile"}) {
      if (arguments.has(real)) throw UsageError(fmt::format("--simulate and --{} cannot be used together", real));
    }
    return "simulated";
  }
  std::string kind = arguments.text("meter").value_or(implied_meter_kind(arguments));
  const auto require = [&](bool holds, std::string_view demand) {
    if (!holds) throw UsageError(fmt::format("--meter {} {}", kind, demand));
  };
  if (kind != "spotread" && kind != "typed" && kind != "camera" && kind != "command" && kind != "watch") {
    throw UsageError("choose a --meter: spotread, typed, camera, command or watch; or try the run with --simulate");
  }
  require(kind != "watch" || arguments.has("watch"), "needs --watch FOLDER");
  require(kind == "watch" || !arguments.has("watch"), "takes no --watch");
  require(kind != "camera" || arguments.has("profile"), "needs the --profile from `calibrate`");
  require((kind != "typed" && kind != "spotread") || !arguments.has("profile"), "takes no --profile");
  require(kind != "command" || arguments.has("command"), "needs --command");
  require(kind == "command" || kind == "spotread" || !arguments.has("command"), "takes no --command");
  return kind;
}

std::unique_ptr<LightMeter> open_meter(const Arguments& arguments, Bench& bench, const SimulatedPanel& panel) {
  const std::string kind = meter_kind(arguments);
  if (kind == "simulated") {
    return std::make_unique<SimulatedMeter>(panel, dynamic_cast<SimulatedDisplay&>(bench.display()), bench.clock());
  }
  if (kind == "typed") return typed_meter(bench.person());
  if (kind == "camera") return camera_meter(bench.camera(), bench.person(), bench.clock());
  if (kind == "watch") {
    std::error_code missing;
    if (std::filesystem::equivalent(*arguments.path("watch"), arguments.path("out").value_or(""), missing)) {
      throw UsageError("--watch and --out must be different folders");
    }
    return watched_folder_meter(*arguments.path("watch"), bench.person(), bench.clock());
  }
  const std::vector<std::string> words = words_of(arguments.text("command").value_or("spotread"));
  if (kind == "spotread") return spotread_meter(words, bench.person(), bench.clock());
  return command_meter(words, bench.person(), bench.clock());
}

}  // namespace screenproof
