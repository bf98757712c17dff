#pragma once

#include "analysis/standards/pattern/paint.hpp"
