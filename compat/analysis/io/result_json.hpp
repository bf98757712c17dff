#pragma once

#include "analysis/io/json/result_json.hpp"
