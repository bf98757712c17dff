#pragma once

// Focus mode and stabilisation, from each maker's own notes. They are read by number, as ExifTool's tables give them:
// Exiv2 0.27 has no names for several of the tags, and its words for the values change between releases.

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace screenproof {

// The values of a tag in one of Exiv2's groups, such as "CanonCs". Empty if the file has none.
using MakerNoteLookup = std::function<std::vector<std::int64_t>(std::string_view group, std::uint16_t tag)>;

// Nothing where the notes do not say, or hold a value that is not known.
std::optional<bool> noted_autofocus(const MakerNoteLookup& values, std::string_view model);
std::optional<bool> noted_stabilisation(const MakerNoteLookup& values);

}  // namespace screenproof
