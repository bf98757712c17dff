#include "analysis/io/json/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

using Json = nlohmann::json;

// Builds the Value as it parses, so that the limits apply before memory is spent.
class ValueBuilder : public nlohmann::json_sax<Json> {
 public:
  explicit ValueBuilder(const std::string& file) : file_(file) {}
  Value take() { return std::move(root_); }

  bool null() override { return add({}); }
  bool boolean(bool flag) override { return add(flag); }
  bool number_integer(number_integer_t number) override { return add(number); }
  bool number_unsigned(number_unsigned_t number) override {
    const bool fits_signed = number >> 63 == 0;
    if (fits_signed) return add(number);
    return add(static_cast<double>(number));
  }
  bool number_float(number_float_t number, const string_t& /*text*/) override { return add(number); }
  bool string(string_t& text) override { return add(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(true); }
  bool start_array(std::size_t /*size*/) override { return open(false); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& name) override {
    open_.back().members.push_back({std::move(name), {}});
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& failure) override {
    const std::string_view what = failure.what();
    throw InputError(file_, fmt::format("is not valid JSON: {}", what.substr(what.find(']') + 2, 200)));
  }

 private:
  struct Container {
    bool is_object;
    Value::Object members;
    Value::Array items;
  };

  bool open(bool is_object) {
    if (open_.size() >= max_json_depth) {
      throw InputError(file_, fmt::format("is nested deeper than the limit of {} levels", max_json_depth));
    }
    open_.push_back({is_object, {}, {}});
    return true;
  }

  bool close() {
    Container done = std::move(open_.back());
    open_.pop_back();
    if (done.is_object) return add(Value(std::move(done.members)));
    return add(Value(std::move(done.items)));
  }

  bool add(Value value) {
    if (++count_ > max_json_values) {
      throw InputError(file_, fmt::format("has more than the limit of {} values", max_json_values));
    }
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().is_object) {
      open_.back().members.back().value = std::move(value);
    } else {
      open_.back().items.push_back(std::move(value));
    }
    return true;
  }

  const std::string& file_;
  std::vector<Container> open_;
  std::size_t count_ = 0;
  Value root_;
};

std::string quoted(const std::string& text) { return Json(valid_utf8(text)).dump(); }

bool holds_object(const Value& value) {
  return value.is_object() ||
         (value.is_array() && std::any_of(value.array().begin(), value.array().end(), holds_object));
}

void append_json(std::string& text, const Value& value, std::size_t indent) {
  if (value.is_text()) {
    text += quoted(value.text());
  } else if (value.is_array() || value.is_object()) {
    const bool is_object = value.is_object();
    const std::size_t size = is_object ? value.object().size() : value.array().size();
    const auto item = [&](std::size_t i) -> const Value& {
      if (is_object) return value.object()[i].value;
      return value.array()[i];
    };
    bool one_line = indent > 0 || size == 0;
    for (std::size_t i = 0; i < size; ++i) one_line = one_line && !holds_object(item(i));
    const std::string_view brackets = is_object ? "{}" : "[]";
    text += brackets.front();
    for (std::size_t i = 0; i < size; ++i) {
      if (i > 0) text += ',';
      if (i > 0 && one_line) text += ' ';
      if (!one_line) text.append("\n").append(indent + 1, ' ');
      if (is_object) text.append(quoted(value.object()[i].name)).append(": ");
      append_json(text, item(i), indent + 1);
    }
    if (!one_line) text.append("\n").append(indent, ' ');
    text += brackets.back();
  } else if (value.is_integer()) {
    text += std::to_string(value.integer());
  } else if (value.is_number()) {
    text += fmt::format("{}", value.number());
  } else if (value.is_null()) {
    text += "null";
  } else {
    text += fmt::format("{}", value.flag());
  }
}

}  // namespace

Value parse_json(std::string_view text, const std::string& file) {
  ValueBuilder builder(file);
  Json::sax_parse(text, &builder);
  return builder.take();
}

Value read_json(const Path& path) {
  constexpr std::size_t max_json_bytes = std::size_t{192} << 20;
  return parse_json(read_text(path, max_json_bytes), text_of(path));
}

std::string json_text(const Value& value) {
  std::string text;
  append_json(text, value, 0);
  return text + "\n";
}

}  // namespace screenproof
