#pragma once

#include "analysis/io/edid/edid.hpp"
