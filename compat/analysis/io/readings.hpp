#pragma once

#include "analysis/io/readings/readings.hpp"
