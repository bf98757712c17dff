#pragma once

#include "analysis/standards/pattern/still.hpp"
