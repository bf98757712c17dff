#pragma once

#include "analysis/screen/screen.hpp"
