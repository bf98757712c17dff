#pragma once

#include "analysis/standards/pattern/name.hpp"
