#include "src/inspect/inspectors.hpp"

namespace screenproof {

std::optional<Result> inspect_waveform(const Path& /*path*/) { return std::nullopt; }

}  // namespace screenproof
