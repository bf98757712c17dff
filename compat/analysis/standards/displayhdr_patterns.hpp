#pragma once

#include "analysis/standards/displayhdr/patterns.hpp"
