#include "analysis/core/value.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

template <typename T, typename Variant>
const T& expect(const Variant& data, std::string_view wanted) {
  const T* found = std::get_if<T>(&data);
  if (found == nullptr) throw Error(fmt::format("a value is missing or is not {}", wanted));
  return *found;
}

}  // namespace

Value::Value() = default;
Value::Value(std::nullopt_t) {}
Value::Value(bool flag) : data_(flag) {}
Value::Value(std::int64_t number) : data_(number) {}
Value::Value(double number) {
  if (std::isfinite(number)) data_ = number;
}
Value::Value(const char* text) : data_(std::string(text)) {}
Value::Value(std::string_view text) : data_(std::string(text)) {}
Value::Value(std::string text) : data_(std::move(text)) {}
Value::Value(Array items) : data_(std::move(items)) {}
Value::Value(Object members) : data_(std::move(members)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

bool Value::is_null() const { return std::holds_alternative<std::monostate>(data_); }
bool Value::is_flag() const { return std::holds_alternative<bool>(data_); }
bool Value::is_integer() const { return std::holds_alternative<std::int64_t>(data_); }
bool Value::is_number() const { return is_integer() || std::holds_alternative<double>(data_); }
bool Value::is_text() const { return std::holds_alternative<std::string>(data_); }
bool Value::is_array() const { return std::holds_alternative<Array>(data_); }
bool Value::is_object() const { return std::holds_alternative<Object>(data_); }

bool Value::flag() const { return expect<bool>(data_, "true or false"); }
std::int64_t Value::integer() const { return expect<std::int64_t>(data_, "a whole number"); }
double Value::number() const {
  if (is_integer()) return static_cast<double>(integer());
  return expect<double>(data_, "a number");
}
const std::string& Value::text() const { return expect<std::string>(data_, "text"); }
const Value::Array& Value::array() const { return expect<Array>(data_, "a list"); }
const Value::Object& Value::object() const { return expect<Object>(data_, "an object"); }

const Value& Value::operator[](std::string_view name) const {
  static const Value null;
  if (!is_object()) return null;
  for (const Member& member : object()) {
    if (member.name == name) return member.value;
  }
  return null;
}

void Value::set(std::string_view name, Value value) {
  if (is_null()) data_ = Object{};
  auto& members = std::get<Object>(data_);
  for (Member& member : members) {
    if (member.name == name) {
      member.value = std::move(value);
      return;
    }
  }
  members.push_back({std::string(name), std::move(value)});
}

std::string display_text(const Value& value) {
  if (value.is_text()) return value.text();
  if (value.is_flag()) return value.flag() ? "yes" : "no";
  if (value.is_integer()) return std::to_string(value.integer());
  if (value.is_number()) {
    const double number = value.number();
    // Five significant digits would need an exponent here.
    if (std::abs(number) >= 1e5 && std::abs(number) < 1e15) return fmt::format("{:.0f}", number);
    return fmt::format("{:.5g}", number);
  }
  std::vector<std::string> parts;
  if (value.is_array()) {
    for (const Value& item : value.array()) parts.push_back(display_text(item));
  } else if (value.is_object()) {
    for (const auto& member : value.object()) parts.push_back(member.name + " " + display_text(member.value));
  }
  return join(parts, ", ");
}

}  // namespace screenproof
