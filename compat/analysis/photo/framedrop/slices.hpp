#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Slice> : MemberList<&Slice::row, &Slice::column, &Slice::level, &Slice::code, &Slice::clipped> {
};

template <>
struct ReleasedMembers<Slices> : MemberList<&Slices::rows, &Slices::columns, &Slices::visible, &Slices::covered_part,
                                            &Slices::line_fill, &Slices::box_fill> {};

}  // namespace screenproof
