#pragma once

#include "analysis/standards/pattern/layout.hpp"
