#pragma once

#include "analysis/photometry/samples/map_spots.hpp"
