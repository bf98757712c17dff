#pragma once

#include "analysis/screen/view_fit.hpp"
