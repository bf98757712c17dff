#pragma once

#include "analysis/io/maps/map.hpp"
