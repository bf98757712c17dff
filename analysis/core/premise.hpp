#pragma once

// What a verdict rests on, and how each part of that is known. A pass is given only where every premise is measured
// or stated. The check that belongs to a contradicted or unknown premise says what would settle it.

#include <optional>
#include <string>
#include <string_view>

namespace screenproof {

enum class Basis {
  measured,      // The evidence itself shows it.
  stated,        // A name, an option or a tag says so, and nothing contradicts it.
  unknown,       // Nothing says, and the verdict could turn on it.
  contradicted,  // The evidence says otherwise.
};

std::string_view name_of(Basis basis);
std::optional<Basis> basis_named(std::string_view name);

struct Premise {
  std::string id;
  Basis basis = Basis::unknown;
  std::string message;  // One sentence for people: what is taken to be so, and on what grounds.
};

// The same premise about two photos, as one.
Premise weaker_of(const Premise& a, const Premise& b);

}  // namespace screenproof
