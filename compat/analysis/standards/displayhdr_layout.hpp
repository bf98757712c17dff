#pragma once

#include "analysis/standards/displayhdr/layout.hpp"
