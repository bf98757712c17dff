#pragma once

#include "analysis/standards/iec_61747/layout.hpp"
