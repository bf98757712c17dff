#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/core/value.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::size_t max_json_depth = 32;
constexpr std::size_t max_json_values = 6'000'000;

// `text` is decoded already. Throws an InputError that names `file`.
Value parse_json(std::string_view text, const std::string& file);
Value read_json(const Path& path);
// Indented, except that a list or object of plain values stays on one line.
std::string json_text(const Value& value);

}  // namespace screenproof
