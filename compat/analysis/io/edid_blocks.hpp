#pragma once

#include "analysis/io/edid/blocks.hpp"
