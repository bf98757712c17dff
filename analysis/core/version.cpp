#include "analysis/core/version.hpp"

namespace screenproof {

std::string_view program_version() { return SCREENPROOF_VERSION; }

}  // namespace screenproof
