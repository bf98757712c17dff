#pragma once

#include "analysis/photometry/samples/pattern_set.hpp"
