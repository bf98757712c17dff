#pragma once

#include "analysis/io/json/json.hpp"
