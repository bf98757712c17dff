#pragma once

#include "analysis/photometry/samples/pattern_match.hpp"
