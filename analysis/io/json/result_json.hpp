#pragma once

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr int result_schema = 1;

// The result as docs/json.md describes it. Paths are also recorded relative to `home`, the folder that will hold
// the JSON, so that it can be verified after both have moved.
Value result_json(const Result& result, const Path& home);

// The way back, without figures. Throws an InputError that names `file` for what is no result, or of a later schema.
Result result_from_json(const Value& json, const std::string& file);

}  // namespace screenproof
