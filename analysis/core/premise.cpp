#include "analysis/core/premise.hpp"

#include <algorithm>
#include <array>

namespace screenproof {
namespace {

constexpr std::array<std::string_view, 4> basis_names{"measured", "stated", "unknown", "contradicted"};

}  // namespace

std::string_view name_of(Basis basis) { return basis_names.at(static_cast<std::size_t>(basis)); }

std::optional<Basis> basis_named(std::string_view name) {
  const auto* found = std::find(basis_names.begin(), basis_names.end(), name);
  if (found == basis_names.end()) return std::nullopt;
  return static_cast<Basis>(found - basis_names.begin());
}

Premise weaker_of(const Premise& a, const Premise& b) { return b.basis > a.basis ? b : a; }

}  // namespace screenproof
