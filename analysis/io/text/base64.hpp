#pragma once

#include <string>
#include <string_view>

namespace screenproof {

// RFC 4648, padded and on one line, as a data URL needs it.
std::string base64(std::string_view bytes);

}  // namespace screenproof
