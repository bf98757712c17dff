#include "src/verify/verification.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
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
  Path beside = home / given;
  if (record["relative_path"].is_text()) beside = home / path_from(record["relative_path"].text());
  if (std::filesystem::exists(beside, ignored))
    return std::filesystem::weakly_canonical(beside.parent_path(), ignored) / beside.filename();
  if (std::filesystem::exists(given, ignored)) return given;
  return beside.lexically_normal();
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
  if (!findings.empty()) return {.id = "inputs", .status = Status::fail, .message = first_few(findings)};
  return {
      .id = "inputs", .status = Status::pass, .message = counted(seen.size(), "file") + " with the recorded SHA-256"};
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
    } else if (option->kind == Option::Kind::flag) {
      words.push_back("--" + name);
    } else {
      words.push_back("--" + name + "=" + value);
    }
  }
  words.insert(words.end(), positional.begin(), positional.end());
  return parse_arguments(command, words);
}

// Nothing for what is not MAJOR.MINOR.PATCH.
std::optional<std::array<unsigned, 3>> version_numbers(std::string_view version) {
  std::array<unsigned, 3> numbers{};
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (i > 0) {
      if (!version.starts_with('.')) return std::nullopt;
      version.remove_prefix(1);
    }
    const auto [end, error] = std::from_chars(version.data(), version.data() + version.size(), numbers[i]);
    if (error != std::errc()) return std::nullopt;
    version.remove_prefix(end - version.data());
  }
  if (!version.empty()) return std::nullopt;
  return numbers;
}

SavedBy saved_by_version(std::string_view version) {
  const auto numbers = version_numbers(version);
  const auto first_release = version_numbers("0.1.0");
  if (numbers >= first_release && numbers < version_numbers(program_version())) return SavedBy::earlier_version;
  return SavedBy::this_or_later_version;
}

std::vector<Check> agreement_checks(const Differences& differences, Verdict verdict, const std::string& saved_version) {
  const std::string agreed = fmt::format("computed again, the verdict is {}", name_of(verdict));
  if (differences.in_substance.empty())
    return {{.id = "result", .status = Status::pass, .message = agreed + " and every figure agrees"}};
  if (saved_by_version(saved_version) != SavedBy::earlier_version)
    return {{.id = "result", .status = Status::fail, .message = first_few(differences.in_substance)}};

  // A method may have improved since, so only the verdicts have to agree.
  const std::string versions = fmt::format("between version {} and version {}", saved_version, program_version());
  Check result{.id = "result", .status = Status::pass, .message = agreed + ", as it was"};
  if (!differences.in_verdicts.empty()) {
    result.status = Status::fail;
    result.message = fmt::format("{}, {}", versions, first_few(differences.in_verdicts));
  }
  std::vector<std::string> figures = differences.in_substance;
  std::erase_if(figures,
                [&](const std::string& sentence) { return std::ranges::count(differences.in_verdicts, sentence) > 0; });
  if (figures.empty()) return {result};
  return {result,
          {.id = "figures",
           .status = Status::warn,
           .message = fmt::format("not confirmed, since they differ {}: {}", versions, first_few(figures))}};
}

std::vector<Check> recomputation_checks(const Value& saved, const Command& command, const Path& file) {
  Result fresh;
  try {
    fresh = run_analysis(command.name, recorded_arguments(command, saved, file.parent_path()));
  } catch (const UsageError& failure) {
    throw InputError(text_of(file), fmt::format("its recorded options cannot be used: {}", failure.what()));
  }
  const std::string version = display_text(saved["version"]);
  const Differences differences = differences_between(saved, result_json(fresh, "."), saved_by_version(version));
  std::vector<Check> checks = agreement_checks(differences, fresh.verdict(), version);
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
    if (!is_positional) result.message += " --" + argument.name;
    if (!argument.value.empty()) result.message += " " + argument.value;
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
