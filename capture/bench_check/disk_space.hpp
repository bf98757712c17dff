#pragma once

#include <cstdint>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// Whether a run could write this much into `folder`, which need not exist yet. Nothing is written.
Check check_disk_space(const Path& folder, std::uintmax_t needed_bytes);

}  // namespace screenproof
