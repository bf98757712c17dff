#pragma once

#include "analysis/photo/jitter/jitter.hpp"
