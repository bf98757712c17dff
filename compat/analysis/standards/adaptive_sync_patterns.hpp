#pragma once

#include "analysis/standards/adaptive_sync/patterns.hpp"
