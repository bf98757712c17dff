#pragma once

#include "analysis/screen/edges.hpp"
