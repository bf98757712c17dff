#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<FolderContents>
    : MemberList<&FolderContents::measurements, &FolderContents::readings, &FolderContents::unused> {};

}  // namespace screenproof
