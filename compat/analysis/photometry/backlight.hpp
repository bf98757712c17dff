#pragma once

#include "analysis/photometry/backlight/backlight.hpp"
