#include "src/verify/verification.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"
#include "src/cli/parser.hpp"
#include "src/verify/differences.hpp"

namespace screenproof {
namespace {

std::string first_few(const std::vector<std::string>& findings) {
  constexpr std::size_t most = 8;
  if (findings.size() <= most) return join(findings, "; ");
  return fmt::format("{}; and {} more", join({findings.begin(), findings.begin() + most}, "; "),
                     findings.size() - most);
}

// Where a recorded file is now: beside the result as it was then, or else under the path that was given.
Path present_place(const Value& record, std::string_view given_member, const Path& home) {
  std::error_code ignored;
  const Path given = path_from(record[given_member].text());
  const Path beside = home / path_from(record["relative_path"].is_text() ? record["relative_path"].text()
                                                                         : record[given_member].text());
  if (std::filesystem::exists(beside, ignored))
    return std::filesystem::weakly_canonical(beside.parent_path(), ignored) / beside.filename();
  return std::filesystem::exists(given, ignored) ? given : beside.lexically_normal();
}

void collect_inputs(const Value& result, std::vector<Value>& inputs) {
  inputs.insert(inputs.end(), result["inputs"].array().begin(), result["inputs"].array().end());
  if (result["results"].is_null()) return;
  for (const Value& part : result["results"].array()) collect_inputs(part, inputs);
}

Check inputs_check(const Value& saved, const Path& home) {
  std::vector<Value> inputs;
  collect_inputs(saved, inputs);
  std::set<std::pair<std::string, std::string>> seen;
  std::vector<std::string> findings;
  for (const Value& input : inputs) {
    if (!seen.emplace(input["path"].text(), input["sha256"].text()).second) continue;
    const Path place = present_place(input, "path", home);
    try {
      if (hash_input(place).sha256 != input["sha256"].text())
        findings.push_back(text_of(place) + " has changed: its SHA-256 differs");
    } catch (const InputError& failure) {
      findings.emplace_back(failure.what());
    }
  }
  return {
      .id = "inputs",
      .status = findings.empty() ? Status::pass : Status::fail,
      .message = findings.empty() ? counted(seen.size(), "file") + " with the recorded SHA-256" : first_few(findings)};
}

// An option such as --dark takes a number or a file, so it is a path only if it is among the inputs.
std::string present_value(const Option& option, const Value& argument, const Value& saved, const Path& home) {
  if (option.kind == Option::Kind::path) return text_of(present_place(argument, "value", home));
  for (const Value& input : saved["inputs"].array()) {
    if (input["path"].text() == argument["value"].text()) return text_of(present_place(input, "path", home));
  }
  return argument["value"].text();
}

// Through the parser, so that a forged record meets the same checks as a command line.
Arguments recorded_arguments(const Command& command, const Value& saved, const Path& home) {
  std::vector<std::string> words;
  std::vector<std::string> positional{"--"};
  for (const Value& argument : saved["invocation"]["arguments"].array()) {
    const std::string& name = argument["name"].text();
    const auto option = std::find_if(command.options.begin(), command.options.end(),
                                     [&](const Option& known) { return known.name == name; });
    if (option == command.options.end()) throw UsageError(fmt::format("{} has no option \"{}\"", command.name, name));
    const std::string value = present_value(*option, argument, saved, home);
    if (option->positional) {
      positional.push_back(value);
    } else {
      words.push_back("--" + name + (option->kind == Option::Kind::flag ? "" : "=" + value));
    }
  }
  words.insert(words.end(), positional.begin(), positional.end());
  return parse_arguments(command, words);
}

std::vector<Check> recomputation_checks(const Value& saved, const Command& command, const Path& file) {
  Result fresh;
  try {
    fresh = run_analysis(command.name, recorded_arguments(command, saved, file.parent_path()));
  } catch (const UsageError& failure) {
    throw InputError(text_of(file), fmt::format("its recorded options cannot be used: {}", failure.what()));
  }
  const Differences differences = differences_between(saved, result_json(fresh, "."));
  std::vector<Check> checks{
      {.id = "result",
       .status = Status::pass,
       .message = fmt::format("computed again, the verdict is {} and every figure agrees", name_of(fresh.verdict()))}};
  if (!differences.in_substance.empty())
    checks[0] = {.id = "result", .status = Status::fail, .message = first_few(differences.in_substance)};
  if (!differences.in_wording.empty())
    checks.push_back({.id = "wording", .status = Status::warn, .message = first_few(differences.in_wording)});
  return checks;
}

}  // namespace

Result verify_result(const Path& result_file) {
  const Value saved = read_json(result_file);
  const Result recorded = result_from_json(saved, text_of(result_file));
  const Command* command = find_command(recorded.invocation.command);
  if (command == nullptr || command->kind != Command::Kind::analysis || command->name == "verify") {
    throw InputError(text_of(result_file), "records no analysis that could be run again");
  }
  Result result{.test = "verify",
                .title = "Verification of " + text_of(result_file),
                .simulated = recorded.simulated,
                .inputs = {hash_input(result_file)}};
  result.fields = Value::Object{{"saved_test", recorded.test}, {"saved_verdict", saved["verdict"]}};
  result.message = "Recorded command: screenproof " + command->name;
  for (const Invocation::Argument& argument : recorded.invocation.arguments) {
    const bool is_positional = std::any_of(command->options.begin(), command->options.end(), [&](const Option& option) {
      return option.positional && option.name == argument.name;
    });
    result.message +=
        (is_positional ? "" : " --" + argument.name) + (argument.value.empty() ? "" : " " + argument.value);
  }
  result.checks = {inputs_check(saved, result_file.parent_path())};
  if (result.checks[0].status == Status::pass) {
    const std::vector<Check> checks = recomputation_checks(saved, *command, result_file);
    result.checks.insert(result.checks.end(), checks.begin(), checks.end());
  } else {
    result.checks.push_back(
        {.id = "result", .status = Status::skipped, .message = "not computed again, since the inputs differ"});
  }
  if (const std::string version = display_text(saved["version"]); version != program_version()) {
    result.checks.push_back(
        {.id = "version",
         .status = Status::warn,
         .message = fmt::format("it was saved by version {}, and this is {}", version, program_version())});
  }
  return result;
}

}  // namespace screenproof
