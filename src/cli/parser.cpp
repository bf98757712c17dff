#include "src/cli/parser.hpp"

#include <fmt/core.h>

#include <boost/program_options.hpp>
#include <map>
#include <sstream>

#include "analysis/core/error.hpp"
#include "src/output/terminal.hpp"

namespace screenproof {
namespace {

namespace po = boost::program_options;

constexpr unsigned help_columns = 100;

void describe(po::options_description& description, const Option& option) {
  if (option.kind == Option::Kind::flag) {
    description.add_options()(option.name.c_str(), option.help.c_str());
  } else {
    description.add_options()(option.name.c_str(), po::value<std::string>()->value_name(option.value_name),
                              option.help.c_str());
  }
}

std::string spelling(const Option& option) {
  if (option.positional && option.repeats) return option.value_name + "...";
  if (option.positional) return option.value_name;
  if (option.value_name.empty()) return "--" + option.name;
  return "--" + option.name + " " + option.value_name;
}

std::vector<po::option> split_into_options(const std::vector<Option>& options, const std::vector<std::string>& words) {
  po::options_description description;
  po::positional_options_description positions;
  for (const Option& option : options) {
    describe(description, option);
    if (option.positional) positions.add(option.name.c_str(), option.repeats ? -1 : 1);
  }
  // No abbreviations: one that works today would break a script once an option is added. No short options, so
  // that a negative number is a value.
  namespace style = po::command_line_style;
  const int long_only = style::allow_long | style::long_allow_adjacent | style::long_allow_next;
  try {
    return po::command_line_parser(words).options(description).positional(positions).style(long_only).run().options;
  } catch (const po::too_many_positional_options_error&) {
    throw UsageError("there are too many arguments");
  } catch (const po::error& failure) {
    throw UsageError(failure.what());
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  const std::vector<Option> options = options_of(command);
  const std::vector<po::option> parsed = split_into_options(options, words);
  std::vector<Invocation::Argument> given;
  std::map<std::size_t, Invocation::Argument> sequence;
  for (const Option& option : options) {
    int count = 0;
    for (std::size_t i = 0; i < parsed.size(); ++i) {
      const po::option& found = parsed[i];
      if (found.string_key != option.name) continue;
      Invocation::Argument argument{.name = option.name, .is_path = option.kind == Option::Kind::path};
      if (!found.value.empty()) argument.value = found.value.front();
      if (argument.is_path && argument.value.empty()) throw UsageError(spelling(option) + " is empty");
      if (option.in_sequence) {
        sequence[i] = argument;
      } else {
        given.push_back(argument);
      }
      ++count;
    }
    if (count == 0 && option.required)
      throw UsageError(fmt::format("{} is missing: {}", spelling(option), option.help));
    if (count > 1 && !option.repeats) throw UsageError(spelling(option) + " is given more than once");
  }
  for (const auto& [place, argument] : sequence) given.push_back(argument);
  return Arguments(std::move(given));
}

std::string usage_line(const Command& command) {
  std::string line = "screenproof " + command.name;
  for (const Option& option : command.options) {
    if (option.required) line += " " + spelling(option);
    if (option.positional && !option.required) line += " [" + spelling(option) + "]";
  }
  return line + " [options]";
}

std::string command_help(const Command& command) {
  std::ostringstream help;
  help << "Usage: " << usage_line(command) << "\n\n"
       << wrap_text(command.summary + ". " + command.details, 0, help_columns) << "\n\n";
  po::options_description named("Options", help_columns);
  bool any_positional = false;
  for (const Option& option : options_of(command)) {
    if (option.positional) {
      help << fmt::format("  {:<12} {}\n", spelling(option), wrap_text(option.help, 15, help_columns));
      any_positional = true;
    } else {
      describe(named, option);
    }
  }
  if (any_positional) help << "\n";
  help << named << "\nExample:\n  " << command.example << "\n";
  return help.str();
}

std::string overview_help(const std::string& prefix) {
  const std::vector<std::pair<Command::Kind, std::string>> groups{{Command::Kind::analysis, "Judge measurements"},
                                                                  {Command::Kind::guided_run, "Take measurements"},
                                                                  {Command::Kind::tool, "Tools"}};
  std::string help = fmt::format("Usage: screenproof {}COMMAND [options]\n", prefix);
  std::string example;
  for (const auto& [kind, heading] : groups) {
    std::string lines;
    for (const Command& command : all_commands()) {
      if (command.kind != kind || !command.name.starts_with(prefix)) continue;
      lines += fmt::format("  {:<21} {}\n", command.name, command.summary);
      if (example.empty() || command.name == prefix + "jitter") example = command.example;
    }
    if (!lines.empty()) help += fmt::format("\n{}:\n{}", heading, lines);
  }
  return help + fmt::format(
                    "\nEach command has its own --help. There are also --version, --man-page and --completion.\nExit "
                    "status: 0 pass or measured, 1 fail, 2 error, 3 invalid "
                    "or incomplete.\n\nExample:\n  {}\n",
                    example);
}

}  // namespace screenproof
