#pragma once

// A command is data: its options, its help and one function. Parsing, --help, the man page, shell completion and
// `verify` all work from that.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

struct Option {
  enum class Kind { flag, text, path };
  std::string name;  // Without dashes.
  Kind kind = Kind::flag;
  std::string value_name;  // Such as "HZ".
  std::string help;
  bool required = false;
  bool repeats = false;
  bool positional = false;
  bool in_sequence = false;  // Its place among the other options with this mark has a meaning, and is kept.
};

// The options that were given. A getter throws a UsageError that quotes a value which it cannot read.
class Arguments {
 public:
  explicit Arguments(std::vector<Invocation::Argument> given) : given_(std::move(given)) {}

  bool has(std::string_view name) const;
  std::optional<std::string> text(std::string_view name) const;
  std::vector<std::string> texts(std::string_view name) const;
  std::optional<Path> path(std::string_view name) const;
  std::vector<Path> paths(std::string_view name) const;
  std::optional<double> number(std::string_view name, double lowest, double highest) const;
  std::optional<int> integer(std::string_view name, int lowest, int highest) const;
  // Written as WxH.
  std::optional<PixelSize> size(std::string_view name) const;
  const std::vector<Invocation::Argument>& given() const { return given_; }

 private:
  std::vector<Invocation::Argument> given_;
};

struct Command {
  enum class Kind {
    analysis,    // Gets --out for its report, and is recorded for `verify`.
    guided_run,  // Declares --out itself. Returns run_analysis() of that folder, whose report is written there.
    tool,        // Has no report.
  };
  std::string name;  // One word, or two, as in "capture jitter".
  Kind kind = Kind::analysis;
  std::string summary;  // One line.
  std::string details;
  std::string example;          // A whole command line.
  std::vector<Option> options;  // Every command also gets --json and --help.
  Result (*run)(const Arguments&) = nullptr;
};

const std::vector<Command>& all_commands();
const Command* find_command(std::string_view name);
// The command's own options, and those that its kind adds.
std::vector<Option> options_of(const Command& command);

// Runs the analysis command `name`, and records the invocation in its result.
Result run_analysis(std::string_view name, const Arguments& arguments);

}  // namespace screenproof
