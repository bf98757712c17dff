#include "analysis/io/result_json.hpp"

#include "analysis/core/version.hpp"

namespace screenproof {
namespace {

std::string relative_path(const std::string& path, const Path& home) {
  namespace fs = std::filesystem;
  std::error_code failure;
  // The file's own name is kept even if it is a link: names carry meaning.
  const Path absolute = fs::absolute(path_from(path), failure);
  const Path resolved = fs::weakly_canonical(absolute.parent_path(), failure) / absolute.filename();
  const Path relative =
      resolved.lexically_normal().lexically_relative(fs::weakly_canonical(fs::absolute(home), failure));
  return failure || relative.empty() ? path : text_of(relative);
}

Value check_json(const Check& check) {
  return Value::Object{
      {"id", check.id},     {"status", name_of(check.status)}, {"value", check.value},    {"limit", check.limit},
      {"unit", check.unit}, {"clause", check.clause},          {"message", check.message}};
}

Value invocation_json(const Invocation& invocation, const Path& home) {
  Value::Array arguments;
  for (const Invocation::Argument& argument : invocation.arguments) {
    Value entry = Value::Object{{"name", argument.name}, {"value", argument.value}};
    if (argument.is_path) entry.set("relative_path", relative_path(argument.value, home));
    arguments.push_back(std::move(entry));
  }
  return Value::Object{{"command", invocation.command}, {"arguments", std::move(arguments)}};
}

}  // namespace

Value result_json(const Result& result, const Path& home) {
  Value json = Value::Object{{"schema", result_schema},
                             {"version", program_version()},
                             {"test", result.test},
                             {"verdict", name_of(result.verdict())},
                             {"simulated", result.simulated}};
  if (!result.title.empty()) json.set("title", result.title);
  if (!result.message.empty()) json.set("message", result.message);
  Value::Array checks;
  for (const Check& check : result.checks) checks.push_back(check_json(check));
  json.set("checks", std::move(checks));
  if (result.fields.is_object()) {
    for (const auto& [name, value] : result.fields.object()) json.set(name, value);
  }
  Value::Array inputs;
  for (const InputFile& input : result.inputs) {
    inputs.emplace_back(Value::Object{
        {"path", input.path}, {"sha256", input.sha256}, {"relative_path", relative_path(input.path, home)}});
  }
  json.set("inputs", std::move(inputs));
  if (!result.invocation.command.empty()) json.set("invocation", invocation_json(result.invocation, home));
  Value::Array parts;
  for (const Result& part : result.parts) parts.push_back(result_json(part, home));
  if (!parts.empty()) json.set("results", std::move(parts));
  return json;
}

}  // namespace screenproof
