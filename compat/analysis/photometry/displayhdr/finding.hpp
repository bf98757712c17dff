#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Finding>
    : MemberList<&Finding::value, &Finding::best_case, &Finding::problem, &Finding::too_easy, &Finding::too_hard,
                 &Finding::missing, &Finding::bad_input, &Finding::note> {};

}  // namespace screenproof
