#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_edid(const Path& /*path*/) { return std::nullopt; }

}  // namespace screenproof
