#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/figure.hpp"
#include "analysis/core/premise.hpp"
#include "analysis/core/value.hpp"

namespace screenproof {

enum class Status { pass, measured, warn, skipped, incomplete, invalid, fail };
enum class Verdict { pass, measured, incomplete, invalid, error, fail };  // By rising precedence.

std::string_view name_of(Status status);
std::string_view name_of(Verdict verdict);
std::optional<Status> status_named(std::string_view name);
int exit_status(Verdict verdict);

struct Check {
  std::string id;
  Status status = Status::skipped;
  std::optional<double> value;
  std::optional<double> limit;
  std::string unit;
  std::string clause;   // The standard, its revision, and the clause or table.
  std::string message;  // For `invalid`: what is wrong, and how to retake it.
};

struct InputFile {
  std::string path;  // UTF-8, as the user gave it.
  std::string sha256;
};

// A command with its options, recorded so that `verify` can run it again.
struct Invocation {
  struct Argument {
    std::string name;
    std::string value;
    bool is_path = false;
  };
  std::string command;
  std::vector<Argument> arguments;
};

// What every analysis returns.
struct Result {
  std::string test;
  std::string title;    // For people, such as "Jitter at 24 fps".
  std::string message;  // What went wrong if `is_error`; otherwise an optional summary.
  bool is_error = false;
  bool simulated = false;  // Some input came from a simulated device.
  std::vector<Check> checks;
  std::vector<InputFile> inputs;
  Value fields;  // The test's own top-level JSON members.
  std::vector<Figure> figures;
  std::vector<Result> parts;  // `results` in the JSON.
  bool parts_decide = true;   // False where the checks already sum the parts up.
  Invocation invocation;
  // Where a part's figures were written instead of being kept, so that a large batch takes no more memory.
  std::string details_folder;
  std::vector<Premise> premises;

  // The first of fail, error, invalid and incomplete among checks and parts; else pass if anything passed.
  Verdict verdict() const;
  const Check* find_check(std::string_view id) const;
};

Result error_result(std::string test, std::string message);

}  // namespace screenproof
