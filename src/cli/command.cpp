#include "src/cli/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

bool Arguments::has(std::string_view name) const { return text(name).has_value(); }

std::vector<std::string> Arguments::texts(std::string_view name) const {
  std::vector<std::string> values;
  for (const Invocation::Argument& argument : given_) {
    if (argument.name == name) values.push_back(argument.value);
  }
  return values;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  const std::vector<std::string> values = texts(name);
  if (values.empty()) return std::nullopt;
  return values.front();
}

std::vector<Path> Arguments::paths(std::string_view name) const {
  std::vector<Path> found;
  for (const std::string& value : texts(name)) found.push_back(path_from(value));
  return found;
}

std::optional<Path> Arguments::path(std::string_view name) const {
  const std::optional<std::string> value = text(name);
  if (!value) return std::nullopt;
  return path_from(*value);
}

std::optional<double> Arguments::number(std::string_view name, double lowest, double highest) const {
  const std::optional<std::string> value = text(name);
  if (!value) return std::nullopt;
  const std::optional<double> parsed = parse_number(*value);
  if (!parsed || *parsed < lowest || *parsed > highest) {
    throw UsageError(fmt::format("--{} must be a number from {} to {}, not \"{}\"", name, lowest, highest, *value));
  }
  return parsed;
}

std::optional<int> Arguments::integer(std::string_view name, int lowest, int highest) const {
  const std::optional<double> value = number(name, lowest, highest);
  if (!value) return std::nullopt;
  if (*value != std::floor(*value)) throw UsageError(fmt::format("--{} must be a whole number, not {}", name, *value));
  return static_cast<int>(*value);
}

std::optional<PixelSize> Arguments::size(std::string_view name) const {
  constexpr double longest_side = 16384;
  const std::optional<std::string> value = text(name);
  if (!value) return std::nullopt;
  const std::string lower = lower_case(*value);
  const std::vector<std::string_view> sides = split(lower, 'x');
  const auto side = [&](std::size_t i) {
    double pixels = 0;
    if (sides.size() == 2) pixels = parse_number(sides[i]).value_or(0);
    if (pixels < 16 || pixels > longest_side || pixels != std::floor(pixels)) {
      throw UsageError(
          fmt::format("--{} must be like 1920x1080, each side from 16 to {}, not \"{}\"", name, longest_side, *value));
    }
    return static_cast<int>(pixels);
  };
  return PixelSize{side(0), side(1)};
}

const Command* find_command(std::string_view name) {
  const std::vector<Command>& commands = all_commands();
  const auto found = std::find_if(commands.begin(), commands.end(), [&](const Command& c) { return c.name == name; });
  if (found == commands.end()) return nullptr;
  return &*found;
}

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  if (command.kind == Command::Kind::analysis) {
    options.push_back(
        {"out", Option::Kind::path, "FOLDER", "write result.json, report.html, tables and pictures there"});
  }
  if (command.kind != Command::Kind::tool) {
    options.push_back({"junit", Option::Kind::path, "FILE", "write the verdicts there as JUnit XML, for a test rig"});
  }
  options.push_back({"json", Option::Kind::flag, "", "print the result alone, as JSON"});
  options.push_back({"help", Option::Kind::flag, "", "show this help"});
  return options;
}

Result run_analysis(std::string_view name, const Arguments& arguments) {
  const Command* command = find_command(name);
  if (command == nullptr || command->kind != Command::Kind::analysis) {
    throw UsageError(fmt::format("\"{}\" is not an analysis command", name));
  }
  Result result = command->run(arguments);
  result.invocation.command = command->name;
  for (const Invocation::Argument& argument : arguments.given()) {
    const bool shapes_result =
        argument.name != "out" && argument.name != "json" && argument.name != "jobs" && argument.name != "junit";
    if (shapes_result) result.invocation.arguments.push_back(argument);
  }
  return result;
}

}  // namespace screenproof
