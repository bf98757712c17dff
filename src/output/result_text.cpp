#include "src/output/result_text.hpp"

#include "analysis/io/json/json.hpp"
#include "analysis/io/json/result_json.hpp"

namespace screenproof {
namespace {

// Without the closing brace, so that the parts can follow.
std::string text_before_parts(const Result& result, const Path& home) {
  Value json = result_json({.test = result.test,
                            .title = result.title,
                            .message = result.message,
                            .simulated = result.simulated,
                            .checks = result.checks,
                            .inputs = result.inputs,
                            .fields = result.fields,
                            .invocation = result.invocation,
                            .premises = result.premises},
                           home);
  json.set("verdict", name_of(result.verdict()));
  std::string text = json_text(json);
  text.erase(text.rfind("\n}"));
  return text;
}

void append_as_list_item(std::string_view json, std::string& text) {
  constexpr std::string_view new_line = "\n  ";
  text += new_line;
  for (const char c : json.substr(0, json.rfind('}') + 1)) {
    if (c == '\n') {
      text += new_line;
    } else {
      text += c;
    }
  }
}

}  // namespace

std::string result_json_text(const Result& result, const Path& home) {
  if (result.parts.empty()) return json_text(result_json(result, home));
  std::string text = text_before_parts(result, home) + ",\n \"results\": [";
  for (const Result& part : result.parts) {
    if (&part != result.parts.data()) text += ',';
    append_as_list_item(result_json_text(part, home), text);
  }
  text += "\n ]\n}\n";
  return text;
}

}  // namespace screenproof
