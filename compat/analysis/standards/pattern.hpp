#pragma once

#include "analysis/standards/pattern/pattern.hpp"
