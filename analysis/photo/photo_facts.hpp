#pragma once

#include <string>

#include "analysis/core/value.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/photo/located_photo.hpp"
#include "analysis/photo/photo_findings.hpp"

namespace screenproof {

// A photo's size, format and camera settings as JSON members, null where the file does not say.
Value photo_facts(const Photo& photo);

PhotoRecord record_of(const LocatedPhoto& located);

// The same members, and `corners`: four [x, y] from the top left, clockwise, in the pixels of the upright file.
Value recorded_facts(const PhotoRecord& photo);

// All of a photographic test's result but its own fields and figures.
Result photo_test_result(std::string test, std::string title, const PhotoFindings& findings);

}  // namespace screenproof
