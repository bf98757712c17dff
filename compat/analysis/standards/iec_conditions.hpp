#pragma once

#include "analysis/standards/iec_61747/conditions.hpp"
