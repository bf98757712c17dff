#include "src/output/result_tree.hpp"

namespace screenproof {

std::vector<const Result*> all_results(const Result& result) {
  std::vector<const Result*> results{&result};
  for (const Result& part : result.parts) {
    const std::vector<const Result*> below = all_results(part);
    results.insert(results.end(), below.begin(), below.end());
  }
  return results;
}

bool is_input_of(const Result& result, const Path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const auto is_it = [&](const std::string& input) {
    return std::filesystem::equivalent(path, path_from(input), ignored);
  };
  for (const Result* each : all_results(result)) {
    for (const InputFile& input : each->inputs) {
      if (is_it(input.path)) return true;
    }
    for (const Invocation::Argument& argument : each->invocation.arguments) {
      if (argument.is_path && is_it(argument.value)) return true;
    }
  }
  return false;
}

}  // namespace screenproof
