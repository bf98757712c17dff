#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace screenproof {

// A JSON value, so that only io/json.cpp compiles a JSON library. Objects keep their order. A number that is not
// finite and an empty optional are null. Asking for the wrong type throws Error.
class Value {
 public:
  struct Member;
  using Array = std::vector<Value>;
  using Object = std::vector<Member>;

  Value();
  Value(std::nullopt_t);
  Value(bool flag);
  Value(std::int64_t number);
  Value(double number);
  Value(const char* text);
  Value(std::string_view text);
  Value(std::string text);
  Value(Array items);
  Value(Object members);
  template <std::integral Integer>
  Value(Integer number) : Value(static_cast<std::int64_t>(number)) {}
  template <typename T>
  Value(const std::optional<T>& maybe) : Value(maybe ? Value(*maybe) : Value()) {}
  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  template <typename Range>
  static Value list(const Range& items) {
    return Array(items.begin(), items.end());
  }

  bool is_null() const;
  bool is_flag() const;
  bool is_integer() const;
  bool is_number() const;
  bool is_text() const;
  bool is_array() const;
  bool is_object() const;

  bool flag() const;
  std::int64_t integer() const;
  double number() const;
  const std::string& text() const;
  const Array& array() const;
  const Object& object() const;

  // Null when the member is absent or this is no object.
  const Value& operator[](std::string_view name) const;
  // Adds or replaces a member. Null becomes an object.
  void set(std::string_view name, Value value);

 private:
  std::variant<std::monostate, bool, std::int64_t, double, std::string, Array, Object> data_;
};

struct Value::Member {
  std::string name;
  Value value;
};

// For people: numbers to five significant digits, lists joined by commas, null as nothing.
std::string display_text(const Value& value);

}  // namespace screenproof
