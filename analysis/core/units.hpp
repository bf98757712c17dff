#pragma once

#include <chrono>

namespace screenproof {

using Seconds = std::chrono::duration<double>;
using Milliseconds = std::chrono::duration<double, std::milli>;

}  // namespace screenproof
