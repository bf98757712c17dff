#pragma once

#include "analysis/photo/box_screen/black_lines.hpp"
