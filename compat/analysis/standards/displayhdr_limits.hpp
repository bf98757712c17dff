#pragma once

#include "analysis/released_members.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

// How revision 1.1, with errata E2, has the measurements taken.
namespace displayhdr_method {

constexpr Seconds warm_up = std::chrono::minutes(30);          // Clause 3.3.
constexpr Seconds cool_down{60};                               // Clauses 5.1 and 5.2.
constexpr std::size_t long_test_readings = 30;                 // Clauses 5.1.1 and 5.1.3.
constexpr Seconds long_test_interval{60};                      // Likewise.
constexpr Seconds white_reading_within{5};                     // Errata to 5.1.1, 5.1.3 and 9.2.
constexpr Seconds black_reading_within{10};                    // Errata to 5.2.1 and 5.2.2.1.
constexpr std::size_t flash_readings = 5;                      // Clause 5.1.2.
constexpr Seconds flash_on{2};                                 // Likewise.
constexpr std::array<int, 2> dimming_white_luminances{50, 5};  // Table 5-9.
constexpr std::size_t true_black_readings = 10;                // Clause 10.1.
constexpr double true_black_checker_luminance = 500;           // Errata Table 10-2.
constexpr double cropped_checker_below_inches = 20;            // Errata to 5.2.2.

}  // namespace displayhdr_method

template <>
struct ReleasedMembers<DisplayHdrRevision> : MemberList<&DisplayHdrRevision::name, &DisplayHdrRevision::citation,
                                                        &DisplayHdrRevision::tiers, &DisplayHdrRevision::gray_codes> {};

}  // namespace screenproof
