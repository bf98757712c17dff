#pragma once

#include "analysis/screen/opencv.hpp"
