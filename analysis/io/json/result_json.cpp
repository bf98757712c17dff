#include "analysis/io/json/result_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/core/error.hpp"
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
  if (failure || relative.empty()) return path;
  return text_of(relative);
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

std::string text_or_empty(const Value& value) {
  if (value.is_null()) return {};
  return value.text();
}

Check check_from(const Value& json) {
  const auto number = [](const Value& value) -> std::optional<double> {
    if (value.is_null()) return std::nullopt;
    return value.number();
  };
  const std::optional<Status> status = status_named(json["status"].text());
  if (!status) throw Error(fmt::format("\"{}\" is no status", json["status"].text()));
  return {json["id"].text(),
          *status,
          number(json["value"]),
          number(json["limit"]),
          text_or_empty(json["unit"]),
          text_or_empty(json["clause"]),
          text_or_empty(json["message"])};
}

Premise premise_from(const Value& json) {
  const std::optional<Basis> basis = basis_named(json["basis"].text());
  if (!basis) throw Error(fmt::format("\"{}\" is no basis of a premise", json["basis"].text()));
  return {json["id"].text(), *basis, text_or_empty(json["message"])};
}

Result result_from(const Value& json) {
  constexpr std::array<std::string_view, 12> common_members{"schema",    "version",    "test",    "verdict",
                                                            "simulated", "title",      "message", "checks",
                                                            "inputs",    "invocation", "results", "premises"};
  Result result{.test = json["test"].text(),
                .title = text_or_empty(json["title"]),
                .message = text_or_empty(json["message"]),
                .simulated = json["simulated"].flag()};
  for (const Value& check : json["checks"].array()) result.checks.push_back(check_from(check));
  if (!json["premises"].is_null()) {
    for (const Value& premise : json["premises"].array()) result.premises.push_back(premise_from(premise));
  }
  for (const Value& input : json["inputs"].array())
    result.inputs.push_back({input["path"].text(), input["sha256"].text()});
  for (const auto& [name, value] : json.object()) {
    if (std::find(common_members.begin(), common_members.end(), name) == common_members.end())
      result.fields.set(name, value);
  }
  if (const Value& invocation = json["invocation"]; !invocation.is_null()) {
    result.invocation.command = invocation["command"].text();
    for (const Value& argument : invocation["arguments"].array()) {
      result.invocation.arguments.push_back(
          {argument["name"].text(), argument["value"].text(), !argument["relative_path"].is_null()});
    }
  }
  if (!json["results"].is_null()) {
    for (const Value& part : json["results"].array()) result.parts.push_back(result_from(part));
  }
  result.is_error = json["verdict"].text() == name_of(Verdict::error) && result.parts.empty();
  result.parts_decide = json["verdict"].text() == name_of(result.verdict());
  return result;
}

}  // namespace

Result result_from_json(const Value& json, const std::string& file) {
  if (!json["schema"].is_integer()) throw InputError(file, "is not a result of screenproof: it has no \"schema\"");
  if (json["schema"].integer() != result_schema) {
    throw InputError(file, fmt::format("has schema {}, and this version reads {}. Use a later screenproof",
                                       json["schema"].integer(), result_schema));
  }
  try {
    return result_from(json);
  } catch (const Error& failure) {
    throw InputError(file, fmt::format("is not a whole result: {}", failure.what()));
  }
}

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
  Value::Array premises;
  for (const Premise& premise : result.premises) {
    premises.emplace_back(
        Value::Object{{"id", premise.id}, {"basis", name_of(premise.basis)}, {"message", premise.message}});
  }
  if (!premises.empty()) json.set("premises", std::move(premises));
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
