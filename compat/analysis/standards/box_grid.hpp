#pragma once

#include "analysis/standards/adaptive_sync/box_grid.hpp"
