#pragma once

// Whether a photo can serve as a flat. Whatever is wrong with it would go into every duration, and uneven boxes in it
// would cancel the same ones in the pair.

#include <string>

#include "analysis/photo/jitter/measurement.hpp"

namespace screenproof {

// What is wrong with it, as the end of a sentence that begins with its name. Empty if nothing is.
std::string flat_problem(const MeasuredPhoto& flat, PhotoPair photos);

// An optional flat that cannot serve only warns.
Check flat_check(const std::string& name, const std::string& problem, bool is_optional);

// Whether a jitter photo can show the fixed steps of panel and room for the other rates of its set.
bool can_serve_as_reference(const ZonedPhoto& photo);

}  // namespace screenproof
