#pragma once

#include "analysis/io/readings/cgats.hpp"
