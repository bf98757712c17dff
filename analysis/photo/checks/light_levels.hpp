#pragma once

// Whether a photo's numbers are proportional to light. A RAW file's are if its black level is right: a pedestal
// dilutes every step, and too high a level swells it. Any other file's are taken to be, once decoded with gamma 2.2 or
// by its colour profile. The evidence is gathered as the file is read, so none of this needs the photo's channels.

#include <string_view>

#include "analysis/core/premise.hpp"
#include "analysis/core/result.hpp"
#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// The check "light". `clause` is the test's own, such as "clause 9.2".
Check light_levels_check(const Photo& photo, std::string_view clause);

// The premise "light".
Premise light_premise(const Photo& photo);

// How much of the signal may still be a black level that was left in or taken out in excess. It is a part of the
// white level after white balance and baseline gain, like light_of_code(). Zero for a file that is not RAW.
double pedestal_doubt(const Photo& photo);

}  // namespace screenproof
