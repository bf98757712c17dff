#pragma once

#include "analysis/io/readings/cgats.hpp"
#include "analysis/io/readings/readings.hpp"
