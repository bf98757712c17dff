#pragma once

#include <string>

#include "analysis/core/result.hpp"

namespace screenproof {

std::string table_csv(const Table& table);
// One row for each test, with the value of each check that decides a photographic one.
std::string summary_csv(const Result& result);
// One row for each check of each test.
std::string checks_csv(const Result& result);

}  // namespace screenproof
