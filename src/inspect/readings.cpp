#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_readings(const Path& /*path*/) { return std::nullopt; }

}  // namespace screenproof
