#pragma once

// The words in which the files beside this one state what was released. Each fails to compile, or to link, when the
// statement no longer holds.

#include <initializer_list>
#include <type_traits>
#include <utility>

namespace screenproof {

// Makes the linker look for the definition.
template <auto address>
[[gnu::used]] inline auto linked = address;
constexpr bool is_named(const void*) { return true; }

// The only function of its name, so that `auto f = &name` works.
template <typename Type, auto address>
constexpr bool function = std::is_convertible_v<decltype(address), Type*>&& is_named(&linked<address>);
template <typename Type, Type* address>
constexpr bool overload = is_named(&linked<address>);
template <typename Class, typename Type, auto address>
constexpr bool method = std::is_convertible_v<decltype(address), Type Class::*>&& is_named(&linked<address>);
template <typename Class, typename Type, Type Class::*address>
constexpr bool overloaded_method = is_named(&linked<address>);

// For calls that leave out default arguments, or that go to a template.
template <typename Type>
Type&& an();
template <typename Type>
constexpr bool compiles = true;

template <typename Type, typename Actual>
constexpr bool constant(const Actual& actual) {
  [[maybe_unused]] const Actual read_at_compile_time = actual;
  return std::is_same_v<Type, Actual>;
}
template <typename Type, typename Actual>
constexpr bool constant(const Actual& actual, const Type& expected) {
  return constant<Type>(actual) && actual == expected;
}

template <typename Enum>
constexpr bool counts_from_zero(std::initializer_list<Enum> values) {
  int expected = 0;
  for (const Enum value : values) {
    if (static_cast<int>(value) != expected++) return false;
  }
  return true;
}

template <typename Type, typename Class>
constexpr auto field(Type Class::*member) {
  return member;
}

template <typename Class>
extern const Class specimen;

// These are its first members, in this order, and they can be initialised by position or by name.
template <typename Class, typename... Types>
constexpr bool aggregate([[maybe_unused]] Types Class::*... members) {
#ifndef __clang__  // Which does not compare such addresses at compile time.
  const void* const places[] = {&(specimen<Class>.*members)...};
  for (unsigned i = 1; i < sizeof...(members); ++i) {
    if (places[i - 1] >= places[i]) return false;
  }
#endif
  return std::is_aggregate_v<Class> && compiles<decltype(Class{an<Types>()...})>;
}

}  // namespace screenproof
