#pragma once

#include "analysis/io/power/power_log.hpp"
