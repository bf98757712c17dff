#pragma once

#include "analysis/screen/outline.hpp"
