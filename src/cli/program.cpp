#include "src/cli/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <functional>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/core/version.hpp"
#include "src/cli/parser.hpp"
#include "src/cli/reference.hpp"
#include "src/cli/setting_names.hpp"
#include "src/output/junit.hpp"
#include "src/output/report_folder.hpp"
#include "src/output/result_text.hpp"
#include "src/output/terminal.hpp"

namespace screenproof {
namespace {

bool has_word(const std::vector<std::string>& words, std::string_view word) {
  const auto end = std::find(words.begin(), words.end(), "--");
  return std::find(words.begin(), end, word) != end;
}

// Returns `status`, or that of an error if the text could not be delivered.
int print(const std::string& text, int status) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return status;
  std::fputs("screenproof: cannot write to standard output\n", stderr);
  return exit_status(Verdict::error);
}

int present(const Result& result, bool as_json) {
  const int status = exit_status(result.verdict());
  if (result.is_error) print_diagnostic("screenproof: " + result.message);
  if (as_json) return print(result_json_text(result, "."), status);
  if (result.is_error) return status;
  return print(terminal_text(result, stdout_is_terminal()), status);
}

bool is_command_family(const std::string& word) {
  const std::vector<Command>& commands = all_commands();
  return std::any_of(commands.begin(), commands.end(),
                     [&](const Command& c) { return c.name.starts_with(word + " "); });
}

// Any failure becomes a result with the verdict `error`.
Result attempt_command(const Command& command, const std::function<Result()>& work) {
  try {
    return work();
  } catch (const UsageError& failure) {
    return error_result(command.name, fmt::format("{}. See: screenproof {} --help", failure.what(), command.name));
  } catch (const std::bad_alloc&) {
    return error_result(command.name, "out of memory. Free some, or use smaller files or fewer --jobs");
  } catch (const std::exception& failure) {
    return error_result(command.name, failure.what());
  }
}

std::string no_command_message(const std::string& word, bool is_family) {
  if (is_family) return fmt::format("{0} needs one of the words that this lists: screenproof {0} --help", word);
  return fmt::format("\"{}\" is not a command. See: screenproof --help", word);
}

Result result_of(const Command& command, const Arguments& arguments) {
  if (command.kind == Command::Kind::analysis) return run_analysis(command.name, arguments);
  return command.run(arguments);
}

Result run_and_report(const Command& command, const Arguments& arguments) {
  Result result = result_of(command, arguments);
  const std::optional<Path> folder = arguments.path("out");
  if (folder && command.kind != Command::Kind::tool && !arguments.has("dry-run")) {
    print_diagnostic("Report: " + text_of(write_report_folder(result, *folder)));
  }
  return result;
}

Result run_command(const Command& command, const std::vector<std::string>& words) {
  return attempt_command(command, [&] {
    const Arguments arguments = parse_arguments(command, words);
    Result result = attempt_command(command, [&] { return run_and_report(command, arguments); });
    // Also after an error, or a rig would read the last run's pass.
    if (const std::optional<Path> junit = arguments.path("junit")) write_junit(result, *junit);
    return result;
  });
}

}  // namespace

int run_program(const std::vector<std::string>& words) {
  name_settings_by_their_flags();
  const bool as_json = has_word(words, "--json");
  const bool wants_help = has_word(words, "--help") || has_word(words, "-h");
  if (words.empty()) return print(overview_help(""), exit_status(Verdict::error));
  const std::string& first = words.front();
  if (first == "--version") return print(fmt::format("screenproof {}\n", program_version()), 0);
  if (first == "--man-page") return print(man_page(), 0);
  if (first == "--completion") return print(shell_completion(), 0);
  if (first == "help" || first == "--help" || first == "-h") return print(overview_help(""), 0);

  const Command* command = nullptr;
  if (words.size() > 1) command = find_command(first + " " + words[1]);
  const bool has_two_words = command != nullptr;
  if (!has_two_words) command = find_command(first);
  // "capture" is both a command and the first word of others.
  const bool is_family = !has_two_words && is_command_family(first);
  if (wants_help && (command != nullptr || is_family)) {
    std::vector<std::string> help;
    if (is_family) help.push_back(overview_help(first + " "));
    if (command != nullptr) help.push_back(command_help(*command));
    return print(join(help, "\n"), 0);
  }
  if (command == nullptr) return present(error_result(first, no_command_message(first, is_family)), as_json);
  std::vector<std::string> rest(words.begin() + 1, words.end());
  if (has_two_words) rest.erase(rest.begin());
  return present(run_command(*command, rest), as_json);
}

}  // namespace screenproof
