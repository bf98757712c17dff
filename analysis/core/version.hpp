#pragma once

#include <string_view>

namespace screenproof {

std::string_view program_version();

}  // namespace screenproof
