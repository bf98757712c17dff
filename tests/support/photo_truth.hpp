#pragma once

// The right verdict of a trial, from what its display really did and never from what the analysis says.
//
// Jitter passes if every zone but the shutter's is within 0.35 ms. It fails if five frames of one photo are over
// 0.75 ms off, if two are lost, or if they are torn. Between these, either side of Table 2-1's half millisecond,
// there is no truth. A trial has a `doubt` where its photos could as well be those of a display with the other verdict.

#include "tests/support/photo_sweep.hpp"

namespace screenproof {

// A set is its own flat, and shows the edges that one of its pairs hides.
enum class Company { alone, in_a_set };

// Each sets `truth` and `doubt`, once the photos are taken.
void settle_truth(JitterTrial& trial, Company company);
void settle_truth(FramedropTrial& trial);

}  // namespace screenproof
