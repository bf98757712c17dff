#pragma once

// A structured binding must name every member, so a member added to a struct would break `auto [a, b] = value`. Listing
// the members that were released makes the struct bind to just those, as a tuple does.

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace screenproof {

template <auto... members>
struct MemberList {
  static constexpr std::tuple pointers{members...};
};

// Specialised, as a MemberList, for each struct that has grown.
template <typename Struct>
struct ReleasedMembers {};

template <typename Struct>
concept HasGrown = requires {
  ReleasedMembers<Struct>::pointers;
};

template <std::size_t index, typename Struct>
requires HasGrown<std::remove_cvref_t<Struct>>
constexpr auto&& get(Struct&& whole) {
  return std::forward<Struct>(whole).*std::get<index>(ReleasedMembers<std::remove_cvref_t<Struct>>::pointers);
}

}  // namespace screenproof

template <screenproof::HasGrown Struct>
struct std::tuple_size<Struct> : std::tuple_size<decltype(screenproof::ReleasedMembers<Struct>::pointers)> {};

template <std::size_t index, screenproof::HasGrown Struct>
struct std::tuple_element<index, Struct> {
  using type = std::remove_reference_t<decltype(screenproof::get<index>(std::declval<Struct&>()))>;
};
