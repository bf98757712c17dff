#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_map(const Path& /*path*/) { return std::nullopt; }

}  // namespace screenproof
