#pragma once

// Photos of plain gray that lie among the pairs, named flat.*, flat-* or flat_*.

#include <functional>
#include <span>
#include <string>

#include "analysis/batch/batch.hpp"

namespace screenproof {

bool is_named_flat(const Path& file);

// Whether a folder is the display's own. `holds_no_other` says that no other display has photos in or below it.
using FolderTest = std::function<bool(const Path& folder, const std::string& display, bool holds_no_other)>;

// Gives each jitter job without a flat the nearest of its display's: in the pair's folder, or one above it up to `top`.
// A flat that has a display's name, as in "flat_left", is that display's wherever on the way it lies.
void find_flats(std::span<Job> jobs, const Path& top, const FolderTest& is_own_folder);

}  // namespace screenproof
